"""The value of each exception, and the exceptions that are snoozed."""

import sqlalchemy as sa
from alembic import op

revision = "0017"
down_revision = "0016"

TEXT = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def upgrade() -> None:
    op.add_column("exceptions", sa.Column("chance", sa.Integer(), nullable=True))
    op.add_column("exceptions", sa.Column("value", sa.BigInteger(), nullable=True))
    op.add_column("sku_plans", sa.Column("trouble_value", sa.BigInteger(), nullable=True))
    op.add_column("sku_plans", sa.Column("advice_value", sa.BigInteger(), nullable=True))
    op.create_table(
        "snoozes",
        sa.Column("sku_id", sa.Integer(), nullable=False),
        sa.Column("code", TEXT, nullable=False),
        sa.Column("order", TEXT, nullable=False),
        sa.Column("line", TEXT, nullable=False),
        sa.Column("until", sa.Date(), nullable=False),
        sa.Column("note", TEXT, nullable=True),
        sa.Column("date", sa.Date(), nullable=True),
        sa.Column("quantity", sa.BigInteger(), nullable=False),
        sa.Column("value", sa.BigInteger(), nullable=False),
        sa.Column("actor", TEXT, nullable=True),
        sa.PrimaryKeyConstraint("sku_id", "code", "order", "line", name=op.f("pk_snoozes")),
        sqlite_with_rowid=False,
    )
