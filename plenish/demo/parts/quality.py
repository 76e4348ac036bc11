"""Three control charts, of which one has just signalled, and half a year of stock counts."""

from datetime import date, timedelta

import numpy as np
import pandas as pd

from plenish.demo.parts import demo_part, table
from plenish.demo.parts.master_data import BRANCH_ITEMS, BRANCHES

_CHARTS = """
chart,       kind,        description,             item,       subgroup_size, lower_spec, upper_spec, acceptable_limit
FRAME-ALIGN, xbar_r,      Rear spacing (mm),       FRAME-CITY, 4,             134.5,      135.5,
PAINT-COAT,  individuals, Paint thickness (µm),    PAINT,      ,              60,         100,
WHEEL-TRUE,  p,           Wheels that need truing, WHEEL,      ,              ,           ,           0.06
"""
_SAMPLES = 30


@demo_part
def quality(today: date) -> dict[str, pd.DataFrame]:
    return {
        "control_charts": table(_CHARTS).assign(location="PLANT"),
        "measurements": _measurements(today),
        "past_counts": _counts(today),
    }


def _measurements(today: date) -> pd.DataFrame:
    random, days = np.random.default_rng(3), np.busday_offset([today], np.arange(-_SAMPLES, 0), "forward").tolist()
    spacing = random.normal(135, 0.1, (_SAMPLES, 4))
    spacing[-1] += 0.3  # a clamp of the welding jig has worked loose
    rows: list[tuple] = []
    for sample, day in enumerate(days, 1):
        rows += [("FRAME-ALIGN", sample, n, day, mm, "") for n, mm in enumerate(spacing[sample - 1].round(2), 1)]
        rows.append(("PAINT-COAT", sample, 1, day, round(random.normal(86, 5), 1), ""))
        wheels = int(random.integers(5, 10)) * 10
        rows.append(("WHEEL-TRUE", sample, 1, day, random.binomial(wheels, 0.04), str(wheels)))
    return pd.DataFrame(rows, columns=["chart", "sample", "reading", "date", "value", "size"])


def _counts(today: date) -> pd.DataFrame:
    """The records have been getting better."""
    random, rows = np.random.default_rng(5), []
    skus = [(item, location) for item in BRANCH_ITEMS for location in ("PLANT", *BRANCHES)]
    for days_ago in range(180, 3, -2):
        recorded, is_wrong = int(random.integers(8, 80)), random.random() < 0.04 + days_ago / 600
        counted = recorded + is_wrong * int(random.choice([-3, -2, -1, -1, 1]))
        rows.append((*skus[random.integers(len(skus))], today - timedelta(days_ago), recorded, counted))
    return pd.DataFrame(rows, columns=["item", "location", "date", "recorded", "counted"])
