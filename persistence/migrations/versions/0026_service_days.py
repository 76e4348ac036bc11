"""How long a SKU's customers wait, and the service time that the placement of safety stock gives it."""

import sqlalchemy as sa
from alembic import op

revision = "0026"
down_revision = "0025"


def upgrade() -> None:
    op.add_column("skus", sa.Column("customer_wait_days", sa.Integer(), nullable=True))
    op.add_column("skus", sa.Column("service_days", sa.Integer(), nullable=True))
