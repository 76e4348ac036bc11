"""Rules for resources, their pools and their hours."""

from collections.abc import Collection, Iterator

from domain.columns import is_missing, pick, positions
from persistence.database import Connection
from persistence.facts.inputs import read_input
from workers.actions.importing.rules import Breach, breaches_in


def broken_resource_rules(connection: Connection, imported: Collection[str]) -> Iterator[Breach]:
    if "resource_hours" in imported:
        hours = read_input(connection, "resource_hours")
        yield from breaches_in("resource_hours", hours, hours["end"] < hours["start"], "end", "is before start")
    if "resources" not in imported:
        return
    resources, steps = read_input(connection, "resources"), read_input(connection, "routings")
    pool = resources["pool"]
    elsewhere = ~is_missing(pool) & (pick(resources["location"], positions(pool, pool)) != resources["location"])
    for broken, problem in (
        (positions(pool, resources["resource"]) >= 0, "is also a resource's code. Give the pool a code of its own"),
        (elsewhere, "has a member at another location. Give each location a pool of its own"),
    ):
        yield from breaches_in("resources", resources, broken, "pool", problem)
    unknown = (positions(steps["resource"], resources["resource"]) < 0) & (positions(steps["resource"], pool) < 0)
    problem = "is no longer a resource or a pool. Keep it in resources, or change the step"
    yield from breaches_in("routings", steps, unknown, "resource", problem)
