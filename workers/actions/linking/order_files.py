"""Writes released orders to a folder as CSV files, in the columns that another system reads."""

import csv
import io
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from domain.errors import PlenishError
from domain.quantity import format_micros
from persistence.database import Connection
from persistence.facts.order_lines import SupplyLine, load_lines
from workers.actions.linking.environment import filled
from workers.actions.linking.link_file import OrderField, OrderFolder

TOPIC = "order_released"


class OrderFiles:
    """A file is first a hidden draft, and gets its name only once the database knows of it.

    So each order appears once, even if the process dies between the steps and the reader takes files away.
    """

    def __init__(self, layout: OrderFolder, name: str, base: Path) -> None:
        self._layout, self._folder = layout, base / Path(filled(layout.folder)).expanduser()
        self._name = "".join(sign if sign.isalnum() or sign in "-_" else "_" for sign in name)
        self._their_values = {
            field: {ours: theirs for theirs, ours in reversed(values.items())}
            for field, values in layout.values.items()
        }
        # It is not made here: a share that is not mounted would fill a local folder that nobody reads.
        if not self._folder.is_dir():
            raise PlenishError(f"The folder {self._folder} does not exist.")

    def lines_in(self, connection: Connection, entries: Sequence[dict[str, Any]]) -> list[dict[str, Any]]:
        """The released lines as they now stand. One that has been cancelled meanwhile must not be placed."""
        released = [entry for entry in entries if entry["topic"] == TOPIC]
        stored = load_lines(connection, SupplyLine, {entry["order"] for entry in released})
        wanted = {
            (line.order, line.line): vars(line) | {"quantity": line.quantity + line.fulfilled}
            for line in stored
            if line.kind in self._layout.kinds and line.quantity + line.fulfilled
        }
        return [entry | wanted[key] for entry in released if (key := (entry["order"], entry["line"])) in wanted]

    def write_draft(self, lines: Sequence[dict[str, Any]], after: int, last: int) -> None:
        layout, text = self._layout, io.StringIO()
        writer = csv.writer(text, delimiter=layout.separator)
        writer.writerow([*layout.columns.values(), *layout.fixed])
        writer.writerows([*(self._cell(line, f) for f in layout.columns), *layout.fixed.values()] for line in lines)
        try:
            content = text.getvalue().encode(layout.encoding)
        except UnicodeEncodeError as error:
            sign = error.object[error.start : error.end]
            raise PlenishError(f"'{sign}' cannot be written in {layout.encoding}. Choose another encoding.") from None
        with self._writing():
            for stale in self._folder.glob(f".{self._name}-{after + 1:010d}-*.draft"):
                stale.unlink()
            with self._draft(after, last).open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())

    def publish(self, after: int, last: int) -> None:
        """With no draft there, it was published before."""
        draft, file = self._draft(after, last), self._file(after, last)
        with self._writing():
            if draft.exists():
                if file.exists() and file.read_bytes() != draft.read_bytes():
                    raise PlenishError(f"{file} is already there, with other orders. Move it away.")
                draft.replace(file)

    def _cell(self, line: dict[str, Any], field: OrderField) -> str:
        if (value := line.get(field)) is None:
            return self._their_values.get(field, {}).get("", "")
        if field == "quantity":
            return format_micros(value).replace(".", "," if self._layout.decimal == "comma" else ".")
        if field in ("due", "start"):
            return value.strftime(self._layout.date_format)
        return self._their_values.get(field, {}).get(value, value)

    def _file(self, after: int, last: int) -> Path:
        return self._folder / f"{self._name}-{after + 1:010d}-{last:010d}.csv"

    def _draft(self, after: int, last: int) -> Path:
        return self._folder / f".{self._file(after, last).stem}.draft"

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
            if os.name == "posix":  # a name, too, must outlast a power cut
                folder = os.open(self._folder, os.O_RDONLY)
                try:
                    os.fsync(folder)
                finally:
                    os.close(folder)
        except OSError as error:
            raise PlenishError(f"The folder {self._folder} cannot be written: {error.strerror or error}.") from None
