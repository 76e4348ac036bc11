"""The fewest stations or the shortest cycle. Beam searches find a balance; CP-SAT improves it or proves it best."""

from collections import defaultdict
from dataclasses import dataclass

from engine.assembly.elements import Line, Stations, in_working_order
from engine.assembly.filling import BeamFill, fill_by_beam, fill_by_rank
from engine.methods import require
from engine.solvers import Deadline
from engine.solvers.constraint_program import Model, minimise, new_model

_WIDTHS = (1, 8, 40, 200)
_BEAM_SHARE = 0.6


@dataclass(frozen=True)
class Optimised:
    stations: Stations
    bound: int


def fewest_stations(line: Line, cycle: int, deadline: Deadline) -> Optimised:
    best, bound, beams = fill_by_rank(line, cycle).stations, _station_bound(line, cycle), deadline.share(_BEAM_SHARE)
    for width in _WIDTHS:
        while len(best) > bound:
            fill = _fill_from_either_end(line, cycle, len(best) - 1, width, beams)
            if not fill.stations:
                bound = len(best) if fill.exhaustive else bound
                break
            best = fill.stations
    if len(best) > bound and not deadline.passed:
        model = new_model()
        assignment = _Assignment(model, line, cycle, cycle, len(best) - 1)
        count = model.new_int_var(bound, len(best) - 1, "")
        for element, later in enumerate(line.after):
            if not later:
                model.add(count >= assignment.station[element])
        search = minimise(model, count, deadline)
        bound = int(max(bound, min(search.bound, len(best))))
        best = assignment.solved(search.solver) if search.solver else best
    return Optimised(_in_order(line, best), bound)


def shortest_cycle(line: Line, count: int, deadline: Deadline) -> Optimised:
    best, beams = require_balance(line, count), deadline.share(_BEAM_SHARE)
    longest = sorted(line.times, reverse=True)
    # Of the count + 1 longest elements, two share a station.
    bound = max(longest[0], -(-sum(longest) // count), sum(longest[count - 1 : count + 1]))
    for width in _WIDTHS:
        low = bound
        while low < (cycle := max(line.loads(best))) and not beams.passed:
            trial = (low + cycle - 1) // 2
            fill = _fill_from_either_end(line, trial, count, width, beams)
            if fill.stations:
                best = fill.stations
            else:
                low = trial + 1
                bound = low if fill.exhaustive else bound
    if (cycle := max(line.loads(best))) > bound and not deadline.passed:
        model = new_model()
        shorter = model.new_int_var(bound, cycle - 1, "")
        assignment = _Assignment(model, line, shorter, cycle - 1, count)
        search = minimise(model, shorter, deadline)
        bound = int(max(bound, min(search.bound, cycle)))
        best = assignment.solved(search.solver) if search.solver else best
    return Optimised(_in_order(line, best), bound)


def require_balance(line: Line, count: int) -> Stations:
    """With time for everything, each element goes to the first station it may have, so none can use fewer."""
    stations = fill_by_rank(line, sum(line.times)).stations
    require(len(stations) <= count, f"no balance was found: excluded_stations call for {len(stations)} stations")
    return stations


def _station_bound(line: Line, cycle: int) -> int:
    """By total work, and by the elements that take more than a half, or a third, of the cycle."""
    halves = sum((2 * time > cycle) + (2 * time >= cycle) for time in line.times)
    sixths = sum(
        6 if 3 * time > 2 * cycle else 4 if 3 * time == 2 * cycle else 3 if 3 * time > cycle else 2
        for time in line.times
        if 3 * time >= cycle
    )
    return max(-(-sum(line.times) // cycle), -(-halves // 2), -(-sixths // 6))


def _fill_from_either_end(line: Line, cycle: int, count: int, width: int, deadline: Deadline) -> BeamFill:
    forward = fill_by_beam(line, cycle, count, width, deadline)
    if forward.stations or forward.exhaustive or any(line.excluded):
        return forward
    backward = fill_by_beam(line.mirrored, cycle, count, width, deadline)
    return BeamFill(backward.stations and backward.stations[::-1], backward.exhaustive)


def _in_order(line: Line, stations: Stations) -> Stations:
    """Each station's elements in an order in which they can be done."""
    turn = {element: place for place, element in enumerate(in_working_order(line.before))}
    return [sorted(station, key=turn.__getitem__) for station in stations]


class _Assignment:
    """Puts each element in one of the stations that leave room for the work before and after it."""

    def __init__(self, model: Model, line: Line, cycle: Model, longest_cycle: int, count: int) -> None:
        self.station, self._has_exclusions, loads = [], any(line.excluded), defaultdict(list)
        for element, time in enumerate(line.times):
            first = -(-line.mirrored.weights[element] // longest_cycle)
            last = count - (line.weights[element] - 1) // longest_cycle
            places = {s: model.new_bool_var("") for s in range(first, last + 1) if s not in line.excluded[element]}
            model.add_exactly_one(places.values())
            self.station.append(model.new_int_var(1, count, ""))
            model.add(self.station[element] == sum(station * chosen for station, chosen in places.items()))
            for station, chosen in places.items():
                loads[station].append(time * chosen)
        for load in loads.values():
            model.add(sum(load) <= cycle)
        for element, earlier in enumerate(line.before):
            for other in earlier:
                model.add(self.station[other] <= self.station[element])

    def solved(self, solver: Model) -> Stations:
        chosen = [solver.value(station) for station in self.station]
        stations = [[e for e, place in enumerate(chosen) if place == s] for s in range(1, max(chosen) + 1)]
        return [station for station in stations if station or self._has_exclusions]
