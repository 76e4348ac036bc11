"""The table of figures, each held against its target."""

import os
import platform
import sqlite3
from dataclasses import dataclass
from pathlib import Path

from benchmarks.units import Spent

HEADER = "| work | wall | CPU | units | peak memory | target | met |\n|---|--:|--:|--:|--:|---|---|"
_GIB = 2**30


@dataclass(frozen=True)
class Figure:
    """One measurement. `units`, `seconds` and `gib` are the most that it may take."""

    work: str
    spent: Spent
    units: float | None = None
    seconds: float | None = None
    gib: float | None = None
    aim: str | None = None
    """What `seconds` stands for, where it is derived."""

    def row(self, *, judged: bool) -> str:
        spent, met = self.spent, {}
        if self.units and spent.units:
            met[f"{self.units:g} unit{'s' * (self.units > 1)}"] = spent.units <= self.units
        if self.seconds:
            met[self.aim or duration(self.seconds)] = spent.seconds <= self.seconds
        if self.gib and spent.peak_bytes:
            met[f"{self.gib:g} GiB"] = spent.peak_bytes <= self.gib * _GIB
        verdict = ", ".join("yes" if holds else "**no**" for holds in met.values())
        cells = [
            self.work,
            duration(spent.seconds),
            duration(spent.cpu_seconds) if spent.cpu_seconds else "",
            f"{spent.units:.2f}" if spent.units else "",
            f"{spent.peak_bytes / _GIB:.2f} GiB" if spent.peak_bytes else "",
            *((", ".join(met), verdict) if judged else ("", "")),
        ]
        return f"| {' | '.join(cells)} |"


def duration(seconds: float) -> str:
    return f"{1000 * seconds:.0f} ms" if seconds < 1 else f"{seconds:.{2 if seconds < 10 else 1}f} s"


def machine() -> str:
    described = Path("/proc/cpuinfo").read_text().splitlines() if Path("/proc/cpuinfo").exists() else []
    models = (line.partition(":")[2].strip() for line in described if line.startswith("model name"))
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / _GIB
    return (
        f"{os.cpu_count()} cores of {next(models, platform.machine())}, {memory:.0f} GiB, {platform.system()}, "
        f"Python {platform.python_version()}, SQLite {sqlite3.sqlite_version}"
    )
