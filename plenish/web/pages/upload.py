"""Uploading files: what they would change comes first, and their columns can be matched by hand.

The files stay in the browser's form, and are sent again with each correction, so the server keeps nothing meanwhile.
"""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Form, HTTPException, Request, Response, UploadFile
from pydantic import TypeAdapter, ValidationError

from domain.errors import InputError, PlenishError
from domain.fields import Text
from domain.tables import input_tables
from plenish.files.by_hand import Reading, for_later_files
from plenish.files.mapping import Rule
from plenish.files.options import DateOrder, DecimalMark, ReadOptions, Upload
from plenish.files.parsing import parse_sources
from plenish.planner import Planner
from plenish.web.forms import Sent
from plenish.web.navigation import in_navigation
from plenish.web.rendering import redirect, render
from plenish.web.visit import CurrentPlanner, database_of, follow_change, reading
from workers.actions.mappings import forget_mapping, keep_mapping, kept_mappings
from workers.running.database import DatabaseUnavailable

router = APIRouter()
in_navigation("Data", "Upload", "/upload", 10)

_SHOWN = TypeAdapter(tuple[Reading, Rule | None])
"""A sheet as the form showed it, and what had been said of it by hand."""


@router.get("/upload")
def upload_page(request: Request, planner: CurrentPlanner) -> Response:
    return _page(request, planner)


@router.post("/upload")
def upload(
    request: Request,
    planner: CurrentPlanner,
    sent: Sent,
    files: list[UploadFile],
    act: Annotated[Literal["check", "import"], Form()] = "check",
    replace: Annotated[bool, Form()] = False,
    keep: Annotated[bool, Form()] = False,
    table: Annotated[str | None, Form()] = None,
    decimal: Annotated[DecimalMark | None, Form()] = None,
    dates: Annotated[DateOrder | None, Form()] = None,
    encoding: Annotated[str | None, Form()] = None,
    reason: Annotated[Text | None, Form()] = None,
) -> Response:
    contents = [(file.filename, file.file.read()) for file in files if file.filename]
    if not contents:
        raise PlenishError("Choose one or more files first.")
    with reading(planner) as connection:
        kept = [Rule.model_validate_json(row["rule"]) for row in kept_mappings(connection)]
    by_hand, options = list(_corrections(sent)), ReadOptions(decimal=decimal, dates=dates, encoding=encoding)
    checked = _digest(contents, [*map(_as_json, by_hand), replace, table, options])
    # What is imported must be what was previewed, also if an option was changed while that was under way.
    dry_run = act == "check" or sent.get("checked", checked) != checked
    seen: list[Reading] = []
    outcome: dict[str, Any] = {}
    try:
        sources = [Upload(*content) for content in contents]
        parsed = parse_sources(
            sources, options, table, planner.today, [*by_hand, *kept], lambda *read: seen.append(Reading.of(*read))
        )
        outcome["report"] = planner._import(parsed, replace, dry_run, itemize=True, reason=reason)
    except InputError as refusal:
        outcome["faults"] = refusal.faults
    except DatabaseUnavailable:
        raise
    except PlenishError as refusal:
        outcome["problem"] = str(refusal)
    sheets = [(sheet, _rule_of(sheet, [*by_hand, *kept])) for sheet in seen]
    if "report" in outcome and not dry_run:
        if keep:
            _keep(planner, [rule for _, rule in sheets if rule])
        follow_change(planner)
        return _page(request, planner, **outcome)
    # The next request will hold these rules as its own.
    checked = _digest(contents, [*(_as_json(rule) for _, rule in sheets if rule), replace, table, options])
    shown = [(sheet, rule, rule in kept, _SHOWN.dump_json((sheet, rule), exclude_unset=True)) for sheet, rule in sheets]
    return _page(request, planner, 200 if "report" in outcome else 422, sheets=shown, checked=checked, **outcome)


@router.post("/upload/forget")
def forget(planner: CurrentPlanner, file: Annotated[Text, Form()], sheet: Annotated[Text, Form()] = "") -> Response:
    with database_of(planner).write() as connection:
        forget_mapping(connection, file, sheet)
    return redirect("/upload", f"The columns of {file} are matched by their names again.")


def _corrections(sent: Mapping[str, str]) -> Iterator[Rule]:
    for name in (name for name in sent if name.startswith("sheet.")):
        number = name.removeprefix("sheet.")
        try:
            sheet, rule = _SHOWN.validate_json(sent[name])
        except ValidationError:
            raise HTTPException(400, "The form is damaged. Reload the page, and choose the files again.") from None
        columns = {c.header: sent.get(f"column.{number}.{place}", c.ours) for place, c in enumerate(sheet.columns)}
        fixed = {column: sent.get(f"fixed.{number}.{column}", was).strip() for column, was in sheet.fixed.items()}
        if rule := sheet.corrected(rule, sent.get(f"table.{number}", sheet.table or ""), columns, fixed):
            yield rule


def _rule_of(sheet: Reading, rules: Sequence[Rule]) -> Rule | None:
    present = {column.header for column in sheet.columns}
    return next((rule for rule in rules if sheet.is_read_by(rule) and present >= {*rule.columns.values()}), None)


def _keep(planner: Planner, rules: Sequence[Rule]) -> None:
    with database_of(planner).write() as connection:
        for rule in map(for_later_files, rules):
            keep_mapping(connection, rule.name, rule.sheet or "", _as_json(rule))


def _as_json(rule: Rule) -> str:
    return rule.model_dump_json(exclude_unset=True)


def _digest(contents: Sequence[tuple[str, bytes]], options: object) -> str:
    files = [(name, hashlib.sha256(content).hexdigest()) for name, content in contents]
    return hashlib.sha256(repr((files, options)).encode()).hexdigest()


def _page(request: Request, planner: Planner, status_code: int = 200, **outcome: Any) -> Response:
    with reading(planner) as connection:
        kept = [row | {"rule": Rule.model_validate_json(row["rule"])} for row in kept_mappings(connection)]
    values = {"faults": None, "report": None, "problem": None, "sheets": [], "kept": kept, "tables": input_tables()}
    return render(request, "data/upload.html", status_code, **values | outcome)
