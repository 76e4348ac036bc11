from datetime import date

import numpy as np

from domain.columns import MISSING, texts
from engine.mrp.troubles import trouble_totals


def test_a_shortage_and_its_late_orders_are_not_added_together():
    exceptions = {
        "sku_id": np.array([3, 3, 3, 3, 8]),
        "code": texts(["shortage", "late", "late", "data", "excess"]),
        "date": np.array(["2027-03-04", "2027-03-02", "2027-03-09", "NaT", "NaT"], "datetime64[D]"),
        "days": np.array([MISSING, 10, 2, MISSING, MISSING]),
        "quantity": np.array([7, 5, 4, MISSING, 100]),
        "value": np.array([70, 50, 40, MISSING, 20]),
    }
    totals = {name: values.tolist() for name, values in trouble_totals(np.array([3, 5, 8]), exceptions).items()}
    assert totals == {
        "troubles": [3, 0, 0],
        "advice": [1, 0, 1],
        "trouble_value": [70, MISSING, MISSING],
        "advice_value": [MISSING, MISSING, 20],
        "trouble_quantity": [9, 0, 0],  # 5 + 4 late, which is more than the 7 short
        "trouble_from": [date(2027, 3, 2), None, None],
        "trouble_until": [date(2027, 3, 12), None, None],
    }
