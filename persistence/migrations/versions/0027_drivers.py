"""What demand depends on, by month."""

import sqlalchemy as sa
from alembic import op

revision = "0027"
down_revision = "0026"

TEXT = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def upgrade() -> None:
    op.create_table(
        "drivers",
        sa.Column("driver", TEXT, nullable=False),
        sa.Column("item", TEXT, nullable=False),
        sa.Column("month", sa.Date(), nullable=False),
        sa.Column("value", sa.Double(), nullable=False),
        sa.PrimaryKeyConstraint("driver", "item", "month", name=op.f("pk_drivers")),
    )
