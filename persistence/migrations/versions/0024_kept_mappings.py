"""Columns matched by hand, kept for the next upload."""

import sqlalchemy as sa
from alembic import op

revision = "0024"
down_revision = "0023"

TEXT = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def upgrade() -> None:
    op.create_table(
        "kept_mappings",
        sa.Column("file", TEXT, nullable=False),
        sa.Column("sheet", TEXT, nullable=False),
        sa.Column("rule", TEXT, nullable=False),
        sa.Column("actor", TEXT, nullable=True),
        sa.Column("kept_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("file", "sheet", name=op.f("pk_kept_mappings")),
    )
