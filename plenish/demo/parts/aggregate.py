"""How the families are planned, and the crews of welding and assembly."""

from datetime import date

import pandas as pd

from plenish.demo.parts import demo_part, table

_FAMILIES = """
family,   strategy, stock_months
bicycles, mixed,    0.75
frames,   stock,    0.25
wheels,   stock,    0.25
"""
_CREWS = """
resource, workers, hours_per_worker, wage_per_day, hiring_cost, firing_cost, overtime_cost, subcontract_cost
WELDING,  2,       8,                210,          4500,        6000,        39,            70
ASSEMBLY, 3,       8,                160,          1200,        2500,        30,
"""


@demo_part
def aggregate(today: date) -> dict[str, pd.DataFrame]:
    return {"families": table(_FAMILIES), "crews": table(_CREWS)}
