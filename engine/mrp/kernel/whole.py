"""All that the pass over groups reads and writes, behind one reference.

Handing tuples of many arrays from routine to routine would take several times as long to compile.
"""

from typing import Any, Protocol

import numpy as np
from numba import types
from numba.experimental import structref

from engine.compiled import routine
from engine.mrp.kernel.records import (
    Inputs,
    Lot,
    OpenOrder,
    Order,
    Outcome,
    Output,
    Particulars,
    Price,
    Reason,
    Results,
    Sku,
    Span,
    Tie,
    Timeline,
)
from engine.network.options import Option
from engine.records import Records
from engine.supply.dates import Workdays


class Whole(Protocol):
    """The fields are those of `Timeline`, `Inputs`, `Particulars` and `Results`."""

    workdays: Workdays
    horizon: int
    reschedule_days: int
    skus: Records[Sku]
    options: Records[Option]
    open_orders: Records[OpenOrder]
    lots: Records[Lot]
    ties: Records[Tie]
    outputs: Records[Output]
    given: np.ndarray
    prices: Records[Price]
    price_spans: Records[Span]
    first_tie_option: int
    today: int
    weekday: int
    weighs_excess: bool
    orders: Records[Order]
    spans: Records[Span]
    parent_spans: Records[Span]
    outcomes: Records[Outcome]
    reasons: Records[Reason]


@structref.register
class _WholeType(types.StructRef):
    def preprocess_fields(self, fields: Any) -> Any:
        return tuple((name, types.unliteral(kind)) for name, kind in fields)


class _Whole(structref.StructRefProxy):
    pass


structref.define_proxy(_Whole, _WholeType, list(Whole.__annotations__))


@routine
def whole_of(time: Timeline, inputs: Inputs, more: Particulars, results: Results) -> Whole:
    return _Whole(
        time.workdays,
        time.horizon,
        time.reschedule_days,
        inputs.skus,
        inputs.options,
        inputs.open_orders,
        more.lots,
        more.ties,
        more.outputs,
        more.given,
        more.prices,
        more.price_spans,
        more.first_tie_option,
        more.today,
        more.weekday,
        more.weighs_excess,
        results.orders,
        results.spans,
        results.parent_spans,
        results.outcomes,
        results.reasons,
    )
