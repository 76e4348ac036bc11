"""The hours of resources by date, and pools, which a routing step may name instead of a resource."""

import sqlalchemy as sa
from alembic import op

revision = "0019"
down_revision = "0018"

TEXT = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def upgrade() -> None:
    op.add_column("resources", sa.Column("pool", TEXT, nullable=True))
    op.add_column("finite_work", sa.Column("resource", TEXT, nullable=True))
    with op.batch_alter_table("routings") as batch_op:
        batch_op.drop_constraint("fk_routings_resource", type_="foreignkey")
    op.create_table(
        "resource_hours",
        sa.Column("resource", TEXT, nullable=False),
        sa.Column("start", sa.Date(), nullable=False),
        sa.Column("end", sa.Date(), nullable=True),
        sa.Column("hours_per_day", sa.Double(), nullable=False),
        sa.ForeignKeyConstraint(
            ["resource"],
            ["resources.resource"],
            name=op.f("fk_resource_hours_resource"),
            initially="DEFERRED",
            deferrable=True,
        ),
        sa.PrimaryKeyConstraint("resource", "start", name=op.f("pk_resource_hours")),
    )
