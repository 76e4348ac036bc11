"""Everything that programs are written against. `python -m scripts.surface` records it for later releases to honour."""

import inspect
import pkgutil
import re
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any, get_args

import typer.main

from domain.discovery import import_modules
from domain.events import event_types
from domain.settings import known_settings
from domain.tables import describe_columns, input_tables, result_tables
from plenish import Planner
from plenish.web import create_app
from workers.jobs import known_jobs

RECORD = Path(__file__).parents[1] / "tests" / "promises" / "surface.txt"


def commands() -> dict[str, Any]:
    """Every command and group by its full name, in the order of the help page."""
    from plenish.cli.app import app

    def walk(name: str, command: Any) -> Iterator[tuple[str, Any]]:
        yield name, command
        for child in command.list_commands(None) if hasattr(command, "commands") else ():
            yield from walk(f"{name} {child}", command.get_command(None, child))

    import_modules("plenish.cli.commands")
    return dict(walk("plenish", typer.main.get_command(app)))


@cache
def api_document() -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder, Planner(Path(folder, "empty.db"), broker="") as planner:
        return create_app(planner).openapi()


def api_operations() -> dict[str, dict[str, Any]]:
    """The OpenAPI description of each route, by method and path."""
    paths = api_document()["paths"]
    general = [path.partition("{")[0] for path in paths if "{" in path]
    # Each table, job and method also has a path of its own, which the general one stands for.
    kept = (path for path in paths if "{" in path or not path.startswith(tuple(general)))
    return {f"{verb.upper()} {path}": about for path in kept for verb, about in paths[path].items()}


def public_objects() -> dict[str, Any]:
    """What stands in an `__all__`, by dotted name."""
    return {f"{m.__name__}.{name}": getattr(m, name) for m in _modules() for name in getattr(m, "__all__", ())}


@cache
def _modules() -> list[ModuleType]:
    roots = [import_module(name) for name in ("plenish", "workers", "persistence", "engine", "domain")]
    below = (found.name for root in roots for found in pkgutil.walk_packages(root.__path__, f"{root.__name__}."))
    return roots + [import_module(name) for name in below if not name.endswith("__main__")]


def _result_of(function: Any) -> Any:
    """A result that is imported only for type checking is named in quotes."""
    result = inspect.signature(function).return_annotation
    if isinstance(result, str):
        imported = re.search(
            rf"from (\S+) import [^\n]*\b{re.escape(result)}\b", inspect.getsource(sys.modules[function.__module__])
        )
        return imported and getattr(import_module(imported[1]), result)
    return result


def public_members(owner: type) -> dict[str, Any]:
    own = [base for base in reversed(owner.__mro__) if base.__module__.startswith("plenish")]
    return {name: member for base in own for name, member in vars(base).items() if not name.startswith("_")}


def surface() -> dict[str, list[str]]:
    """Each public thing with its parts. A part that begins with `needs` lists what a caller must supply."""
    found: dict[str, list[str]] = {}
    for name, thing in public_objects().items():
        found[f"python {name}"] = _parts_of(thing)
        if inspect.isclass(thing) and not is_dataclass(thing):
            found |= {f"python {name}.{each}": _parts_of(member) for each, member in public_members(thing).items()}
    for name, command in commands().items():
        arguments = [p for p in command.params if p.param_type_name == "argument"]
        options = [flag for p in command.params if p not in arguments for flag in (*p.opts, *p.secondary_opts)]
        needed = _needs([p.opts[0] for p in command.params if p.required])
        found[f"command {name}"] = [*(f"{place}:{p.name}" for place, p in enumerate(arguments)), *options, needed]
    for route, about in api_operations().items():
        found[f"route {route}"] = [parameter["name"] for parameter in about.get("parameters", ())]
    found |= {f"task plenish.{name}": job.parameters for name, job in known_jobs().items()}
    for name, event in event_types().items():
        columns = describe_columns(event)
        found[f"event {name}"] = [*columns, _needs([each for each, column in columns.items() if column.required])]
    for name, table in input_tables().items():
        choices = [f"{c.name}={choice}" for c in table.columns.values() for choice in c.choices]
        needed = _needs([c.name for c in table.columns.values() if c.required])
        found[f"table {name}"] = [*table.accepted, *choices, needed]
    for name, table in result_tables().items():
        found[f"result {name}"] = [f"{place}:{column}" for place, column in enumerate(table.columns)]
    return found | {"settings": list(known_settings())}


def _parts_of(thing: Any) -> list[str]:
    if inspect.isclass(thing) and is_dataclass(thing):
        return [field.name for field in fields(thing)]
    if not (inspect.isfunction(thing) or thing is Planner):
        return []
    parts: list[str] = []
    signature, needed = inspect.signature(thing), []
    for place, parameter in enumerate(p for p in signature.parameters.values() if p.name != "self"):
        if parameter.kind is parameter.VAR_KEYWORD:
            unpacked = get_args(parameter.annotation)
            parts += getattr(unpacked[0], "__annotations__", ()) if unpacked else ["**"]
            continue
        parts.append(parameter.name if parameter.kind is parameter.KEYWORD_ONLY else f"{place}:{parameter.name}")
        if parameter.default is parameter.empty and parameter.kind is not parameter.VAR_POSITIONAL:
            needed.append(parameter.name)
    result = _result_of(thing)
    return [
        *parts,
        _needs(needed),
        *(f"gives:{field.name}" for field in (fields(result) if is_dataclass(result) else ())),
    ]


def _needs(names: list[str]) -> str:
    return f"needs:{','.join(sorted(names))}"


def recorded() -> dict[str, list[str]]:
    entries = (line.partition(" |") for line in RECORD.read_text().splitlines())
    return {name: parts.split() for name, _, parts in entries}


def broken_promises(promised: dict[str, list[str]], offered: dict[str, list[str]]) -> list[str]:
    """What a program written against `promised` would miss in `offered`."""

    def needed(parts: list[str]) -> set[str]:
        return {name for part in parts if part.startswith("needs:") for name in part[6:].split(",") if name}

    broken = [f"{name} is gone" for name in promised if name not in offered]
    for name in promised.keys() & offered.keys():
        kept = [part for part in promised[name] if not part.startswith("needs:")]
        broken += [f"{name} has lost {part}" for part in kept if part not in offered[name]]
        broken += [f"{name} now needs {part}" for part in needed(offered[name]) - needed(promised[name])]
    return sorted(broken)


if __name__ == "__main__":
    from scripts import shapes

    current, shaped = surface(), shapes.shapes()
    if broken := broken_promises(recorded(), current) + shapes.broken_shapes(shapes.recorded(), shaped):
        raise SystemExit("\n".join(["Not recorded, because earlier promises would be broken:", *broken]))
    RECORD.write_text("".join(f"{' '.join([name, '|', *parts])}\n" for name, parts in sorted(current.items())))
    shapes.record(shaped)
