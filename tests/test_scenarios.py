"""Small companies with known answers (model-computed, or published examples), run through the command line."""

import csv
import io
import json
import shutil
from collections import Counter
from decimal import Decimal
from pathlib import Path

import pytest

from tests.support.tables import write_files

FILES = sorted(Path(__file__).parent.glob("cases/scenarios/*.json"))
CASES = [case for file in FILES for case in json.loads(file.read_text())]


def quantities(rows, columns):
    summed = Counter()
    for row in rows:
        summed[tuple(row[name] for name in columns if name != "quantity")] += (
            Decimal(row["quantity"]) if "quantity" in columns else 1
        )
    return {key: quantity for key, quantity in summed.items() if quantity}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_scenario(case, cli, migrated_file):
    shutil.copy(migrated_file, "plenish.db")
    outcome = cli("plan", write_files("in", **case["tables"]), today=case["today"])
    if "refused" in case:
        assert outcome.status == 1
        assert [word for word in case["refused"] if word not in outcome.err] == []
        return
    for step in case.get("then", []):
        assert outcome.status == 0, outcome.err
        events = "\n".join(json.dumps(event) for event in step.get("post", []))
        outcome = cli(*step.get("run", ["post", "-"]), stdin=events, today=case["today"])
    assert outcome.status == 0, outcome.err
    if "prints" in case:
        assert case["prints"].items() <= json.loads(outcome.out).items()
    for table, expected in case.get("expect", {}).items():
        rows = csv.DictReader(io.StringIO(cli("export", table, today=case["today"]).out))
        rows = [row for row in rows if table != "exceptions" or row["code"] in case["codes"]]
        columns = expected[0].split(",")
        assert quantities(rows, columns) == quantities(csv.DictReader(expected), columns)
    for bound in case.get("bounds", []):
        rows = csv.DictReader(io.StringIO(cli("export", bound["table"], today=case["today"]).out))
        total = sum(Decimal(row["quantity"]) for row in rows if bound["where"].items() <= row.items())
        assert bound["least"] <= total <= bound["most"]
