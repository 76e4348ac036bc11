"""Which files were imported, and whether events have changed their tables since."""

from collections.abc import Collection

from sqlalchemy import Connection, select, update

from persistence.models.events import ImportedFile
from persistence.sql.inserting import insert_rows


def is_overtaken(connection: Connection, table: str, digest: str) -> bool:
    return bool(connection.scalar(select(ImportedFile.overtaken).filter_by(name=table, digest=digest)))


def note_imported(connection: Connection, files: Collection[tuple[str, str]]) -> None:
    rows = [{"name": table, "digest": digest, "overtaken": False} for table, digest in sorted(set(files))]
    insert_rows(connection, ImportedFile.__table__, rows, update=["overtaken"])


def note_overtaken(connection: Connection, tables: Collection[str]) -> None:
    if tables:
        files = update(ImportedFile).where(ImportedFile.name.in_(tables), ~ImportedFile.overtaken)
        connection.execute(files.values(overtaken=True))
