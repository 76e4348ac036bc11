"""A day's units on a line, in the order of launch, each with its parts."""

import math
from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from functools import cache

import numpy as np

from domain.columns import valid_on
from domain.entities.shop_floor import OrderOption, listed
from domain.errors import PlenishError
from domain.quantity import DECIMALS, SCALE
from domain.views.shop_floor import JobPart, LaunchedJob, PickedPart
from engine.assembly import make_to_order_sequence, make_to_stock_sequence, order_board_selection
from engine.assembly.jobs import BoardJob, Job
from engine.numerics.rounding import nearest
from persistence.facts.entities import load_entities
from persistence.facts.stock_and_sales import load_sales_lines, load_stock
from workers.studies.shop_floor.dispatching import order_name
from workers.studies.shop_floor.line_data import LineData, require_among

Options = tuple[tuple[str, str], ...]
"""Each feature that has an option, with that option."""


@dataclass(frozen=True)
class Sequenced:
    day: date
    jobs: list[LaunchedJob]
    parts: list[JobPart]
    picks: list[PickedPart]


@dataclass(frozen=True)
class _Unit:
    item: str
    options: Options = ()
    order: str | None = None
    due: date | None = None


@dataclass(frozen=True)
class _Build:
    minutes: float
    parts: list[JobPart]


def sequence_line(data: LineData, on: date | None) -> Sequenced:
    if not data.models:
        raise PlenishError(f"The line {data.line.line} has no line_models.")
    day = _day_to_build(data, on)
    dated, builds = data.outlook.times.dates(day).item(), _Builds(data, day)
    if data.line.strategy == "order":
        units = _launch_order(_from_the_backlog(data, builds, data.line.units_per_day or sum(_rates(data, day))))
    else:
        launched = make_to_stock_sequence(models=[*data.models], quantities=_rates(data, day)).sequence
        units = [_Unit(str(model)) for model in launched]

    jobs, parts, picks = [], [], defaultdict[tuple[int | None, str], float](float)
    for position, unit in enumerate(units, start=1):
        build, options = builds.of(unit.item, unit.options), ", ".join(map(": ".join, unit.options)) or None
        jobs.append(LaunchedJob(**vars(unit) | {"options": options}, position=position, minutes=build.minutes))
        for part in build.parts:
            parts.append(part.model_copy(update={"position": position}))
            picks[part.station, part.item] += part.quantity
    picked = [PickedPart(station=s, item=item, quantity=round(total, DECIMALS)) for (s, item), total in picks.items()]
    return Sequenced(dated, jobs, parts, sorted(picked, key=lambda pick: (pick.station or math.inf, pick.item)))


def _day_to_build(data: LineData, on: date | None) -> int:
    """By default the first working day; on a line that follows the plan's rate, the first with anything to build."""
    times = data.outlook.times
    working = [day for day in times.workdays.days[data.calendar].tolist() if 0 <= day <= max(times.horizon, 7)]
    if on is None:
        follows_plan = data.line.strategy == "stock" or not data.line.units_per_day
        first = int(times.workdays.days[data.calendar, 0])
        return next((day for day in working if any(_rates(data, day))), first) if follows_plan else first
    if not 0 <= (day := (on - times.today).days) <= times.horizon:
        raise PlenishError(f"{on} is outside the plan, which runs from {times.today} to {times.date(times.horizon)}.")
    if day not in working:
        raise PlenishError(f"{on} is not a working day at {data.line.location}.")
    return day


def _rates(data: LineData, day: int) -> list[int]:
    """By model: the day's share of its week in the master schedule. Whole units, which add up to the week."""
    times = data.outlook.times
    monday = day - (times.today.weekday() + day) % 7
    first, turn, end = (int(times.rank_of(data.calendar, edge)) for edge in (monday, day, monday + 7))
    # What is due in a week that has no working day left is built in the next that has one.
    week = data.units_between(monday if first else 0, monday + 7)
    shares = [(turn - first + done) / (end - first) for done in (0, 1)]
    return [int(nearest(units * shares[1]) - nearest(units * shares[0])) for units in week.values()]


