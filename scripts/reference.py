"""Writes docs/reference from the code: `python -m scripts.reference`."""

import inspect
import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

from domain.events import Event, event_types
from domain.settings import known_settings
from domain.tables import Column, describe_columns, input_tables, result_tables
from engine.methods import all_methods
from plenish import Planner
from plenish.files.templates import need_of
from scripts.surface import api_operations, commands, public_members
from workers.jobs import known_jobs

FOLDER = Path(__file__).parents[1] / "docs" / "reference"


def pages() -> dict[str, str]:
    """The text of each page, by file name."""
    writers = {
        "tables": ("Input tables and settings", _tables),
        "results": ("Result tables", _results),
        "events": ("Event types", _events),
        "commands": ("Commands", _commands),
        "methods": ("Methods", _methods),
        "programs": ("Python, HTTP and Celery", _programs),
    }
    notice = "<!-- Written by `python -m scripts.reference`. Change the code, not this page. -->"
    return {
        f"{name}.md": "\n\n".join([notice, f"# {title}", *write()]) + "\n" for name, (title, write) in writers.items()
    }


def _tables() -> Iterator[str]:
    yield "One CSV file or sheet per table. Every table is optional. `location` may be left out if there is only one."
    for table in input_tables().values():
        yield from (f"## {table.name}", table.description, _columns("column", table.accepted.values()))
        if table.name == "settings":
            yield _columns("name", known_settings().values())


def _results() -> Iterator[str]:
    yield "Read any of them with `plenish export NAME`, `Planner.table(NAME)` or the HTTP API."
    for table in result_tables().values():
        rows = ((f"`{c.name}`", _values(c), c.description) for c in table.columns.values())
        yield from (f"## {table.name}", table.description, _table(["column", "values", "meaning"], rows))


def _events() -> Iterator[str]:
    common = describe_columns(Event)
    yield from ("Every event has a `type` and these fields:", _columns("field", common.values()))
    for name, event in event_types().items():
        own = [column for column in describe_columns(event).values() if column.name not in common]
        yield from (f"## {name}", _one_line(inspect.getdoc(event)), _columns("field", own))


def _commands() -> Iterator[str]:
    for name, command in commands().items():
        yield from (f"## {name}", inspect.cleandoc(command.help or ""))
        if command.epilog:
            yield f"`{command.epilog.removeprefix('Example: ')}`"
        if rows := [(_typed_as(p), getattr(p, "help", None) or "") for p in command.params if "--json" not in p.opts]:
            yield _table(["takes", "meaning"], rows)


def _typed_as(parameter: Any) -> str:
    if parameter.param_type_name == "argument":
        return f"`{parameter.name.upper()}`" if parameter.required else f"`[{parameter.name.upper()}]`"
    return " ".join(f"`{flag}`" for flag in (*parameter.opts, *parameter.secondary_opts))


def _methods() -> Iterator[str]:
    yield (
        "`plenish calc METHOD --help` explains a method's inputs and outputs, and `plenish calc METHOD inputs.json` "
        "works it. In Python, call `plenish.methods.calculate(METHOD, inputs)`, or import the function from the "
        "package named in its heading. The last column is the [limit](../limits.md#methods) on the size of its inputs."
    )
    for topic, methods in groupby(all_methods().values(), lambda method: method.topic):
        rows = ((f"`{m.name}`", m.summary, m.limit) for m in methods)
        yield from (f"## engine.{topic}", _table(["method", "gives", "limit"], rows))


def _programs() -> Iterator[str]:
    yield from ("## plenish.Planner", f"`Planner({_arguments(Planner)})`", inspect.getdoc(Planner.__init__) or "")
    members = {
        f"{name}({_arguments(member)})" if inspect.isfunction(member) else name: _one_line(inspect.getdoc(member))
        for name, member in sorted(public_members(Planner).items())
    }
    yield _table(["member", "does"], ((f"`{call}`", about) for call, about in members.items()))
    routes = ((f"`{route}`", _one_line(about.get("description"))) for route, about in api_operations().items())
    yield from ("## HTTP routes", _table(["route", "does"], routes))
    tasks = ((f"`plenish.{name}`", ", ".join(job.parameters), job.summary) for name, job in known_jobs().items())
    yield from ("## Celery tasks", _table(["task", "arguments", "does"], tasks))


def _arguments(function: Any) -> str:
    signature = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in signature.parameters.values() if p.name != "self"]
    return str(inspect.Signature(bare))[1:-1]


def _columns(heading: str, columns: Iterable[Column]) -> str:
    rows = ((f"`{c.name}`", need_of(c), _values(c), c.description) for c in columns)
    return _table([heading, "need", "values", "meaning"], rows)


def _values(column: Column) -> str:
    return ", ".join(column.choices) or (f"a code in {column.refers_to}" if column.refers_to else column.kind.value)


def _one_line(text: str | None) -> str:
    return " ".join((text or "").split())


def _table(headers: list[str], rows: Iterable[Iterable[str]]) -> str:
    lines = [headers, ["---"] * len(headers), *([re.sub(r"\|", r"\\|", cell) for cell in row] for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for file, text in pages().items():
        (FOLDER / file).write_text(text, encoding="utf-8")
