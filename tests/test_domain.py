import pickle

import pytest

from domain.errors import Fault, FieldError, InputError, PlanChanged
from engine.network import CycleError
from tests.support.tables import frames


@pytest.mark.parametrize(
    ("setting", "problem"),
    [("nightly_at,99999999999:00", "is not a time of day"), ("fiscal_year_start,9999-12-31", "from the first of a")],
)
def test_a_setting_beyond_what_dates_can_hold_is_refused(planner, setting, problem):
    with pytest.raises(InputError, match=problem):
        planner.plan(frames(settings=f"name,value {setting}"))


def test_a_bound_without_a_value_is_refused(planner):
    with pytest.raises(FieldError, match=r"quantity\.min needs a value"):
        planner.rows("stock", {"quantity.min": []})


FAULT = Fault("stock", "is wrong", 2, "quantity")


@pytest.mark.parametrize(
    "error",
    [InputError([FAULT]), FieldError([FAULT]), PlanChanged(["a1", "b2"]), CycleError("bom", ["A", "A"])],
    ids=type,
)
def test_an_error_comes_whole_from_another_process(error):
    copy = pickle.loads(pickle.dumps(error))
    assert (str(copy), vars(copy)) == (str(error), vars(error))
