"""The type and the default of every field that a program sends or reads, however deep it lies.

A field is named by its path, such as `route POST /api/promise gives limit.path[]`, so a class may be renamed or moved.
"""

import ast
import inspect
import json
import sys
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, is_dataclass
from functools import cache
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, Unpack, get_args, get_origin, get_type_hints, is_typeddict

from pydantic import BaseModel

from domain.settings import known_settings
from domain.tables import input_tables, result_tables
from engine.methods import all_methods
from scripts.surface import api_document, commands, public_members, public_objects
from workers.jobs import known_jobs

RECORD = Path(__file__).parents[1] / "tests" / "promises" / "shapes.txt"
NEEDED = "(needed)"


@dataclass(frozen=True)
class Shape:
    types: frozenset[str]
    """A choice stands here as `=` and its value."""
    default: str = ""


Found = Iterator[tuple[str, Iterable[str], str]]


def shapes() -> dict[str, Shape]:
    merged: dict[str, Shape] = {}
    for path, types, default in (*_http(), *_python(), *_commands(), *_tables()):
        known = merged.get(path, Shape(frozenset()))
        merged[path] = Shape(known.types | set(types), known.default or default)
    return merged


def broken_shapes(promised: Mapping[str, Shape], offered: Mapping[str, Shape]) -> list[str]:
    """An input may come to take more types, and a result may gain choices and fields."""
    broken = [f"{path} is gone" for path in promised if path not in offered]
    for path, now in offered.items():
        if (was := promised.get(path)) is None:
            owner = path.rpartition(".")[0] if "." in path.rpartition(" ")[2] else path.rpartition(" ")[0]
            broken += [f"{path} is new, and needed"] * (now.default == NEEDED and owner in promised)
            continue
        gained = {kind for kind in now.types - was.types if " gives" in path and not kind.startswith("=")}
        if was.types - now.types or gained:
            broken.append(f"{path} was {' or '.join(sorted(was.types))}, and is {' or '.join(sorted(now.types))}")
        if was.default not in (now.default, NEEDED):
            broken.append(f"{path} had the default {was.default or 'None'}, and has {now.default or 'None'}")
    return sorted(broken)


def recorded() -> dict[str, Shape]:
    entries = (line.split(" | ") for line in RECORD.read_text(encoding="utf-8").splitlines())
    return {path: Shape(frozenset(types.split(", ")), *default) for path, types, *default in entries}


def record(found: Mapping[str, Shape]) -> None:
    entries = ((path, ", ".join(sorted(shape.types)), shape.default) for path, shape in sorted(found.items()))
    RECORD.write_text("".join(" | ".join(filter(None, entry)) + "\n" for entry in entries), encoding="utf-8")


def _written(default: object) -> str:
    return "" if default is None else json.dumps(default, default=str, ensure_ascii=False)


def _http() -> Found:
    """Each method, job and table has a path of its own. A table's rows and filters follow from its columns."""
    document = api_document()

    def walk(path: str, schema: dict[str, Any], default: str, seen: tuple[str, ...] = ()) -> Found:
        if (name := schema.get("$ref", "").rpartition("/")[2]) and name not in seen:
            yield from walk(path, document["components"]["schemas"][name], default, (*seen, name))
        for alternative in (*schema.get("anyOf", ()), *schema.get("oneOf", ())):
            yield from walk(path, alternative, default, seen)
        if choices := schema.get("enum") or [schema[key] for key in ("const",) if key in schema]:
            yield path, [f"={choice}" for choice in choices], default
        elif kinds := schema.get("type"):
            yield path, [kinds] if isinstance(kinds, str) else kinds, default
        inner = "." if " gives " in path or " takes " in path else " "
        for field, part in schema.get("properties", {}).items():
            own = NEEDED if field in schema.get("required", ()) else _written(part.get("default"))
            yield from walk(f"{path}{inner}{field}", part, own * (" takes" in path), seen)
        for part in (schema.get("items"), schema.get("additionalProperties"), *schema.get("prefixItems", ())):
            if isinstance(part, dict):
                yield from walk(f"{path}{inner.strip('.')}[]", part, "", seen)

    for path, operations in document["paths"].items():
        for verb, operation in operations.items() if "{" in path or not path.startswith("/api/tables/") else ():
            route = f"route {verb.upper()} {path}"
            for given in operation.get("parameters", ()):
                default = NEEDED if given.get("required") else _written(given["schema"].get("default"))
                yield from walk(f"{route} takes ?{given['name']}", given["schema"], default)
            for way, message in (("takes", operation.get("requestBody", {})), ("gives", operation["responses"]["200"])):
                for content in message.get("content", {}).values():
                    yield from walk(f"{route} {way}", content.get("schema", {}), "")


