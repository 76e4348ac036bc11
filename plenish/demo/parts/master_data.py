"""Two bicycles on a three-level bill, made at one plant and sold, with their spares, at two branches."""

from datetime import date

import pandas as pd

from plenish.demo.parts import demo_part, table

_ITEMS = """
item,        description,                unit, unit_cost, price, weight, family,     phantom
CITY-BIKE,   City bicycle,               ea,   310,       640,   14.5,   bicycles,
TRAIL-BIKE,  Trail bicycle,              ea,   455,       980,   13.2,   bicycles,
FRAME-CITY,  City frame (painted),       ea,   84,        ,      2.9,    frames,
FRAME-TRAIL, Trail frame (painted),      ea,   118,       ,      2.4,    frames,
WHEEL,       Built wheel,                ea,   52,        110,   1.9,    wheels,
BRAKE-KIT,   Brake kit,                  ea,   ,          ,      ,       parts,      true
TUBE,        Aluminium tube,             m,    7.4,       ,      0.55,   materials,
PAINT,       Powder paint,               kg,   18,        ,      1,      materials,
RIM,         Rim,                        ea,   14,        ,      0.55,   parts,
SPOKE,       Spoke,                      ea,   0.18,      ,      0.007,  parts,
HUB,         Hub,                        ea,   16,        ,      0.3,    parts,
TYRE,        Tyre,                       ea,   11,        29,    0.65,   parts,
CALIPER,     Brake caliper,              ea,   13,        ,      0.2,    parts,
CABLE,       Brake cable,                m,    0.9,       ,      0.03,   parts,
DRIVETRAIN,  Drivetrain set,             ea,   62,        ,      2.1,    parts,
FORK,        Suspension fork,            ea,   96,        ,      1.8,    parts,
SADDLE,      Saddle,                     ea,   12,        ,      0.35,   parts,
HELMET,      Helmet,                     ea,   19,        55,    0.3,    accessories,
LIGHT-SET,   Light set,                  ea,   8.5,       26,    0.2,    accessories,
INNER-TUBE,  Inner tube,                 ea,   2.1,       7,     0.15,   spares,
HANGER,      Derailleur hanger,          ea,   6,         22,    0.02,   spares,
CARGO-RACK,  Cargo rack (old model),     ea,   21,        48,    1.1,    accessories,
"""
_BOM = """
parent,      component,   quantity, unit, scrap
CITY-BIKE,   FRAME-CITY,  1,        ,
CITY-BIKE,   WHEEL,       2,        ,
CITY-BIKE,   BRAKE-KIT,   1,        ,
CITY-BIKE,   DRIVETRAIN,  1,        ,
CITY-BIKE,   SADDLE,      1,        ,
TRAIL-BIKE,  FRAME-TRAIL, 1,        ,
TRAIL-BIKE,  WHEEL,       2,        ,
TRAIL-BIKE,  BRAKE-KIT,   1,        ,
TRAIL-BIKE,  DRIVETRAIN,  1,        ,
TRAIL-BIKE,  FORK,        1,        ,
TRAIL-BIKE,  SADDLE,      1,        ,
FRAME-CITY,  TUBE,        4.2,      ,     0.05
FRAME-CITY,  PAINT,       180,      g,
FRAME-TRAIL, TUBE,        3.8,      ,     0.05
FRAME-TRAIL, PAINT,       160,      g,
WHEEL,       RIM,         1,        ,
WHEEL,       SPOKE,       32,       ,     0.02
WHEEL,       HUB,         1,        ,
WHEEL,       TYRE,        1,        ,
BRAKE-KIT,   CALIPER,     2,        ,
BRAKE-KIT,   CABLE,       260,      cm,
"""
_VENDORS = """
vendor,  name,                   order_cost, buy_limit, buy_goal, goal_discount, email
METALS,  Northfield Metals,      60,         ,          ,         ,              sales@metals.example
RIMWORK, Rimwork Components,     45,         ,          ,         ,              orders@rimwork.example
GEARCO,  Harbour Gear Company,   90,         60000,     ,         ,              orders@gearco.example
KITBAG,  Kitbag Accessories,     25,         ,          1500,     0.03,          trade@kitbag.example
"""
_VENDOR_TERMS = """
vendor,  order_days, currency
METALS,  Mon,
GEARCO,  ,           USD
"""
_VENDOR_ITEMS = """
vendor,  item,       from_quantity, price, unit, lead_time_days, min_qty, multiple, priority
METALS,  TUBE,       0,             7.4,   ,     14,             120,     6,        1
METALS,  PAINT,      0,             18,    ,     10,             ,        25,       1
RIMWORK, RIM,        0,             14,    ,     14,             ,        20,       1
RIMWORK, RIM,        400,           13.2,  ,     ,               ,        ,
RIMWORK, SPOKE,      0,             90,    box,  14,             ,        1,        1
RIMWORK, HUB,        0,             16,    ,     21,             50,      10,       1
RIMWORK, TYRE,       0,             11,    ,     14,             ,        25,       1
GEARCO,  CALIPER,    0,             16.25, ,     28,             ,        50,       1
GEARCO,  CABLE,      0,             1.125, ,     14,             ,        100,      1
GEARCO,  DRIVETRAIN, 0,             77.5,  ,     35,             40,      10,       1
GEARCO,  FORK,       0,             120,   ,     42,             20,      10,       1
GEARCO,  HANGER,     0,             7.5,   ,     21,             ,        ,         1
KITBAG,  SADDLE,     0,             12,    ,     10,             ,        20,       1
KITBAG,  HELMET,     0,             19,    ,     10,             ,        6,        1
KITBAG,  LIGHT-SET,  0,             8.5,   ,     10,             ,        12,       1
KITBAG,  INNER-TUBE, 0,             2.1,   ,     10,             ,        50,       1
KITBAG,  CARGO-RACK, 0,             21,    ,     10,             ,        ,         1
"""
_PLANT_SKUS = """
item,        policy,      lead_time_days, frozen_days, safety_stock, lot_rule, lot_size, lot_days, multiple
CITY-BIKE,   mps,         3,              3,           ,             period,   ,         7,        5
TRAIL-BIKE,  mps,         3,              3,           ,             period,   ,         7,        5
FRAME-CITY,  ,            4,              ,            ,             fixed,    40,       ,
FRAME-TRAIL, ,            4,              ,            ,             fixed,    30,       ,
WHEEL,       ,            2,              ,            20,           period,   ,         7,        10
TUBE,        ,            ,               ,            100,          period,   ,         14,
RIM,         ,            ,               ,            40,           period,   ,         14,
SPOKE,       ,            ,               ,            2000,         eoq,      ,         ,
HUB,         ,            ,               ,            40,           period,   ,         14,
TYRE,        ,            ,               ,            ,             period,   ,         14,
CALIPER,     ,            ,               ,            40,           period,   ,         28,
DRIVETRAIN,  ,            ,               ,            30,           period,   ,         14,
FORK,        ,            ,               ,            10,           period,   ,         28,
SADDLE,      ,            ,               ,            20,           period,   ,         28,
"""
_RESOURCES = """
resource, location, hours_per_day, cost_per_hour
WELDING,  PLANT,    16,            48
PAINTING, PLANT,    8,             40
LACING,   PLANT,    16,            32
ASSEMBLY, PLANT,    24,            35
"""
_ROUTINGS = """
item,        step, resource, setup_hours, run_hours, offset_days
FRAME-CITY,  10,   WELDING,  1.5,         0.6,       0
FRAME-CITY,  20,   PAINTING, 1,           0.2,       2
FRAME-TRAIL, 10,   WELDING,  2,           0.8,       0
FRAME-TRAIL, 20,   PAINTING, 1,           0.2,       2
WHEEL,       10,   LACING,   0.5,         0.35,      0
CITY-BIKE,   10,   ASSEMBLY, 1,           1.1,       0
TRAIL-BIKE,  10,   ASSEMBLY, 1,           1.4,       0
"""
_LOCATIONS = """
location, description,         workdays, latitude, longitude
PLANT,    Plant and warehouse, Mon-Fri,  52.48,    -1.9
NORTH,    Northern branch,     Mon-Sat,  53.8,     -1.55
SOUTH,    Southern branch,     Mon-Sat,  50.9,     -1.4
"""
_LANES = """
from_location, location, lead_time_days, distance, unit_cost
PLANT,         NORTH,    2,              190,      0.6
PLANT,         SOUTH,    3,              220,      0.7
NORTH,         SOUTH,    3,              380,      1.2
SOUTH,         NORTH,    3,              380,      1.2
"""
BRANCHES = ("NORTH", "SOUTH")
BRANCH_ITEMS = ("CITY-BIKE", "TRAIL-BIKE", "TYRE", "HELMET", "LIGHT-SET", "INNER-TUBE", "HANGER")


@demo_part
def master_data(today: date) -> dict[str, pd.DataFrame]:
    supply = {"from_location": "PLANT", "policy": "order_point", "order_cost": 4, "safety_days": 5}
    branch_skus = [{"item": item, "location": branch, **supply} for item in BRANCH_ITEMS for branch in BRANCHES]
    holidays = [date(today.year + ahead, month, day) for ahead in range(3) for month, day in ((1, 1), (5, 1), (12, 25))]
    return {
        "items": table(_ITEMS),
        "units": table("item,unit,factor\nSPOKE,box,500"),
        "bom": table(_BOM),
        "locations": table(_LOCATIONS),
        "lanes": table(_LANES),
        "holidays": pd.DataFrame({"date": holidays}),
        "settings": table("name,value\ncompany_name,Alder Cycles"),
        "vendors": table(_VENDORS).merge(table(_VENDOR_TERMS), how="left"),
        "currencies": table("currency,rate\nUSD,0.8"),
        "vendor_items": table(_VENDOR_ITEMS),
        "skus": pd.concat([table(_PLANT_SKUS).assign(location="PLANT"), pd.DataFrame(branch_skus)]),
        "resources": table(_RESOURCES),
        "routings": table(_ROUTINGS),
    }
