"""Stamps that tell a process which SKUs of the plan in its memory have changed."""

import sqlalchemy as sa
from alembic import op

revision = "0016"
down_revision = "0015"


def upgrade() -> None:
    op.create_table(
        "plan_stamps",
        sa.Column("sku_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("stamp", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("sku_id", name=op.f("pk_plan_stamps")),
    )