def _from_the_backlog(data: LineData, builds: "_Builds", count: int) -> list[_Unit]:
    outlook, skus = data.outlook, data.outlook.network.skus
    sales = load_sales_lines(outlook.connection, skus["id"][data.rows_of(data.models)], named=True)
    chosen = defaultdict(list)
    for option in load_entities(outlook.connection, OrderOption):
        chosen[option.order, option.line].append((option.feature, option.option))
    units, items = [], skus["item"][outlook.network.rows_of(sales["sku_id"])]
    for item, order, line, quantity, due in zip(
        items, *(sales[name].tolist() for name in ("order", "line", "quantity", "due")), strict=True
    ):
        features, place = data.features[item], f"order_options: order {order_name(order, line)}"
        for feature, choice in chosen[order, line]:
            require_among(place, [feature], features, f"the features of {item} in product_options")
            require_among(place, [choice], [known.option for known in features[feature]], f"the options of {feature}")
        unit = _Unit(item, tuple(chosen[order, line]), order_name(order, line), due)
        units += [unit] * min(math.ceil(quantity / SCALE), count)

    needs = {unit: builds.needs(unit) for unit in set(units)}
    stock = load_stock(outlook.connection, skus["id"][data.rows_of(part for need in needs.values() for part in need)])
    on_hand = zip(
        skus["item"][outlook.network.rows_of(stock["sku_id"])], stock["quantity"].clip(0) / SCALE, strict=True
    )
    board = [
        BoardJob(id=n, due_day=(unit.due or date.max).toordinal(), parts=needs[unit]) for n, unit in enumerate(units)
    ]
    selection = order_board_selection(jobs=board, on_hand=dict(on_hand), units_per_shift=count)
    left, short = selection.remaining_on_hand, []
    for unit in dict.fromkeys(units[int(number)] for number in selection.skipped_for_parts):
        missing = (part for part, quantity in needs[unit].items() if quantity > left.get(part, 0))
        short.append(f"{unit.order} ({', '.join(missing)})")
    outlook.note("Units of these orders wait for parts", short)
    return [units[int(number)] for number in selection.selected]


def _launch_order(units: list[_Unit]) -> list[_Unit]:
    """The model is spread as one more feature."""
    chosen = [{"": unit.item, **dict(unit.options)} for unit in units]
    features = sorted({feature for options in chosen for feature in options})
    number = {
        option: n for n, option in enumerate(sorted({o for options in chosen for o in options.values()}), start=1)
    }
    jobs = [Job(id=n, options=[number[o[f]] if f in o else 0 for f in features]) for n, o in enumerate(chosen)]
    return [units[int(n)] for n in make_to_order_sequence(jobs=jobs, rule="centered").sequence]


class _Builds:
    """The work and the parts of each configuration."""

    def __init__(self, data: LineData, day: int) -> None:
        self._data, self._date = data, data.outlook.times.dates(day)
        self.of = cache(self._build)

    def needs(self, unit: _Unit) -> dict[str, float]:
        needs = defaultdict[str, float](float)
        for part in self.of(unit.item, unit.options).parts:
            needs[part.item] = round(needs[part.item] + part.quantity, DECIMALS)
        return dict(needs)

    def _build(self, model: str, options: Options) -> _Build:
        data, chosen = self._data, dict[str | None, str](options)
        done = {
            work.element: work
            for work in data.work
            if model in (listed(work.models) or [model]) and (not work.feature or work.feature in chosen)
        }
        items = data.outlook.network.master.items["item"]
        bill = self._bill(int(np.flatnonzero(items == model)[0]))
        parts: list[tuple[int | None, str | None, str, float]] = []
        for part in sorted(data.parts, key=lambda part: part.quantity is None):
            if (work := done.get(part.element)) and part.option in (None, chosen.get(work.feature)):
                quantity = bill[part.item] if part.quantity is None else float(part.quantity)
                bill[part.item] -= quantity
                parts.append((work.station, work.element, part.item, quantity))
        parts += [(None, None, item, quantity) for item, quantity in bill.items()]
        fitted = [
            JobPart(position=0, station=station, element=element, item=item, quantity=round(quantity, DECIMALS))
            for station, element, item, quantity in parts
            if round(quantity, DECIMALS) > 0
        ]
        minutes = round(math.fsum(work.minutes for work in done.values()), DECIMALS)
        return _Build(minutes, sorted(fitted, key=lambda part: (part.station or math.inf, part.item)))

    def _bill(self, item_row: int) -> dict[str, float]:
        """For one unit, through phantoms."""
        network, bill = self._data.outlook.network, defaultdict[str, float](float)
        lines, items = network.bills.lines_of(np.array([item_row]))[1], network.master.items
        for line in np.flatnonzero(valid_on(lines, self._date)):
            component, ratio = lines["component"][line], lines["numerator"][line] / lines["denominator"][line]
            below = self._bill(component) if items["phantom"][component] else {items["item"][component]: 1}
            for part, quantity in below.items():
                bill[part] += ratio * quantity
        return bill
