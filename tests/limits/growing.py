"""Grows a method's worked cases to any size, and works them in a process that is capped in memory and time."""

import json
import os
import random
import resource
import signal
import time
from dataclasses import dataclass

from domain.errors import PlenishError
from engine.method_limits import count_values
from plenish.methods import calculate

MOST_MEMORY = 2 << 30
_NAMING = {"id", "name", "item", "predecessors", "components", "resource", "work_center", "location"}
_BY_NAME = {"bom", "items", "routings", "on_hand", "schedule", "capacity", "mix", "units_by_model", "drivers", "models"}
_RENAMED = {"id", "name", "predecessors", "models", "stations"}
_RISING = {"breaks", "values", "points", "min_quantity"}
_SHARES = {"portions", "probabilities", "share", "demand_rates"}
_EXACT = {"latitude", "longitude", "options", "scores", "overtime", "standard", "raw_quantities"}


def lengths_in(value):
    """Of every list; and "names" if there is a table by name."""
    if isinstance(value, dict):
        named = {"names"} if any(isinstance(value.get(key), dict) for key in _BY_NAME) else set()
        return named.union(*map(lengths_in, value.values()))
    return {len(value)}.union(*map(lengths_in, value)) - {0} if isinstance(value, list) else set()


def grown(value, lengths, times, rng, key=None, copy=0, repeated=False):
    """Lists of these lengths are repeated, with new names and with quantities that vary a little."""
    if isinstance(value, list):
        is_inner = repeated and key in ("stations", "points", "parts")
        is_repeated = len(value) in lengths and key not in _NAMING and not is_inner
        if key in ("bom", "arcs"):
            return [[*(f"{n}~{c}" if c else n for n in line[:2]), *line[2:]] for c in range(times) for line in value]
        copies = range(times if is_repeated else 1)
        return [grown(v, lengths, times, rng, key, c or copy, repeated or is_repeated) for c in copies for v in value]
    if isinstance(value, dict):
        if key in _BY_NAME and "names" in lengths and not repeated:
            named = ((f"{name}~{c}" if c else name, part, c) for c in range(times) for name, part in value.items())
            return {name: grown(part, lengths, times, rng, None, c) for name, part, c in named}
        return {name: grown(part, lengths, times, rng, name, copy, repeated) for name, part in value.items()}
    if copy and key in _RENAMED and value is not None:
        return f"{value}~{copy}" if isinstance(value, str) else value + 1000 * copy
    if type(value) not in (int, float) or key in _EXACT:
        return value
    if key in _SHARES:
        return value / times if repeated else value
    if key in _RISING:
        return value + 2000 * copy
    if key == "prices":
        return value / 2**copy if copy < 20 else 1e-9
    if key == "total":
        return value * times
    return value + rng.randint(0, 3) if copy and value > 4 else value


def at_size(inputs, lengths, size):
    """The inputs grown as near to `size` values as they go without passing it."""

    def make(times):
        return grown(inputs, lengths, times, random.Random(times))

    one, two, three = (count_values(make(times)) for times in (1, 2, 3))
    bend, times = three - 2 * two + one, 1
    while two > one and one + times * (two - one) + times * (times - 1) // 2 * bend <= size:
        times += 1
    return make(times)


@dataclass
class Trial:
    outcome: str
    """done, refused, failed, or beyond the caps"""
    seconds: float
    """Of the processor, so that other work on the machine does not count."""
    megabytes: int
    message: str = ""


def capped(method, inputs, seconds):
    reading, writing = os.pipe()
    if not (child := os.fork()):
        resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, MOST_MEMORY))
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        began = time.process_time()
        try:
            json.dumps(calculate(method, inputs))
            answer = ["done", ""]
        except PlenishError as refusal:
            answer = ["beyond the caps" if "more memory" in str(refusal) else "refused", str(refusal)[:200]]
        except BaseException as error:
            answer = ["beyond the caps" if isinstance(error, MemoryError) else "failed", repr(error)[:200]]
        os.write(writing, json.dumps([*answer, time.process_time() - began]).encode())
        os._exit(0)
    os.close(writing)
    with os.fdopen(reading) as pipe:
        text = pipe.read()
    _, status, usage = os.wait4(child, 0)
    ended = [
        "beyond the caps",
        signal.strsignal(os.WTERMSIG(status) or signal.SIGABRT),
        usage.ru_utime + usage.ru_stime,
    ]
    outcome, message, spent = json.loads(text) if text else ended
    return Trial(outcome, round(spent, 2), usage.ru_maxrss >> 10, message)
