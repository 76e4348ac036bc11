"""Fills a line station by station: greedily by rank, or by a beam search over full stations."""

import heapq
from bisect import insort
from dataclasses import dataclass

from engine.assembly.elements import Line, Stations, members_of
from engine.solvers import Deadline

_LOADS_KEPT = 12


@dataclass(frozen=True)
class RankedFill:
    stations: Stations
    next_cycle: int | None
    """The shortest longer cycle at which any choice would differ."""


@dataclass(frozen=True)
class BeamFill:
    stations: Stations | None
    exhaustive: bool
    """Nothing was passed over: if no stations were found, there are none."""


@dataclass(frozen=True, slots=True)
class _Partial:
    done: int
    work: int
    bulk: int
    """The sum of the squared times: of two partial lines with equal work, the one rid of long elements is better."""
    available: list[int]
    previous: "_Partial | None"


def fill_by_rank(line: Line, cycle: int) -> RankedFill:
    rank = {element: place for place, element in enumerate(line.ranking)}
    available = [element for element in line.ranking if not line.before[element]]
    stations: Stations = [[]]
    done, load, misses = 0, 0, set()
    while available:
        for element in available:
            if len(stations) in line.excluded[element]:
                continue
            if load + line.times[element] <= cycle:
                break
            misses.add(load + line.times[element])
        else:
            stations.append([])
            load = 0
            continue
        available.remove(element)
        stations[-1].append(element)
        done, load = done | 1 << element, load + line.times[element]
        for other in line.after[element]:
            if not line.needs[other] & ~done:
                insort(available, other, key=rank.__getitem__)
    return RankedFill(stations, min(misses, default=None))


def fill_by_beam(line: Line, cycle: int, most_stations: int, width: int, deadline: Deadline) -> BeamFill:
    """Keeps the `width` partial lines with the least idle time after each station."""
    total, exhaustive = sum(line.times), True
    long = sum(1 << element for element, time in enumerate(line.times) if 2 * time > cycle)
    beam = [_Partial(0, 0, 0, [element for element, earlier in enumerate(line.before) if not earlier], None)]
    for station in range(1, most_stations + 1):
        left = most_stations - station
        due = sum(1 << element for element, weight in enumerate(line.weights) if weight > left * cycle)
        following: dict[int, _Partial] = {}
        for partial in beam:
            if deadline.passed:
                return BeamFill(None, False)
            loads = _FullLoads(line, partial, station, cycle, total - left * cycle, 150 + 5 * width)
            viable = [p for p in loads.found if not due & ~p.done and (long & ~p.done).bit_count() <= left]
            kept = max(_LOADS_KEPT, width // len(beam))
            exhaustive &= loads.steps_left >= 0 and len(viable) <= kept
            following |= {p.done: p for p in heapq.nlargest(kept, viable, key=_promise)}
        exhaustive &= len(following) <= width
        if not (beam := heapq.nlargest(width, following.values(), key=_promise)):
            break
        if beam[0].work == total:
            return BeamFill(_stations_of(beam[0]), exhaustive)
    return BeamFill(None, exhaustive)


def _promise(partial: _Partial) -> tuple[int, int]:
    return partial.work, partial.bulk


def _stations_of(partial: _Partial) -> Stations:
    stations = []
    while partial.previous:
        stations.append(list(members_of(partial.done & ~partial.previous.done)))
        partial = partial.previous
    return stations[::-1]


class _FullLoads:
    """The ways to fill one more station so that nothing else fits. Some best balance has only such stations."""

    def __init__(self, line: Line, start: _Partial, station: int, cycle: int, least_work: int, steps: int) -> None:
        self.found: list[_Partial] = []
        self.steps_left = steps + len(line.times)
        times, needs, after, excluded, limit = line.times, line.needs, line.after, line.excluded, start.work + cycle
        available = sorted(start.available, key=lambda e: -(times[e] * line.weights[e]))
        # Elements before `first` were passed over, so each set is reached once.
        stack = [(start.done, start.work, start.bulk, available, 0)]
        while stack:
            self.steps_left -= 1
            if self.steps_left < 0:
                return
            done, work, bulk, available, first = stack.pop()
            fitting = [p for p, e in enumerate(available) if work + times[e] <= limit and station not in excluded[e]]
            if not fitting and work >= least_work:
                self.found.append(_Partial(done, work, bulk, available, start))
            if choices := [place for place in fitting if place >= first]:
                place = choices[0]
                if len(choices) > 1:
                    stack.append((done, work, bulk, available, choices[1]))
                element = available[place]
                done, time = done | 1 << element, times[element]
                freed = [other for other in after[element] if not needs[other] & ~done]
                rest = available[:place] + freed + available[place + 1 :]
                stack.append((done, work + time, bulk + time * time, rest, place))
