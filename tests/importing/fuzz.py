"""Coverage-guided fuzzing of the readers. It needs atheris, and is no part of the test suite.

    python -m tests.importing.fuzz TARGET CORPUS_FOLDER -max_total_time=180

Any input may be refused, but only with a PlenishError. Make each find an ordinary test.
"""

import sys
import tempfile
import warnings
from contextlib import suppress
from datetime import date
from decimal import Decimal
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["plenish", "domain", "workers"]):
    from domain.errors import PlenishError
    from domain.events import event_fields
    from domain.written_dates import read_date
    from plenish.files.numbers import read_number
    from plenish.files.options import Upload
    from plenish.files.parsing import parse_sources
    from plenish.files.records import read_records
    from workers.actions.events.handlers import Rejected
    from workers.actions.events.parsing import Unreadable, content_of, given_fields, parse_event, same_content
    from workers.actions.importing.totals import source_totals

MAPPING = Path(tempfile.mkdtemp(), "mapping.toml")
LINES = b"Order,Item,Qty,Type,Note\nParts\n1,[A] Axle,5,Sale,x\n,B:C,(2),Return,\n2,A,1,Void,y\nTotal,,4,,\n"
HEADS = b"Order,Date,Status\n1,25/03/2027,Paid\n2,26/03/2027,Void\n"


def imported(files, **options):
    with suppress(PlenishError):
        parsed = parse_sources(files, options, today=date(2027, 3, 1))
        source_totals(parsed.incoming)
        for part in parsed.incoming:
            assert {len(column) for column in part.columns.values()} == {len(part)}


def notation(data):
    text = data.decode(errors="ignore")
    assert all(Decimal(number).is_finite() for number in read_number(text).readings.values())
    for day in read_date(text).values():
        date.fromisoformat(day if len(day) > 7 else f"{day}-01")
    read_date(text, with_time=True)
    cells = ['"' + cell.replace('"', '""') + '"' for cell in text.split("\n")[:3]]
    rows = "".join(f"A{n};" + ";".join([cell] * 4) + "\n" for n, cell in enumerate(cells))
    imported([Upload("stock.csv", f"item;quantity;expiry;lead time;cost\n{rows}".encode())])
    imported([Upload("history.csv", f"item;date;quantity;price;qty returned\n{rows}".encode())])


def delimited(data):
    """Each file is its name, a line break and its content. A form feed comes between two."""
    files = [part.partition(b"\n") for part in data.split(b"\f")[:3]]
    imported([Upload(name.decode(errors="ignore"), content) for name, _, content in files])


def mappings(data):
    MAPPING.write_bytes(data)
    imported([Upload("lines.csv", LINES), Upload("heads.csv", HEADS)], mapping=MAPPING)


def events(data):
    with suppress(PlenishError):
        for row in read_records(Upload("events", data), event_fields()).rows:
            content = content_of(fields := given_fields(row.values))
            if not isinstance(fields, Unreadable):
                same_content(content, '{"type": "count", "id": "1", "item": "A", "quantity": 1}')
                with suppress(Rejected):
                    parse_event(fields)


if __name__ == "__main__":
    warnings.simplefilter("error", RuntimeWarning)
    target = {function.__name__: function for function in (notation, delimited, mappings, events)}[sys.argv.pop(1)]
    atheris.Setup(sys.argv, target)
    atheris.Fuzz()
