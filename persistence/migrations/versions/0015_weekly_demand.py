"""Forecasts by week, and what tells demand from sales: stock-outs, promotions, due dates and items like a new one."""

import sqlalchemy as sa
from alembic import op

revision = "0015"
down_revision = "0014"

TEXT = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def upgrade() -> None:
    op.create_table(
        "stockouts",
        sa.Column("sku_id", sa.Integer(), nullable=False),
        sa.Column("start", sa.Date(), nullable=False),
        sa.Column("end", sa.Date(), nullable=True),
        sa.PrimaryKeyConstraint("sku_id", "start", name=op.f("pk_stockouts")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "promotions",
        sa.Column("promotion", TEXT, nullable=False),
        sa.Column("item", TEXT, nullable=False),
        sa.Column("location", TEXT, nullable=False),
        sa.Column("start", sa.Date(), nullable=False),
        sa.Column("end", sa.Date(), nullable=True),
        sa.Column("uplift", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(
            ["item"], ["items.item"], name=op.f("fk_promotions_item"), initially="DEFERRED", deferrable=True
        ),
        sa.PrimaryKeyConstraint("promotion", "item", "location", "start", name=op.f("pk_promotions")),
    )
    op.create_index(op.f("ix_promotions_item"), "promotions", ["item"])
    op.create_table(
        "shipped_lines",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False),
        sa.Column("sku_id", sa.Integer(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("due", sa.Date(), nullable=False),
        sa.Column("quantity", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_shipped_lines")),
    )
    op.create_index(op.f("ix_shipped_lines_sku_id"), "shipped_lines", ["sku_id"])
    op.add_column("skus", sa.Column("shortage_cost", sa.BigInteger(), nullable=True))
    op.add_column("skus", sa.Column("like", TEXT, nullable=True))
    op.add_column("statistical_forecasts", sa.Column("weekly", sa.LargeBinary(), nullable=True))
    op.add_column("statistical_forecasts", sa.Column("persistence", sa.Double(), nullable=True))
