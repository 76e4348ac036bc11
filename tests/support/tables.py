"""Short ways to give tables to a planner and to read its answers."""

import csv
import io
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import pandas as pd

from plenish.cli.main import main

TODAY = date(2027, 3, 1)  # a Monday


def frames(**tables):
    """Tables typed as CSV, with spaces or line breaks between the rows: stock="item,quantity A,5 B,7"."""
    return {
        name: pd.read_csv(io.StringIO("\n".join(text.split())), dtype=str, keep_default_na=False)
        for name, text in tables.items()
    }


def write_files(folder, **tables):
    Path(folder).mkdir(exist_ok=True)
    for name, text in tables.items():
        Path(folder, f"{name}.csv").write_text("\n".join(text.split() if isinstance(text, str) else text) + "\n")
    return str(folder)


def exported(planner, table, **filters):
    text = io.StringIO()
    planner.export(table, text, **filters)
    return list(csv.DictReader(io.StringIO(text.getvalue())))


def lines(planner, table, columns, **wanted):
    """The named columns of each row whose other columns are as wanted: ["A,5", "B,7"]."""
    rows = [row for row in exported(planner, table) if wanted.items() <= row.items()]
    return [",".join(row[name] for name in columns.split(",")) for row in rows]


@dataclass
class Outcome:
    status: int
    out: str
    err: str


def run_command(capsys, monkeypatch, arguments, stdin, today):
    monkeypatch.setenv("PLENISH_TODAY", str(today))
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin.encode()), "utf-8"))
    status = 0
    try:
        main([str(argument) for argument in arguments])
    except SystemExit as stop:
        status = stop.code or 0
    return Outcome(status, *capsys.readouterr())


def rows(frame, columns):
    return frame[columns.split(",")].to_numpy().tolist()
