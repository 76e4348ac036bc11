"""A line that builds the master schedule and one that builds to order, the bicycles' options, and kanban loops."""

from datetime import date

import pandas as pd

from plenish.demo.parts import demo_part, table

_LINES = """
line,   location, strategy, minutes_per_day, units_per_day
FINAL,  PLANT,    stock,    450,             20
CUSTOM, PLANT,    order,    450,             48
"""
# Both lines do these. The last two columns are the stations at which each does them now.
_ELEMENTS = """
element, description,      minutes, predecessors, models,     FINAL, CUSTOM
010,     Mount frame,      4,       ,             ,           1,     1
020,     Press headset,    5.5,     010,          ,           1,     2
030,     Suspension fork,  9,       020,          TRAIL-BIKE, 1,     2
040,     Bottom bracket,   6,       010,          ,           1,     3
050,     Cranks and chain, 8.5,     040,          ,           2,     4
060,     Rear wheel,       4.5,     050,          ,           2,     5
070,     Front wheel,      3,       030,          ,           2,     3
080,     Handlebar,        6.5,     030,          ,           3,     6
090,     Brakes,           8,       060;070;080,  ,           3,     7
100,     Set gears,        7,       060;080,      ,           3,     8
110,     Set suspension,   9,       070,          TRAIL-BIKE, 4,     5
120,     Saddle,           3,       010,          ,           4,     1
130,     Test and pack,    9,       090;100;110;120, ,        4,     10
"""
_OPTION_ELEMENTS = """
line,   element, description, minutes, predecessors, feature, station
CUSTOM, 124,     Lights,      4,       080,          lights,  9
CUSTOM, 126,     Cargo rack,  6,       060,          rack,    9
"""
_PARTS = """
element, item
010,     FRAME-CITY
010,     FRAME-TRAIL
030,     FORK
050,     DRIVETRAIN
070,     WHEEL
090,     CALIPER
090,     CABLE
120,     SADDLE
"""
_COUNTED_PARTS = """
line,   element, item,       option,  quantity
FINAL,  060,     WHEEL,      ,        1
CUSTOM, 060,     WHEEL,      ,        1
CUSTOM, 124,     LIGHT-SET,  battery, 1
CUSTOM, 126,     CARGO-RACK, rear,    1
"""
_OPTIONS = """
item,       feature, option,  share, cost, postponed
CITY-BIKE,  colour,  black,   0.5,   0,    false
CITY-BIKE,  colour,  green,   0.3,   0,    false
CITY-BIKE,  colour,  cream,   0.2,   0,    false
CITY-BIKE,  lights,  battery, 0.6,   8.5,  true
CITY-BIKE,  rack,    rear,    0.35,  21,   true
TRAIL-BIKE, colour,  black,   0.6,   0,    false
TRAIL-BIKE, colour,  orange,  0.4,   0,    false
TRAIL-BIKE, lights,  battery, 0.25,  8.5,  true
"""
_ORDER_OPTIONS = """
order,   feature, option
SO-1041, colour,  green
SO-1041, lights,  battery
SO-1041, rack,    rear
SO-1042, colour,  orange
"""
_KANBAN = """
item,       location, container_quantity, loop_days, safety_fraction, cards
FRAME-CITY, PLANT,    5,                  ,          0.25,            10
SPOKE,      PLANT,    500,                3,         0.5,             6
SADDLE,     PLANT,    20,                 ,          0.2,             6
"""


@demo_part
def shop_floor(today: date) -> dict[str, pd.DataFrame]:
    lines, elements = ["FINAL", "CUSTOM"], table(_ELEMENTS)
    shared = [elements.drop(columns=lines).assign(line=line, station=elements[line]) for line in lines]
    return {
        "assembly_lines": table(_LINES),
        "line_models": pd.DataFrame([{"line": n, "item": item} for n in lines for item in ("CITY-BIKE", "TRAIL-BIKE")]),
        "work_elements": pd.concat([*shared, table(_OPTION_ELEMENTS)]),
        "element_parts": pd.concat([*(table(_PARTS).assign(line=line) for line in lines), table(_COUNTED_PARTS)]),
        "product_options": table(_OPTIONS),
        "order_options": table(_ORDER_OPTIONS),
        "kanban_loops": table(_KANBAN),
    }
