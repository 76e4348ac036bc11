"""The sequence of orders that a search has found for the finite plan."""

import sqlalchemy as sa
from alembic import op

revision = "0023"
down_revision = "0022"


def upgrade() -> None:
    op.create_table(
        "finite_turns",
        sa.Column("sku_id", sa.Integer(), nullable=False),
        sa.Column("due", sa.Date(), nullable=False),
        sa.Column("part", sa.Integer(), nullable=False),
        sa.Column("turn", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("sku_id", "due", "part", name=op.f("pk_finite_turns")),
        sqlite_with_rowid=False,
    )
