"""A misspelt column or field on the planning path fails when the data is built."""

import numpy as np
import pytest

from domain.company import Stock
from engine.mrp.kernel.records import Demand


def test_a_record_is_built_from_exactly_its_fields():
    assert Demand.array(2, is_draw=False, day=[3, 4], quantity=5)["day"].tolist() == [3, 4]
    with pytest.raises(TypeError, match=r"'qty', 'quantity'"):
        Demand.array(2, is_draw=False, day=3, qty=5)


def test_named_columns_are_built_from_exactly_their_names():
    cells = np.zeros(1, np.int64)
    assert list(Stock.of({"sku_id": cells, "quantity": cells, "bin": cells}, besides=["bin"])) == [
        "sku_id",
        "quantity",
        "bin",
    ]
    with pytest.raises(KeyError, match=r"'qty', 'quantity'"):
        Stock.of({"sku_id": cells, "qty": cells})
