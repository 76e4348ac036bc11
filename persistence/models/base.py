"""Column types that mean the same on SQLite and PostgreSQL, and the base of all models."""

from datetime import UTC, datetime
from decimal import Decimal
from typing import Annotated, Any, ClassVar

from sqlalchemy import (
    BigInteger,
    ColumnElement,
    DateTime,
    Dialect,
    Double,
    Integer,
    MetaData,
    Table,
    Text,
    TypeDecorator,
    cast,
)
from sqlalchemy.orm import DeclarativeBase, mapped_column

from domain.discovery import import_modules
from domain.quantity import SCALE, from_micros, to_micros


class Micros(TypeDecorator[Decimal]):
    """An exact decimal stored as whole millionths, because SQLite would store NUMERIC as a float."""

    impl = BigInteger
    cache_ok = True

    def process_bind_param(self, value: Decimal | None, dialect: Dialect) -> int | None:
        return None if value is None else to_micros(value)

    def process_result_value(self, value: int | None, dialect: Dialect) -> Decimal | None:
        return None if value is None else from_micros(value)


def as_number(micros: Any) -> ColumnElement[float]:
    """A `Micros` column as a float, whose sums and products cannot overflow."""
    return cast(micros, Double) / float(SCALE)


class UtcTime(TypeDecorator[datetime]):
    """A moment stored in UTC, because SQLite would drop the offset."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        if value is not None and value.tzinfo is None:
            raise ValueError("a time without a time zone cannot be stored")
        return None if value is None else value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return None if value is None else value.replace(tzinfo=UTC)


# Byte order on both databases, so that rows sort alike.
PlainText = Text().with_variant(Text(collation="C"), "postgresql")
SerialId = Annotated[int, mapped_column(BigInteger().with_variant(Integer, "sqlite"), primary_key=True)]
CLUSTERED: dict[str, Any] = {"sqlite_with_rowid": False}
# For rows that belong to one running installation, and are left out of a copy made to try things on.
LIVE_ONLY: dict[str, Any] = {"info": {"live_only": True}}
DEFERRED: dict[str, Any] = {"deferrable": True, "initially": "DEFERRED"}


class Base(DeclarativeBase):
    """An input table's model has its entity's name and columns.

    Two things differ: `sku_id` may stand for item and location, and a key column that is left empty holds a blank
    (see `persistence.facts.inputs`). Bulk tables have no foreign key on `sku_id`: SKU rows are never deleted, and
    checking each row would cost more than storing it.
    """

    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "ck": "ck_%(table_name)s_%(constraint_name)s",
        }
    )
    type_annotation_map: ClassVar[dict[Any, Any]] = {Decimal: Micros, datetime: UtcTime, str: PlainText, float: Double}
    __table__: ClassVar[Table]


def all_tables() -> MetaData:
    import_modules("persistence.models")
    return Base.metadata
