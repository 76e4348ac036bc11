"""What the user has said about each file, by options and in a mapping file."""

import tomllib
from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError

from domain.errors import PlenishError
from domain.fields import checked_by
from domain.validation import explain
from plenish.files.options import DateOrder, DecimalMark, ReadOptions
from plenish.files.shapes.splitting import read_template
from plenish.files.sheet import squeezed


def _check_encoding(name: str) -> None:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        raise ValueError(f"'{name}' is not a code page. Write, for example, cp1252, cp1251 or shift_jis") from None


def _as_list(value: object) -> object:
    return value if isinstance(value, list) else [value]


Texts = Annotated[list[str], BeforeValidator(_as_list)]


class _Entry(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True, coerce_numbers_to_str=True)


class Join(_Entry):
    """Another sheet of the import, whose columns are added to the rows that name its rows."""

    name: str = "*"
    sheet: str | None = None
    on: str
    """This sheet's header for what the two share."""
    to: str | None = None
    """The other's, if it differs."""


class Across(_Entry):
    """Columns that are values of one thing, such as a column for each warehouse."""

    after: Texts
    """They follow the last of these headers."""
    header_as: str
    cells_as: str


class Rule(_Entry):
    """How to read the files, or the sheets, of one name."""

    name: str = "*"
    sheet: str | None = None
    headers: list[Texts] = []
    """It fits only a sheet that has each of these; of a list within it, any one."""
    without: Texts = []
    """And none of these."""
    layout: str | None = None
    """What the export is called. Exports of one kind vary, so a step whose column is absent is then passed over."""
    skip: bool = False
    table: str | None = None
    decimal: DecimalMark | None = None
    dates: DateOrder | None = None
    encoding: Annotated[str, checked_by(_check_encoding)] | None = None
    ignore: list[str] = []
    columns: dict[str, str] = {}
    """The file's header for each of our columns."""
    fixed: dict[str, Any] = {}
    """One value for every row of a column that the file lacks."""
    values: dict[str, dict[str, str]] = {}
    """By column, our value for each of the file's."""
    first_of: dict[str, Texts] = {}
    """For each of our columns, headers that the file may have. A row takes the first that is filled."""
    only_listed: bool = False
    """Other columns are not recognised by their names."""
    data_after: str | None = None
    """The data begins below the row that says this."""
    across: Across | None = None
    headings: str | None = None
    """The header of a new column that holds the heading above each row."""
    fill_down: Texts = []
    within: str | None = None
    """Cells are filled down only as long as this column is empty or stays the same."""
    join: Join | None = None
    keep: dict[str, Texts] = {}
    drop: dict[str, Texts] = {}
    """By header or column, the values of the rows to keep or to leave out, with * and ?."""
    negate: bool | dict[str, Texts] | None = None
    """Turns the sign of every quantity, or of the rows with these values. False says that the signs are right."""
    split: dict[str, Annotated[list[Annotated[str, checked_by(read_template)]], BeforeValidator(_as_list)]] = {}
    """By column, templates such as "[{item}] {description}". The first that fits a cell divides it."""
    last_part: Texts = []
    """Columns in which Parts:Bolt is Bolt."""
    creates: list[Literal["items", "locations", "vendors"]] = []
    """Tables in which a code first met in this file is created."""
    by_description: bool = False
    """The file may name an item by its description."""
    channel: str = ""
    """History and stock of different channels add up, where otherwise one would be taken for a copy."""

    @property
    def mapped(self) -> dict[str, list[str]]:
        """The headers named for each of our columns."""
        return self.first_of | {name: [header] for name, header in self.columns.items()}

    def changed(self, **changes: Any) -> "Rule":
        return self.model_copy(update=changes)

    def under(self, other: "Rule") -> "Rule":
        """With all that the other rule says. Their tables, and what they ignore, are merged."""
        said = {name: getattr(other, name) for name in other.model_fields_set}
        for name, value in said.items():
            if isinstance(value, dict) and isinstance(own := getattr(self, name), dict):
                said[name] = own | value
        return self.changed(**said | {"ignore": [*other.ignore, *self.ignore]})


class _MappingFile(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True)

    file: list[Rule]


class Instructions:
    def __init__(self, options: ReadOptions, table: str | None = None, rules: Sequence[Rule] = ()) -> None:
        given = {name: value for name, value in {**options, "table": table}.items() if value and name != "mapping"}
        try:
            self._general = Rule.model_validate(given) if given else Rule.model_construct()
        except ValidationError as refusal:
            raise PlenishError(f"The option {explain(refusal)}.") from None
        path = options.get("mapping")
        self._rules = [*(_read_mapping(Path(path)) if path else ()), *rules]

    def rule_for(self, file: str, sheet: str | None = None, header: Sequence[str] = ()) -> Rule:
        """The first rule that fits. What it leaves open is taken from the options."""
        for rule in self._rules_for(file):
            is_of_sheet = rule.sheet is None or (sheet is not None and fits(sheet, rule.sheet))
            if is_of_sheet and has_headers(header, rule.headers, rule.without):
                return self._general.under(rule)
        return self._general

    def headers_of(self, file: str) -> list[str]:
        named = (names for rule in self._rules_for(file) for names in (*rule.mapped.values(), *rule.headers))
        return [header for names in named for header in names]

    def speaks_of(self, file: str) -> bool:
        return bool(self._general.table) or any(rule.table for rule in self._rules_for(file))

    def skips_whole(self, file: str) -> bool:
        return any(rule.skip and not (rule.sheet or rule.headers or rule.without) for rule in self._rules_for(file)[:1])

    def _rules_for(self, file: str) -> list[Rule]:
        return [rule for rule in self._rules if fits(file, rule.name)]


def fits(name: str, pattern: str) -> bool:
    return name.casefold() == pattern.casefold() or fnmatchcase(name.casefold(), pattern.casefold())


def has_headers(header: Sequence[str], wanted: Sequence[Sequence[str]], without: Sequence[str]) -> bool:
    present = set(map(squeezed, header))
    return all(not present.isdisjoint(map(squeezed, names)) for names in wanted) and present.isdisjoint(
        map(squeezed, without)
    )


def _read_mapping(path: Path) -> list[Rule]:
    try:
        return _MappingFile.model_validate(tomllib.loads(path.read_text("utf-8-sig"))).file
    except OSError as error:
        raise PlenishError(f"The mapping file {path} cannot be read: {error.strerror}.") from None
    except ValidationError as refusal:
        raise PlenishError(f"In the mapping file {path}, {explain(refusal)}.") from None
    except (ValueError, RecursionError) as error:
        raise PlenishError(f"The mapping file {path} is not TOML in UTF-8: {error}.") from None