def _python() -> Found:
    """The methods of `calc` are left to their routes, which derive from the same annotations."""
    methods = set(all_methods())
    functions = {f"task plenish.{name}": job.function for name, job in known_jobs().items()}
    for name, thing in public_objects().items():
        if inspect.isclass(thing) and not _has_fields(thing):
            functions |= {f"python {name}.{each}": member for each, member in public_members(thing).items()}
            functions[f"python {name}"] = thing.__init__
        elif name.rpartition(".")[2] not in methods:
            functions[f"python {name}"] = thing
    for name, function in functions.items():
        if _has_fields(function):
            yield from _typed(f"{name} gives", function, "")
        elif inspect.isfunction(function := getattr(function, "fget", function)):
            hints = get_type_hints(function, _names_of(inspect.unwrap(function).__module__))
            for given in inspect.signature(function).parameters.values():
                is_needed = given.default is given.empty and given.kind not in (given.VAR_KEYWORD, given.VAR_POSITIONAL)
                default = NEEDED if is_needed else "" if given.default is given.empty else _written(given.default)
                if given.name in hints and not (name.startswith("task") and given.name in ("database", "today")):
                    yield from _typed(f"{name} takes {given.name}", hints[given.name], default)
            if not name.startswith("task"):  # a task gives JSON, as its route does
                yield from _typed(f"{name} gives", hints.get("return", Any), "")


def _typed(path: str, hint: Any, default: str, seen: tuple[type, ...] = ()) -> Found:
    origin, parts, inner = get_origin(hint), get_args(hint), "." if " gives " in path or " takes " in path else " "
    if origin in (Union, UnionType, Annotated, Unpack):
        for part in parts[:1] if origin is Annotated else parts:
            yield from _typed(path, part, default, seen)
    elif origin is Literal:
        yield path, [f"={choice}" for choice in parts], default
    elif _has_fields(hint):
        yield path, ["object"], default
        for name, part in _fields_of(hint).items() if hint not in seen else ():
            yield from _typed(f"{path}{inner}{name}", part, "", (*seen, hint))
    else:
        yield path, ["null" if hint is NoneType else getattr(origin or hint, "__name__", str(hint))], default
        for part in parts if origin is not type and getattr(origin, "__name__", "") != "Callable" else ():
            if part is not Ellipsis:
                yield from _typed(f"{path}{inner.strip('.')}[]", part, "", seen)


def _has_fields(kind: Any) -> bool:
    return inspect.isclass(kind) and (is_dataclass(kind) or is_typeddict(kind) or issubclass(kind, BaseModel))


def _fields_of(kind: Any) -> dict[str, Any]:
    if issubclass(kind, BaseModel):
        return {name: field.annotation for name, field in kind.model_fields.items()}
    names = _names_of(kind.__module__)
    hints = get_type_hints(kind, localns=names)
    for name, member in vars(kind).items():
        if isinstance(member, property):
            hints[name] = get_type_hints(member.fget, names).get("return", Any)
    return {name: hint for name, hint in hints.items() if not name.startswith("_")}


@cache
def _names_of(module: str) -> dict[str, Any]:
    """With those that it imports only for type checking."""
    names = dict(vars(sys.modules[module]))
    for node in ast.parse(inspect.getsource(sys.modules[module])).body:
        if isinstance(node, ast.ImportFrom) and (node.module or "").startswith(
            ("plenish.planner.", "plenish.files.options")
        ):
            names = _names_of(node.module) | names  # an alias that it imports may name types in quotes
        if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
            exec(compile(ast.Module(node.body, []), module, "exec"), names)
    return names


def _commands() -> Found:
    for name, command in commands().items():
        for given in command.params:
            default = NEEDED if given.required else _written(given.default)
            yield from _typed(f"command {name} takes {given.opts[0]}", given.type_descriptor.annotation, default)


def _tables() -> Found:
    described = {f"table {name} takes": table.accepted for name, table in input_tables().items()}
    described |= {f"result {name} gives": table.columns for name, table in result_tables().items()}
    for owner, columns in (described | {"settings takes": known_settings()}).items():
        for name, column in columns.items():
            default = NEEDED if column.required else _written(column.default)
            types = [f"={choice}" for choice in column.choices] or [column.kind.name.lower()]
            yield f"{owner} {name}", types, default * ("takes" in owner)
