"""When stock was counted and events happened, what orders took, and what was imported, revised and promised."""

from datetime import UTC, datetime

import sqlalchemy as sa
from alembic import op

revision = "0018"
down_revision = "0017"

TEXT = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def upgrade() -> None:
    op.add_column("events", sa.Column("dated_at", sa.DateTime(), nullable=True))
    op.add_column("ledger", sa.Column("received_at", sa.DateTime(), nullable=True))
    op.add_column("sales_orders", sa.Column("booking", TEXT, nullable=True))
    op.add_column("supply_orders", sa.Column("undrawn", sa.BigInteger(), server_default="0", nullable=False))
    op.add_column("supply_orders", sa.Column("draws", TEXT, nullable=True))
    op.add_column("supply_orders", sa.Column("revision", sa.Integer(), server_default="0", nullable=False))
    op.add_column("supply_orders", sa.Column("revised_quantity", sa.BigInteger(), nullable=True))
    op.create_table(
        "imported_files",
        sa.Column("name", TEXT, nullable=False),
        sa.Column("digest", TEXT, nullable=False),
        sa.Column("overtaken", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("name", "digest", name=op.f("pk_imported_files")),
    )
    counts = op.create_table(
        "last_counts",
        sa.Column("sku_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("received_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("sku_id", name=op.f("pk_last_counts")),
    )
    entry = sa.table("ledger", sa.column("sku_id"), sa.column("kind"), sa.column("at", sa.DateTime())).c
    is_past_count = (entry.kind == "count") & (entry.at <= datetime.now(UTC).replace(tzinfo=None))
    latest = sa.select(entry.sku_id, sa.func.max(entry.at), sa.func.max(entry.at)).where(is_past_count)
    op.execute(counts.insert().from_select(["sku_id", "at", "received_at"], latest.group_by(entry.sku_id)))
    # A purchase line that an event has changed since it was sent is at its first revision.
    sent = 'FROM purchase_lines AS sent WHERE sent."order" = supply_orders."order" AND sent.line = supply_orders.line'
    op.execute(
        "UPDATE supply_orders SET revision = 1, revised_quantity = COALESCE(total, quantity + fulfilled) "
        "WHERE (total IS NOT NULL OR quantity > 0) "
        f"AND EXISTS (SELECT 1 {sent} AND (sent.due <> supply_orders.due OR sent.quantity <> supply_orders.total))"
    )
