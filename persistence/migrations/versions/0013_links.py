"""What has been read from other systems, and pushed to them."""

import sqlalchemy as sa
from alembic import op

revision = "0013"
down_revision = "0012"

TEXT = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def upgrade() -> None:
    op.create_table(
        "synced_tables",
        sa.Column("link", TEXT, nullable=False),
        sa.Column("name", TEXT, nullable=False),
        sa.Column("read_at", sa.DateTime(), nullable=False),
        sa.Column("rows", sa.BigInteger(), nullable=False),
        sa.Column("digest", TEXT, nullable=False),
        sa.Column("changed_since", TEXT, nullable=True),
        sa.PrimaryKeyConstraint("link", "name", name=op.f("pk_synced_tables")),
    )
    op.create_table(
        "confirmed_lines",
        sa.Column("order", TEXT, nullable=False),
        sa.Column("line", TEXT, nullable=False),
        sa.PrimaryKeyConstraint("order", "line", name=op.f("pk_confirmed_lines")),
    )
    op.create_table(
        "outbox_readers",
        sa.Column("link", TEXT, nullable=False),
        sa.Column("destination", TEXT, nullable=False),
        sa.Column("position", sa.BigInteger(), nullable=False),
        sa.Column("drafted", sa.BigInteger(), nullable=True),
        sa.PrimaryKeyConstraint("link", "destination", name=op.f("pk_outbox_readers")),
    )
