"""A program written against an earlier release keeps working."""

import pytest

from scripts import shapes
from scripts.surface import broken_promises, recorded, surface


@pytest.fixture(scope="module")
def offered():
    return surface()


def test_everything_recorded_is_still_offered(offered):
    assert broken_promises(recorded(), offered) == []


def test_everything_offered_is_recorded(offered):
    assert offered == recorded(), "run `python -m scripts.surface`"


def test_a_loss_or_a_new_demand_is_a_break_and_an_addition_is_not():
    promised = {"plan": ["--full", "needs:path"], "show": []}
    assert broken_promises(promised, {"plan": ["--full", "--out", "needs:"], "show": [], "why": []}) == []
    assert broken_promises(promised, {"plan": ["needs:out,path"]}) == [
        "plan has lost --full",
        "plan now needs out",
        "show is gone",
    ]


@pytest.fixture(scope="module")
def shaped():
    return shapes.shapes()


def test_every_field_keeps_its_type_and_default_and_is_recorded(shaped):
    assert shapes.broken_shapes(shapes.recorded(), shaped) == []
    assert shaped == shapes.recorded(), "run `python -m scripts.surface`"


@pytest.mark.parametrize(
    "path",
    [
        "route POST /api/promise takes quantity",
        "route POST /api/promise gives limit.path[]",
        "python plenish.Planner.why gives supplies[].serves[].customer",
    ],
)
def test_a_renamed_body_field_or_nested_result_field_is_a_break(shaped, path):
    renamed = {name.replace(path, f"{path}_2"): shape for name, shape in shaped.items()}
    assert f"{path} is gone" in shapes.broken_shapes(shapes.recorded(), renamed)


def test_an_input_may_widen_but_a_result_may_not_and_no_default_may_change():
    def shape(*types, default=""):
        return shapes.Shape(frozenset(types), default)

    promised = {"f takes": shape("object"), "f takes a": shape("int", default="1"), "f gives b": shape("=x")}
    widened = {"f takes a": shape("int", "str", default="1"), "f gives b": shape("=x", "=y"), "f takes c": shape("int")}
    assert shapes.broken_shapes(promised, promised | widened) == []
    changed = {"f takes a": shape("str", default="2"), "f gives b": shape("=x", "null")}
    assert shapes.broken_shapes(promised, promised | changed | {"f takes c": shape("int", default=shapes.NEEDED)}) == [
        "f gives b was =x, and is =x or null",
        "f takes a had the default 1, and has 2",
        "f takes a was int, and is str",
        "f takes c is new, and needed",
    ]
