"""An assembly line as its tables describe it, checked across them."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domain.columns import Columns, take
from domain.entities.shop_floor import AssemblyLine, ElementPart, ProductOption, WorkElement, listed
from domain.errors import PlenishError
from domain.quantity import SCALE
from domain.suggestions import did_you_mean
from engine.assembly.elements import Element, predecessors_of
from engine.methods import MethodError
from persistence.database import Connection
from persistence.facts.entities import load_entities
from persistence.facts.inputs import read_input
from workers.loading.plan_inputs import load_counted_supply
from workers.studies.outlook import Outlook

Features = dict[str, list[ProductOption]]


def load_features(connection: Connection, item: str | None = None) -> dict[str, Features]:
    """By product."""
    products: dict[str, Features] = defaultdict(dict)
    for option in load_entities(connection, ProductOption, item=item):
        options = products[option.item].setdefault(option.feature, [])
        options.append(option)
        if share_chosen(options) > 1 + 1e-6:
            raise PlenishError(f"product_options: the shares of {option.feature} on {option.item} add up to over 1.")
    return dict(products)


def share_chosen(options: Iterable[ProductOption]) -> float:
    return math.fsum(option.share for option in options)


def require_among(place: str, names: Iterable[str | None], known: Collection[str], listing: str) -> None:
    for name in names:
        if name is not None and name not in known:
            raise PlenishError(f"{place} names '{name}', which is not in {listing}.{did_you_mean(name, known)}")


@dataclass(frozen=True)
class LineData:
    outlook: Outlook
    line: AssemblyLine
    models: list[str]
    work: list[WorkElement]
    parts: list[ElementPart]
    features: dict[str, Features]
    """By model."""

    @cached_property
    def elements(self) -> list[Element]:
        return [
            Element(
                id=work.element,
                time=work.minutes,
                predecessors=[*listed(work.predecessors)],
                excluded_stations=[int(station) for station in listed(work.excluded_stations)],
                models=listed(work.models) or None,
            )
            for work in self.work
        ]

    @cached_property
    def calendar(self) -> int:
        network = self.outlook.network
        return int(network.location_calendars[network.master.locations["location"] == self.line.location][0])

    def rows_of(self, items: Iterable[str]) -> np.ndarray:
        """The SKUs, at the line's location, of those of the items that have one."""
        skus, wanted = self.outlook.network.skus, set(items)
        here = np.flatnonzero(skus["location"] == self.line.location)
        return here[[item in wanted for item in skus["item"][here]]] if len(here) else here

    @cached_property
    def production(self) -> Columns:
        """The models' open, firm and planned production: item, units, and the day it is there."""
        connection, times, rows = self.outlook.connection, self.outlook.times, self.rows_of(self.models)
        skus = times.network.skus
        planned = self.outlook.plan.orders(rows[times.is_made[rows]])
        opened = load_counted_supply(connection, times.network, times.today, skus["id"][rows])
        opened = take(opened, opened["kind"] == "production")
        return {
            "item": skus["item"][np.concatenate([planned["row"], times.network.rows_of(opened["sku_id"])])],
            "units": np.concatenate([planned["quantity"], opened["quantity"]]) / SCALE,
            "day": np.concatenate([planned["arrival"], times.days(opened["due"]).clip(0)]),
        }

    def units_between(self, first: int, end: int) -> dict[str, float]:
        made = take(self.production, (first <= self.production["day"]) & (self.production["day"] < end))
        return {model: float(made["units"][made["item"] == model].sum()) for model in self.models}


def load_line(outlook: Outlook, name: str | None) -> LineData:
    """With no name, the only line."""
    connection = outlook.connection
    lines = {line.line: line for line in load_entities(connection, AssemblyLine)}
    if not lines:
        raise PlenishError("There is no assembly line. Import assembly_lines, line_models and work_elements.")
    if name is None and len(lines) > 1:
        raise PlenishError(f"Name one of the lines: {', '.join(lines)}.")
    name = next(iter(lines)) if name is None else name
    if name not in lines:
        raise PlenishError(f"There is no assembly line '{name}'.{did_you_mean(name, lines)}")
    models, features = read_input(connection, "line_models", line=name)["item"].tolist(), load_features(connection)
    work, parts = (load_entities(connection, WorkElement, line=name), load_entities(connection, ElementPart, line=name))
    data = LineData(outlook, lines[name], models, work, parts, {model: features.get(model, {}) for model in models})
    _check(data)
    return data


def _check(data: LineData) -> None:
    name, options = data.line.line, defaultdict[str | None, set[str]](set)
    for features in data.features.values():
        for feature, choices in features.items():
            options[feature] |= {choice.option for choice in choices}
    known_features, feature_of = [*filter(None, options)], {work.element: work.feature for work in data.work}
    for work in data.work:
        place = f"work_elements: element {work.element} of {name}"
        require_among(place, listed(work.predecessors), feature_of, "the line's elements")
        require_among(place, listed(work.models), data.models, "the line's line_models")
        require_among(place, [work.feature], known_features, "the features that product_options gives its models")
    for part in data.parts:
        place = f"element_parts: part {part.item} of {name}"
        require_among(place, [part.element], feature_of, "the line's elements")
        require_among(place, [part.option], options[feature_of[part.element]], "the options of its element's feature")
    try:
        predecessors_of(data.elements)
    except MethodError as refusal:
        raise PlenishError(f"work_elements of {name}: {refusal}.") from None
