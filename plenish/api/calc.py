"""The planning methods, on the caller's own figures."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import Body, HTTPException

from engine.methods import all_methods, method_named
from engine.solvers import allowed_seconds
from plenish.api.routing import api_router, as_json, require_name
from plenish.calculator import Calculator, CalculatorBusy
from plenish.web.access import allow_viewers

router = api_router("calc")
allow_viewers("/api/calc/{method}")
CALCULATOR = Calculator()


@dataclass(frozen=True)
class MethodInfo:
    method: str
    topic: str
    summary: str


@dataclass(frozen=True)
class MethodDescription:
    method: str
    description: str
    inputs: dict[str, Any]
    """A JSON Schema."""
    limit: str
    """How many numbers, texts and other single values the inputs may hold."""


def calculate_for_request(method: str, inputs: Mapping[str, Any]) -> dict[str, Any]:
    """Within the solver time that the server allows a request."""
    try:
        return CALCULATOR.calculate(method, inputs, allowed_seconds(math.inf))
    except CalculatorBusy as error:
        raise HTTPException(429, str(error), {"Retry-After": "5"}) from None


@router.get("/calc")
@as_json
def list_methods() -> list[MethodInfo]:
    """Every method, by topic."""
    return [MethodInfo(method.name, method.topic, method.summary) for method in all_methods().values()]


@router.get("/calc/{method}")
@as_json
def describe_method(method: str) -> MethodDescription:
    """What a method does and takes."""
    named = require_name(method, method_named)
    return MethodDescription(named.name, named.description, named.input_schema, named.limit)


@router.post("/calc/{method}")
@as_json
def calculate(method: str, inputs: Annotated[dict[str, Any], Body()]) -> dict[str, Any]:
    """Works a method. It changes nothing, so viewers may."""
    require_name(method, method_named)
    return calculate_for_request(method, inputs)
