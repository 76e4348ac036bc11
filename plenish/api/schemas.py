"""Gathers the JSON Schemas of tables, events and methods as the components of one document."""

from decimal import Decimal
from typing import Any

from pydantic import ConfigDict, TypeAdapter
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue

from domain.events import Event
from domain.fields import Kind
from domain.tables import Table
from plenish.files.headers import must_be_given

Schema = dict[str, Any]
_COMPONENTS, _LOCAL = "#/components/schemas/", "#/$defs/"
_MONTH = {"type": "string", "pattern": r"^\d{4}-\d{2}$"}


class _AsWritten(GenerateJsonSchema):
    """Decimals are written as numbers, and arrays of any make as lists."""

    def decimal_schema(self, schema: Any) -> JsonSchemaValue:
        return {"type": "number"}

    def encode_default(self, dft: Any) -> Any:
        return float(dft) if isinstance(dft, Decimal) else super().encode_default(dft)

    def handle_invalid_for_json_schema(self, schema: Any, error_info: str) -> JsonSchemaValue:
        return {}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


class Schemas:
    def __init__(self, known: dict[str, Schema]) -> None:
        self.known = known

    def of_answer(self, declared: Any) -> Schema:
        adapter = TypeAdapter(tuple[declared], config=ConfigDict(arbitrary_types_allowed=True))
        wrapped = adapter.json_schema(mode="serialization", schema_generator=_AsWritten)
        return self.adopt(wrapped)["prefixItems"][0]

    def of_request(self, declared: Any, name: str) -> Schema:
        return self.adopt(TypeAdapter(declared).json_schema(), name)

    def of_event(self, model: type[Event]) -> Schema:
        schema = TypeAdapter(model).json_schema()
        schema["properties"] = {"type": {"const": model.type}, **schema["properties"]}
        return self.adopt(schema | {"required": ["type", *schema["required"]]}, f"{model.type}_event")

    def of_sent_row(self, table: Table) -> Schema:
        required = [name for name, column in table.columns.items() if must_be_given(column)]
        schema = TypeAdapter(table.row).json_schema() | {"required": required}
        if details := getattr(table.row, "details", None):
            schema["properties"] |= TypeAdapter(details).json_schema()["properties"]
        return self.adopt(schema, f"{table.name}_input")

    def of_stored_row(self, table: Table) -> Schema:
        schema = TypeAdapter(table.row).json_schema(mode="serialization", schema_generator=_AsWritten)
        for name, column in table.columns.items():
            if column.kind == Kind.MONTH:
                is_optional = "anyOf" in schema["properties"][name]
                schema["properties"][name] = {"anyOf": [_MONTH, {"type": "null"}]} if is_optional else _MONTH
        return self.adopt(schema | {"required": list(table.columns)}, f"{table.name}_row")

    def adopt(self, schema: Schema, name: str | None = None) -> Schema:
        """Moves the schema's definitions among the components. With a `name` it goes there too, and is referred to."""
        definitions = schema.get("$defs", {})
        # Two topics may each have a class of one name. All are then numbered, as each may refer to the other.
        suffix, number = "", 1
        while any(self._clashes(own + suffix, _moved(part, suffix)) for own, part in definitions.items()):
            number += 1
            suffix = str(number)
        self.known |= {own + suffix: _moved(part, suffix) for own, part in definitions.items()}
        adopted = _moved({key: value for key, value in schema.items() if key != "$defs"}, suffix)
        if name is None:
            return adopted
        self.known[name] = adopted | {"title": name}
        return {"$ref": _COMPONENTS + name}

    def _clashes(self, name: str, schema: Schema) -> bool:
        return self.known.get(name, schema) != schema


def _moved(part: Any, suffix: str) -> Any:
    if isinstance(part, dict):
        return {key: _moved(value, suffix) for key, value in part.items()}
    if isinstance(part, list):
        return [_moved(value, suffix) for value in part]
    if isinstance(part, str) and part.startswith(_LOCAL):
        return _COMPONENTS + part.removeprefix(_LOCAL) + suffix
    return part
