"""The OpenAPI document. A route that serves every table, job or method is also spelt out for each of them."""

import copy
from dataclasses import dataclass
from typing import Any, get_type_hints

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi

from domain.errors import Fault
from domain.events import event_types
from domain.fields import Kind
from domain.selection import COMPARED_AS, MAX_PAGE_ROWS
from domain.tables import Table, input_tables, result_tables
from engine.methods import all_methods
from plenish.api.jobs import offered_jobs
from plenish.api.routing import ANSWER_TYPES
from plenish.api.schemas import Schema, Schemas

_ABOUT = "Events in, plans out. Every route but /healthz needs a token, and every change the planner role."
_ORDERED = (Kind.DECIMAL, Kind.NUMBER, Kind.WHOLE, Kind.DATE, Kind.MONTH, Kind.TIME)


@dataclass(frozen=True)
class Refusal:
    """The `column` of each fault names a field."""

    error: str
    faults: list[Fault]


def api_document(app: FastAPI) -> Schema:
    document = get_openapi(title=app.title, version=app.version, description=_ABOUT, routes=app.routes)
    components, paths = document["components"], document["paths"]
    for unused in ("HTTPValidationError", "ValidationError"):
        components["schemas"].pop(unused, None)
    schemas = Schemas(components["schemas"])
    refused = {"description": "Refused.", "content": _json(schemas.of_answer(Refusal))}
    for operation in (operation for path in paths.values() for operation in path.values()):
        answer = ANSWER_TYPES.get(operation["operationId"])
        content = _json(schemas.of_answer(answer)) if answer else {"text/plain": {"schema": {"type": "string"}}}
        operation["responses"] = {"200": {"description": "Done.", "content": content}, "4XX": refused, "503": refused}
    _describe_events(paths, schemas)
    _describe_tables(paths, schemas)
    _describe_jobs(paths, schemas)
    _describe_methods(paths, schemas)
    alive = {"200": {"description": "The database answers.", "content": _json({"type": "object"})}, "503": refused}
    paths["/healthz"] = {"get": {"tags": ["operations"], "operationId": "health", "security": [], "responses": alive}}
    components["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
    return document | {"security": [{"token": []}]}


def _describe_events(paths: Schema, schemas: Schemas) -> None:
    event = {"oneOf": [schemas.of_event(model) for model in event_types().values()]}
    _takes(paths["/api/events"]["post"], {"anyOf": [event, _array(event)]})
    _reads(paths["/api/events"]["get"], result_tables()["events"], schemas)
    entries = _array(schemas.of_stored_row(result_tables()["outbox"]))
    schemas.known["OutboxPage"]["properties"]["entries"] = entries


def _describe_tables(paths: Schema, schemas: Schemas) -> None:
    general, bodies = paths["/api/tables/{table}"], {}
    for name, table in (input_tables() | result_tables()).items():
        own = paths[f"/api/tables/{name}"] = {"get": _spelt_out(general["get"], "read", name, table.description)}
        _reads(own["get"], table, schemas)
        if name in input_tables():
            bodies[name] = _array(schemas.of_sent_row(table))
            for method, verb in (("post", "write"), ("put", "replace")):
                own[method] = _takes(_spelt_out(general[method], verb, name, table.description), bodies[name])
            own["delete"] = _deletes(_spelt_out(general["delete"], "delete", name, table.description), table, schemas)
    _takes(paths["/api/import"]["post"], {"type": "object", "properties": bodies, "additionalProperties": False})


def _describe_jobs(paths: Schema, schemas: Schemas) -> None:
    general = paths["/api/jobs/{job}"]["post"]
    general["responses"]["202"] = general["responses"]["200"] | {"description": "Handed to the workers."}
    for name, job in offered_jobs().items():
        arguments = schemas.of_request(job._arguments, f"{name}_arguments")
        paths[f"/api/jobs/{name}"] = {"post": _takes(_spelt_out(general, "run", name, job.summary), arguments)}


def _describe_methods(paths: Schema, schemas: Schemas) -> None:
    for name, method in all_methods().items():
        operation = _spelt_out(paths["/api/calc/{method}"]["post"], "calc", name, "")
        operation |= {"summary": method.summary, "description": method.description}
        result = schemas.of_answer(get_type_hints(method.function)["return"])
        operation["responses"]["200"]["content"] = _json(result)
        paths[f"/api/calc/{name}"] = {"post": _takes(operation, schemas.adopt(method.input_schema, f"{name}_inputs"))}


def _spelt_out(general: Schema, verb: str, name: str, about: str) -> Schema:
    return copy.deepcopy(general) | {
        "operationId": f"{verb}_{name}_{general['tags'][0].removesuffix('s')}".removesuffix("_calc"),
        "summary": f"{verb.capitalize()} {name}",
        "description": f"{about} {general['description']}",
        "parameters": [parameter for parameter in general["parameters"] if parameter["in"] != "path"],
    }


def _takes(operation: Schema, body: Schema) -> Schema:
    operation["requestBody"]["content"] = _json(body)
    return operation


def _reads(operation: Schema, table: Table, schemas: Schemas) -> None:
    parameters: dict[str, Schema] = {}
    for name, column in table.columns.items():
        value = {"enum": list(column.choices)} if column.choices else schemas.of_answer(COMPARED_AS[column.kind])
        parameters[name] = _array(value)
        if column.kind in _ORDERED:
            parameters |= {f"{name}.min": value, f"{name}.max": value}
    parameters |= {
        "sort": {"enum": [f"{sign}{name}" for name in table.columns for sign in ("", "-")]},
        "offset": {"type": "integer", "minimum": 0, "default": 0},
        "limit": {"type": "integer", "minimum": 1, "maximum": MAX_PAGE_ROWS, "default": 1000},
    }
    operation["parameters"] = [{"name": name, "in": "query", "schema": schema} for name, schema in parameters.items()]
    page = schemas.known["RowPage"]
    rows = {"rows": _array(schemas.of_stored_row(table))}
    operation["responses"]["200"]["content"] = _json(page | {"properties": page["properties"] | rows})


def _deletes(operation: Schema, table: Table, schemas: Schemas) -> Schema:
    key = {name: schemas.of_answer(COMPARED_AS[table.columns[name].kind]) for name in table.key}
    parameters = key | {"dry_run": {"type": "boolean", "default": False}}
    operation["parameters"] = [{"name": name, "in": "query", "schema": schema} for name, schema in parameters.items()]
    return _takes(operation, _array({"type": "object", "properties": key, "additionalProperties": False}))


def _array(entry: Schema) -> Schema:
    return {"type": "array", "items": entry}


def _json(schema: Any) -> Schema:
    return {"application/json": {"schema": schema}}
