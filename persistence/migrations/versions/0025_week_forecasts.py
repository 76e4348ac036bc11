"""The planner's own forecasts for single weeks."""

import sqlalchemy as sa
from alembic import op

revision = "0025"
down_revision = "0024"


def upgrade() -> None:
    op.create_table(
        "week_forecasts",
        sa.Column("sku_id", sa.Integer(), nullable=False),
        sa.Column("monday", sa.Date(), nullable=False),
        sa.Column("quantity", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("sku_id", "monday", name=op.f("pk_week_forecasts")),
        sqlite_with_rowid=False,
    )
