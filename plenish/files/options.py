"""What a caller can say about the files it hands over."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, BinaryIO, Literal, TypeAlias, TypedDict, get_args

if TYPE_CHECKING:
    from collections.abc import Mapping

    import pandas as pd

DecimalMark = Literal["point", "comma"]
DateOrder = Literal["dmy", "mdy", "ymd"]
DECIMAL_MARKS = get_args(DecimalMark)


class ReadOptions(TypedDict, total=False):
    """Settles what a file leaves open. Whatever is left out, or None, is decided from the file itself."""

    decimal: DecimalMark | None
    dates: DateOrder | None
    encoding: str | None
    mapping: str | os.PathLike[str] | None
    """A TOML file that describes recurring exports."""
    ignore: Sequence[str] | None
    """Headers of columns to pass over."""


@dataclass(frozen=True)
class Upload:
    """A file that is not on disk. Its name says which table it holds; its content says which format."""

    name: str
    content: bytes | BinaryIO


FileSource: TypeAlias = str | os.PathLike[str] | Upload
Source: TypeAlias = "FileSource | Mapping[str, pd.DataFrame]"
