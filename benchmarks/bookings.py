"""How often a quote is not the earliest date that the plan then keeps, in the random companies of the tests.

python -m benchmarks.bookings [--companies 100] [--finite]
"""

import argparse
import tempfile
from collections import Counter
from pathlib import Path

from plenish import Planner
from tests.schedule.test_bookings import ask_at_random, earlier_days_kept, expected, is_kept, random_case
from tests.support.companies import as_frames


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--companies", type=int, default=100)
    parser.add_argument("--finite", action="store_true")
    given, counts = parser.parse_args(), Counter[str]()
    for seed in range(given.companies):
        today, company, rng = random_case(seed, given.finite)
        with (
            tempfile.TemporaryDirectory() as folder,
            Planner(Path(folder, "plenish.db"), broker="", today=today) as planner,
        ):
            planner.plan(as_frames(company), finite=given.finite)
            for number in range(3):
                if not (quoted := planner.promise(**(asked := ask_at_random(company, rng)))).date:
                    continue
                counts["bookings"] += 1
                counts["not the earliest"] += bool(earlier_days_kept(planner, asked, quoted.date, f"T{number}"))
                before, booked = expected(planner), planner.promise(**asked, book=f"N{number}")
                counts["not as quoted"] += booked.date != quoted.date
                counts["not kept"] += not is_kept(planner, f"N{number}", booked.date, before)
                counts["with firm orders"] += "firm orders" in " ".join(booked.notes)
    print(", ".join(f"{count} {what}" for what, count in counts.items()))


if __name__ == "__main__":
    main()
