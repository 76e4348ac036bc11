"""The HTTP API for people to read, drawn from its OpenAPI document. It loads nothing from elsewhere."""

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from fastapi import APIRouter, HTTPException, Request, Response

from plenish.web.rendering import render

router = APIRouter()
Schema = dict[str, Any]
_DEEPEST = 3


@dataclass(frozen=True)
class Field:
    name: str
    kind: str
    is_required: bool
    about: str


@router.get("/docs")
def docs(request: Request, operation: str = "") -> Response:
    document = request.app.openapi()
    routes = [
        described | {"method": method.upper(), "path": path}
        for path, methods in document["paths"].items()
        for method, described in methods.items()
    ]
    if not operation:
        topics = defaultdict(list)
        for route in routes:
            topics[route["tags"][0]].append(route)
        return render(request, "setup/docs.html", topics=topics, about=document["info"]["description"])
    if (route := next((route for route in routes if route["operationId"] == operation), None)) is None:
        raise HTTPException(404, f"The API has no operation '{operation}'.")
    schemas = _Schemas(document["components"]["schemas"])
    body, answer = (_content(part) for part in (route.get("requestBody", {}), route["responses"]["200"]))
    parameters = [
        Field(each["name"], schemas.kind(each["schema"]), each.get("required", False), _about(each["schema"]))
        for each in route.get("parameters", ())
    ]
    parts = {"Parameters": parameters, "Body": list(schemas.fields(body)), "Answer": list(schemas.fields(answer))}
    kinds = {"Body": body and schemas.kind(body), "Answer": answer and schemas.kind(answer)}
    return render(request, "setup/route.html", route=route, parts=parts, kinds=kinds)


class _Schemas:
    def __init__(self, known: dict[str, Schema]) -> None:
        self._known = known

    def kind(self, schema: Schema) -> str:
        if "$ref" in schema and "properties" in self._resolved(schema):
            return "object"
        schema = self._resolved(schema)
        if alternatives := schema.get("anyOf") or schema.get("oneOf"):
            return " or ".join(dict.fromkeys(map(self.kind, alternatives)))
        if "enum" in schema or "const" in schema:
            return " or ".join(map(json.dumps, schema.get("enum") or [schema["const"]]))
        if schema.get("type") == "array":
            return f"list of {self.kind(schema['items'])}" if schema.get("items") else "list"
        return str(schema.get("format") or schema.get("type", "any"))

    def fields(self, schema: Schema, prefix: str = "", depth: int = 0) -> Iterator[Field]:
        """Those within a field follow it, as `changes.table`. Alternatives, such as events, are named by their type."""
        schema, seen = self._resolved(schema), []
        for inner in (*schema.get("anyOf", ()), *schema.get("oneOf", ()), *filter(None, [schema.get("items")])):
            kind = self._resolved(inner).get("properties", {}).get("type", {}).get("const")
            found = list(self.fields(inner, f"{prefix}{kind}: " if kind else prefix, depth))
            yield from () if found in seen else found
            seen.append(found)
        for name, part in schema.get("properties", {}).items():
            yield Field(prefix + name, self.kind(part), name in schema.get("required", ()), _about(part))
            if depth < _DEEPEST:
                yield from self.fields(part, f"{prefix}{name}.", depth + 1)

    def _resolved(self, schema: Schema) -> Schema:
        return self._known[schema["$ref"].rpartition("/")[2]] if "$ref" in schema else schema


def _content(part: Schema) -> Schema:
    return part.get("content", {}).get("application/json", {}).get("schema", {})


def _about(schema: Schema) -> str:
    default = "" if schema.get("default") is None else f" Default: {json.dumps(schema['default'])}."
    return f"{schema.get('description', '')}{default}".strip()
