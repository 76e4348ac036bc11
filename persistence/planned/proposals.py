"""Stores and loads proposals. `sku_ids` name their receivers; None means all."""

import numpy as np
from sqlalchemy import Connection, delete

from domain.columns import Columns, row_count
from persistence.models.proposals import Proposal
from persistence.sql.inserting import insert_columns
from persistence.sql.reading import among
from persistence.sql.sku_rows import read_rows, replace_rows


def load_proposals(connection: Connection, sku_ids: np.ndarray | None = None) -> Columns:
    return read_rows(connection, Proposal.__table__, sku_ids)


def replace_proposals(connection: Connection, kind: str, sku_ids: np.ndarray | None, moves: Columns) -> None:
    """Makes these the only proposals of their kind for the SKUs."""
    connection.execute(delete(Proposal).where(Proposal.kind == kind, among(connection, Proposal.sku_id, sku_ids)))
    rows = {**moves, "kind": np.full(row_count(moves), kind, object)}
    insert_columns(connection, Proposal.__table__, {c.name: rows[c.name] for c in Proposal.__table__.columns})


def keep_proposals(connection: Connection, sku_ids: np.ndarray, kept: Columns) -> None:
    """Leaves the SKUs with only these of their proposals."""
    replace_rows(connection, Proposal.__table__, sku_ids, kept)
