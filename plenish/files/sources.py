"""Finds the files behind a path or an upload, and unpacks them within the limits."""

import gzip
import io
import re
import zlib
from pathlib import Path
from typing import IO

from domain.limits import GIB, MAX_FILE_BYTES, MAX_PACKING_RATIO, MAX_UNPACKED_BYTES, SMALL_UNPACKED_BYTES
from plenish.files.options import FileSource, Upload
from plenish.files.sheet import Unreadable

TEXT_ENDINGS = (".csv", ".tsv", ".tab", ".txt")
WORKBOOK_ENDINGS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_BLOCK = 2**24


def name_of(source: FileSource) -> str:
    return source.name if isinstance(source, Upload) else Path(source).name or str(source)


def stem_of(name: str) -> str:
    return re.sub(r"(\.[a-z]{3,4})?(\.gz)?$", "", name, count=1, flags=re.IGNORECASE)


def table_files_in(folder: Path) -> list[Path]:
    """Hidden files and the lock files of spreadsheets are left out."""
    return [
        file
        for file in sorted(folder.iterdir())
        if file.name.lower().removesuffix(".gz").endswith(TEXT_ENDINGS + WORKBOOK_ENDINGS)
        and not file.name.startswith((".", "~$"))
        and not file.is_dir()
    ]


def content_of(source: FileSource) -> bytes:
    """The file's bytes, unpacked if it is gzip."""
    try:
        data = _stored_bytes(source)
        if data.startswith(b"\x1f\x8b"):
            return _unpacked(data)
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise Unreadable("is a damaged or unfinished gzip file. Pack it again") from None
    except OSError as error:
        raise Unreadable(f"cannot be read: {error.strerror or error}") from None
    return data


def most_unpacked(packed: int, limit: int) -> int:
    """Tables shrink to a tenth or so. A small file that swells beyond all that would only fill the memory."""
    return min(limit, max(SMALL_UNPACKED_BYTES, MAX_PACKING_RATIO * packed))


def _unpacked(data: bytes) -> bytes:
    """A large file is first measured, with nothing kept: the size that gzip states is only right below 4 GiB."""
    blocks, size = list[bytes](), 0
    with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
        while block := stream.read(_BLOCK):
            size += len(block)
            if size > MAX_UNPACKED_BYTES:
                raise _too_large(MAX_UNPACKED_BYTES, "unpacks to")
            if size > most_unpacked(len(data), MAX_UNPACKED_BYTES):
                raise Unreadable(
                    f"unpacks to more than {MAX_PACKING_RATIO} times its size, which is the limit. Unpack it"
                )
            blocks = [*blocks, block] if size <= SMALL_UNPACKED_BYTES else []
    with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
        return b"".join(blocks) if size <= SMALL_UNPACKED_BYTES else stream.read(size)


def _stored_bytes(source: FileSource) -> bytes:
    if isinstance(source, Upload):
        content = source.content
        return _read_up_to(io.BytesIO(content) if isinstance(content, bytes) else content, MAX_FILE_BYTES, "holds")
    path = Path(source)
    if path.stat().st_size > MAX_FILE_BYTES:
        raise _too_large(MAX_FILE_BYTES, "holds")
    with path.open("rb") as file:
        return file.read() if path.is_file() else _read_up_to(file, MAX_FILE_BYTES, "holds")


def _read_up_to(stream: IO[bytes], limit: int, verb: str) -> bytes:
    whole = io.BytesIO()
    while block := stream.read(_BLOCK):
        if whole.tell() + len(block) > limit:
            raise _too_large(limit, verb)
        whole.write(block)
    return whole.getvalue()


def _too_large(limit: int, verb: str) -> Unreadable:
    return Unreadable(f"{verb} more than {limit / GIB:g} GiB, which is the limit. Split it")
