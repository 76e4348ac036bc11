"""frePPLe's resources as ours, with their pools and their hours by date."""

from collections import defaultdict
from decimal import Decimal
from itertools import groupby
from operator import itemgetter

from plenish.files.frepple.calendars import Calendars
from plenish.files.frepple.draft import Draft
from plenish.files.frepple.model import Line, Model


def add_resources(model: Model, calendars: Calendars, draft: Draft) -> set[str]:
    """Returns the codes that a routing may name. An owner of owners, or of members at several places, is no pool."""
    kept, members = set(), defaultdict(list)
    for line in model["resource"]:
        members[line["owner"]].append(line)
    suppliers = {line["resource"] for line in model["itemsupplier"]}
    places = {
        line["name"]: {member["location"] or line["location"] for member in members[line["name"]]}
        for line in model["resource"]
    }
    pools = {
        name: place.pop()
        for name, place in places.items()
        if len(place) == 1 and not any(members[member["name"]] for member in members[name])
    }

    def hours_of(line: Line) -> Decimal:
        size = calendars.value(line["maximum_calendar"]) if line["maximum_calendar"] else line.get("maximum", 1)
        return calendars.working_time(line).hours * size * line.get("efficiency", 100) / 100

    for line in model["resource"]:
        name, parts = line["name"], members[line["name"]] or [line]
        location, hours = (
            line["location"] or pools.get(line["owner"]) or parts[0]["location"],
            sum(map(hours_of, parts)),
        )
        if line["type"] == "infinite":
            draft.remark(line, "left out resources that are infinite")
        elif name in pools or (name in suppliers and line.get("type", "").startswith("buckets")):
            continue
        elif line.get("type", "default") != "default" or not hours or (not location and len(model["location"]) > 1):
            draft.caution(line, "resources that count in buckets, have no hours or have no location are left out")
        else:
            if members[name]:
                draft.caution(line, "an owner of owners, or of members at several locations, is one resource here")
            pool = line["owner"] if line["owner"] in pools and not members[name] else None
            fields = {"location": location, "hours_per_day": round(hours, 6), "cost_per_hour": line["cost"]}
            draft.add("resources", line, resource=name, pool=pool, **fields)
            kept |= {name, pool or name}
            for daily, days in groupby(() if members[name] else calendars.hours_by_day(line), itemgetter(1)):
                dates = [day for day, _ in days]
                if daily != round(hours, 6):
                    draft.add("resource_hours", line, resource=name, start=dates[0], end=dates[-1], hours_per_day=daily)
    return kept
