"""How often a booking differs from its quote, in the small random companies of the tests.

python -m benchmarks.bookings [--companies 100] [--finite]
"""

import argparse
import tempfile
from collections import Counter
from pathlib import Path

from plenish import Planner
from tests.schedule.test_bookings import book_at_random, random_case
from tests.support.companies import as_frames


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--companies", type=int, default=100)
    parser.add_argument("--finite", action="store_true")
    given, counts, days_later = parser.parse_args(), Counter[str](), []
    for seed in range(given.companies):
        today, company, rng = random_case(seed, given.finite)
        with (
            tempfile.TemporaryDirectory() as folder,
            Planner(Path(folder, "plenish.db"), broker="", today=today) as planner,
        ):
            planner.plan(as_frames(company), finite=given.finite)
            for outcome in filter(None, (book_at_random(planner, company, rng, f"N{number}") for number in range(3))):
                quoted, booked, ships, delayed = outcome
                notes, is_late = " ".join(booked.notes), ships != str(booked.date)
                counts["bookings"] += 1
                counts["with firm orders"] += "firm orders" in notes
                counts["late"] += is_late
                counts["delaying another line"] += bool(delayed)
                counts["without saying so"] += is_late > ("The plan " in notes) or bool(delayed) > ("delays" in notes)
                if booked.date != quoted.date:
                    days_later.append((booked.date - quoted.date).days)
    print(", ".join(f"{count} {what}" for what, count in counts.items()))
    print(f"{len(days_later)} later than quoted, by these days: {sorted(days_later)}")


if __name__ == "__main__":
    main()
