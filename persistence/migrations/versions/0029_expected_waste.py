"""The share of a SKU's supply that is expected to expire."""

import sqlalchemy as sa
from alembic import op

revision = "0029"
down_revision = "0028"


def upgrade() -> None:
    op.add_column("policies", sa.Column("waste", sa.Double(), nullable=True))
