"""Balances a line for the plan's mix and rate."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from domain.errors import PlenishError
from domain.views.shop_floor import PlacedElement, StationLoad
from engine.assembly import line_balance_measures
from engine.assembly.balancing import best_balance
from engine.assembly.elements import Element, Id
from engine.assembly.work_content import average_work
from engine.numerics.rounding import TOLERANCE
from engine.solvers import Deadline
from workers.studies.shop_floor.line_data import LineData, share_chosen

_DECIMALS = 3


@dataclass(frozen=True)
class Balanced:
    status: str
    fewest_stations: int | None
    shortest_cycle_time: float
    units_per_day: float | None
    required_cycle_time: float | None
    cycle_time: float
    current_cycle_time: float | None
    work_content: float
    efficiency: float
    output_per_day: float
    meets_schedule: bool | None
    stations: list[StationLoad]
    elements: list[PlacedElement]


def balance_line(
    data: LineData, operators: int | None, cycle_time: float | None, days: int, seconds: float
) -> Balanced:
    """Without `operators`, first the fewest stations; then the work is spread over them as evenly as it can be."""
    line, outlook, deadline = data.line, data.outlook, Deadline.after(seconds)
    if not data.work:
        raise PlenishError(f"The line {line.line} has no work_elements.")
    units = data.units_between(0, days)
    workdays = int(outlook.workdays(data.calendar, np.array([0, days]))[0])
    rate = line.units_per_day or sum(units.values()) / max(workdays, 1) or None
    required = line.minutes_per_day / rate if rate else None
    elements = _average_elements(data, units)

    fewest = None
    if operators is None:
        if not (cycle_time or required):
            raise PlenishError(
                f"Nothing is planned on {line.line} in {days} days. Give it units_per_day, operators or a cycle time."
            )
        longest = max(element.time for element in elements)
        fewest = best_balance(elements, cycle_time or max(required or 0, longest), None, 0.7 * deadline.seconds_left)
    even = best_balance(elements, None, operators or len(fewest.stations if fewest else ()), deadline.seconds_left)
    best = fewest if fewest and max(fewest.station_times) < max(even.station_times) else even
    too_long = [str(element.id) for element in elements if required and element.time > required + TOLERANCE]
    outlook.note("No crew can reach the rate, because these elements each take longer than a cycle", too_long)

    measures = line_balance_measures(elements=elements, stations=best.stations)
    cycle, average = measures.cycle_time, {element.id: element.time for element in elements}
    station_of = {name: number for number, station in enumerate(best.stations, start=1) for name in station}
    turn = {name: place for place, name in enumerate(station_of)}
    return Balanced(
        status="optimal" if even.status == (fewest or even).status == "optimal" else "time_limit",
        fewest_stations=int(fewest.bound) if fewest else None,
        shortest_cycle_time=even.bound,
        units_per_day=rate,
        required_cycle_time=required,
        cycle_time=cycle,
        current_cycle_time=_current_cycle(data, elements),
        work_content=measures.work_content,
        efficiency=measures.efficiency,
        output_per_day=line.minutes_per_day / cycle,
        meets_schedule=cycle <= required + TOLERANCE if required else None,
        stations=[
            StationLoad(station=n, minutes=load, idle=round(cycle - load, _DECIMALS), elements=", ".join(map(str, ids)))
            for n, (ids, load) in enumerate(zip(best.stations, best.station_times, strict=True), start=1)
        ],
        elements=[
            PlacedElement(
                station=station_of.get(work.element),
                element=work.element,
                description=work.description,
                minutes=work.minutes,
                average_minutes=average.get(work.element, 0),
                current_station=work.station,
            )
            for work in sorted(data.work, key=lambda work: turn.get(work.element, len(turn)))
        ],
    )


def _average_elements(data: LineData, units: dict[str, float]) -> list[Element]:
    if not any(units.values()):
        units = dict.fromkeys(units, 1)
        data.outlook.note("Nothing is planned, so these models count equally", data.models if len(units) > 1 else ())

    def share(element: Element, feature: str | None) -> Fraction:
        needing = sum(
            count * (share_chosen(data.features[model].get(feature, ())) if feature else 1)
            for model, count in units.items()
            if model in (element.models or units)
        )
        return Fraction(needing / sum(units.values()) if units else 1)

    shares = [share(element, work.feature) for element, work in zip(data.elements, data.work, strict=True)]
    if not any(shares):
        raise PlenishError(f"No unit that is planned on {data.line.line} needs any of its work_elements.")
    return [
        element.model_copy(update={"time": max(round(element.time, _DECIMALS), 10**-_DECIMALS)})
        for element in average_work(data.elements, shares).balance_elements
    ]


def _current_cycle(data: LineData, elements: list[Element]) -> float | None:
    """Of the stored balance at today's mix, if it places every element."""
    station_of: dict[Id, int | None] = {work.element: work.station for work in data.work}
    used = [station_of[element.id] or 0 for element in elements]
    if not all(used):
        return None
    stations = [[element.id for element in elements if station_of[element.id] == n] for n in sorted(set(used))]
    current = line_balance_measures(elements=elements, stations=stations)
    broken = [f"{later} before {earlier}" for earlier, later in current.precedence_violations]
    data.outlook.note("The stored stations do elements out of order", broken)
    return current.cycle_time
