"""The one way in for files: import, dry run, events and uploads all read through here."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from domain.errors import Fault
from plenish.files.decoding import as_utf8
from plenish.files.delimited import read_delimited
from plenish.files.header_row import HeaderFinder
from plenish.files.known_layouts import layout_headers
from plenish.files.mapping import Instructions
from plenish.files.options import FileSource, Upload
from plenish.files.sheet import Findings, Sheet, Unreadable
from plenish.files.sources import content_of, name_of, stem_of, table_files_in
from plenish.files.table_names import table_called
from plenish.files.workbook import is_workbook_data, read_workbook

_HEAD_BYTES = 20_000


def files_of(source: FileSource, instructions: Instructions, findings: Findings) -> Iterator[FileSource]:
    """The file itself, or a folder's table files."""
    if isinstance(source, Upload):
        yield source
        return
    try:
        files = table_files_in(Path(source)) if Path(source).is_dir() else None
    except OSError as error:
        findings.faults.append(Fault(str(source), f"cannot be read: {error.strerror}"))
        return
    if files == []:
        findings.faults.append(Fault(str(source), "holds no CSV file or workbook. `plenish init` writes empty ones"))
    for file in [Path(source)] if files is None else files:
        is_text = files and file.suffix.lower() == ".txt" and not instructions.speaks_of(file.name)
        if is_text and not table_called(stem_of(file.name)) and not _opens_with_header(file):
            findings.note(file.name, "passed over, as it is not named after a table")
        else:
            yield file


def _opens_with_header(file: Path) -> bool:
    """Some systems give their reports the ending .txt, as people give their notes."""
    try:
        with file.open("rb") as stream:
            lines = stream.read(_HEAD_BYTES).replace(b"\0", b"").decode(errors="ignore").splitlines()
    except OSError:
        return True  # reading it reports why
    finder = HeaderFinder(layout_headers(), Findings())
    return any(finder.score(line.split(sign))[0] > 2 for line in lines[:10] for sign in "\t;|")


def read_sheets(file: FileSource, instructions: Instructions, findings: Findings) -> list[Sheet]:
    """None at all if the file is unreadable, which is then among the faults."""
    name = name_of(file)
    if instructions.skips_whole(name):
        findings.note(name, "passed over, as the mapping says")
        return []
    with reporting(name, findings):
        return sheets_in(name, content_of(file), instructions, findings)
    return []


def sheets_in(name: str, data: bytes, instructions: Instructions, findings: Findings) -> list[Sheet]:
    finder = HeaderFinder([*instructions.headers_of(name), *layout_headers()], findings)
    if is_workbook_data(data):
        if sheets := list(read_workbook(name, data, finder)):
            return sheets
        raise Unreadable("has no visible sheet with anything on it")
    data = text_in(name, data, instructions, findings)
    if data[:100].lstrip().lower().startswith((b"<?xml", b"<html", b"<!doctype", b"<table", b"%pdf")):
        raise Unreadable("is a web page or a document, not a table. Open it in a spreadsheet and save it as .xlsx")
    return [read_delimited(name, data, finder)]


def text_in(name: str, data: bytes, instructions: Instructions, findings: Findings) -> bytes:
    return as_utf8(data, instructions.rule_for(name).encoding, lambda text: findings.note(name, text))


@contextmanager
def reporting(source: str, findings: Findings) -> Iterator[None]:
    """Ends the block with a fault if the source turns out to be unreadable."""
    try:
        yield
    except Unreadable as refusal:
        findings.faults.append(Fault(source, str(refusal), refusal.row))
