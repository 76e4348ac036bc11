"""The tables of the demo company, by topic."""

from collections.abc import Callable
from datetime import date
from io import StringIO

import pandas as pd

Part = Callable[[date], dict[str, pd.DataFrame]]
PARTS: list[Part] = []


def demo_part(part: Part) -> Part:
    """Adds a function's tables to the demo company. Each module here has one."""
    PARTS.append(part)
    return part


def table(text: str) -> pd.DataFrame:
    """A table typed as CSV, with spaces to line it up."""
    return pd.read_csv(StringIO(text.strip()), dtype=str, skipinitialspace=True, keep_default_na=False)
