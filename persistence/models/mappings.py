"""How people have matched the columns of their files."""

from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from persistence.models.base import Base


class KeptMapping(Base):
    __tablename__ = "kept_mappings"

    file: Mapped[str] = mapped_column(primary_key=True)
    """The names that it is for, with * and ?."""
    sheet: Mapped[str] = mapped_column(primary_key=True)
    """Empty for a text file."""
    rule: Mapped[str]
    """An entry of a mapping file, as JSON."""
    actor: Mapped[str | None]
    kept_at: Mapped[datetime]
