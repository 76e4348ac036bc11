"""What is remembered of archived events and order lines, and the totals by which open quantities are audited."""

import sqlalchemy as sa
from alembic import op

revision = "0014"
down_revision = "0013"

TEXT = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def upgrade() -> None:
    op.add_column("sales_orders", sa.Column("total", sa.BigInteger(), nullable=True))
    op.add_column("supply_orders", sa.Column("total", sa.BigInteger(), nullable=True))
    op.create_table(
        "pruned_events",
        sa.Column("key", TEXT, nullable=False),
        sa.Column("digest", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("key", name=op.f("pk_pruned_events")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "pruned_lines",
        sa.Column("order", TEXT, nullable=False),
        sa.Column("line", TEXT, nullable=False),
        sa.Column("side", TEXT, nullable=False),
        sa.Column("fulfilled", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("order", "line", "side", name=op.f("pk_pruned_lines")),
        sqlite_with_rowid=False,
    )
