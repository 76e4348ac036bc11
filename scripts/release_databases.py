"""Keeps real databases of a release for later ones to open: `python -m scripts.release_databases FOLDER URL`.

Run it with the release's own code. URL names an empty PostgreSQL database.
"""

import gzip
import io
import json
import shutil
import sys
import tempfile
from pathlib import Path

import pandas as pd

from domain.tables import input_tables
from plenish import Planner
from scripts.sample_database import TODAY, fill

_RESULTS = ("ledger", "deliveries", "stock_counts", "planned_orders", "proposals")


def tables_of(planner: Planner) -> dict[str, str]:
    """What a user would export, as CSV."""
    texts = {name: io.StringIO() for name in (*input_tables(), *_RESULTS)}
    for name, text in texts.items():
        planner.export(name, text)
    return {name: text.getvalue() for name, text in texts.items()}


def build(planner: Planner) -> dict[str, dict[str, str]]:
    """A company, a scenario and a scenario of that. Returns the tables of each; the live company's name is empty."""
    fill(planner)
    exports = {"": tables_of(planner)}
    for name, base, days in (("slower", None, 30), ("slowest", "slower", 60)):
        planner.create_scenario(name, base=base)
        with planner.scenario(name) as scenario:
            scenario.plan({"skus": pd.DataFrame([{"item": "HELMET", "location": "NORTH", "lead_time_days": days}])})
            exports[name] = tables_of(scenario)
    return exports


if __name__ == "__main__":
    (folder := Path(sys.argv[1])).mkdir()
    with tempfile.TemporaryDirectory() as files:
        with Planner(Path(files, "plenish.db"), broker="", today=TODAY) as company:
            exported = {"sqlite": build(company)}
        shutil.make_archive(str(folder / "sqlite"), "xztar", files, owner="root", group="root")
    with Planner(sys.argv[2], broker="", today=TODAY) as company:
        exported["postgresql"] = build(company)
        company.backup(folder / "postgresql.dump")
    (folder / "exports.json.gz").write_bytes(gzip.compress(json.dumps(exported).encode()))
