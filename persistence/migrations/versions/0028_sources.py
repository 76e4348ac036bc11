"""Several sources for a SKU, named bills, yields, and vendors' calendars and currencies."""

import sqlalchemy as sa
from alembic import op

revision = "0028"
down_revision = "0027"

TEXT = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
_BOM_KEY = ["parent", "component", "valid_from", "line", "bill"]


def upgrade() -> None:
    added: dict[str, dict[str, sa.types.TypeEngine]] = {
        "skus": {"units_per_day": sa.BigInteger(), "yield": sa.BigInteger()},
        "bom": {"fixed_quantity": sa.BigInteger()},
        "vendors": {"order_days": TEXT, "currency": TEXT},
        "supply_orders": {"source": TEXT},
        "purchase_lines": {"currency": TEXT, "vendor_price": sa.BigInteger(), "vendor_setup_cost": sa.BigInteger()},
    }
    for table, columns in added.items():
        for name, kind in columns.items():
            op.add_column(table, sa.Column(name, kind, nullable=True))
    op.add_column("planned_orders", sa.Column("option", sa.Integer(), server_default="0", nullable=False))
    op.add_column("sku_plans", sa.Column("sources_digest", sa.BigInteger(), server_default="0", nullable=False))
    if op.get_bind().dialect.name == "sqlite":
        _rebuild_bom()
    else:
        _add_to_key("bom", _BOM_KEY)
    _add_to_key("holidays", ["location", "date", "vendor"])
    op.create_table(
        "currencies",
        sa.Column("currency", TEXT, nullable=False),
        sa.Column("rate", sa.Double(), nullable=False),
        sa.PrimaryKeyConstraint("currency", name=op.f("pk_currencies")),
    )
    op.create_table(
        "vendor_closures",
        sa.Column("vendor", TEXT, nullable=False),
        sa.Column("start", sa.Date(), nullable=False),
        sa.Column("end", sa.Date(), nullable=True),
        _refers("vendor_closures", "vendor", "vendors.vendor"),
        sa.PrimaryKeyConstraint("vendor", "start", name=op.f("pk_vendor_closures")),
    )
    amounts = ("share", "min_qty", "multiple", "units_per_day", "yield", "weekly_limit")
    op.create_table(
        "sources",
        sa.Column("sku_id", sa.Integer(), nullable=False),
        sa.Column("source", TEXT, nullable=False),
        *(sa.Column(name, TEXT, nullable=True) for name in ("kind", "vendor", "from_location", "bill")),
        sa.Column("priority", sa.Integer(), nullable=False),
        *(sa.Column(name, sa.Date(), nullable=True) for name in ("valid_from", "valid_to")),
        sa.Column("lead_time_days", sa.Integer(), nullable=True),
        *(sa.Column(name, sa.BigInteger(), nullable=True) for name in amounts),
        _refers("sources", "vendor", "vendors.vendor"),
        _refers("sources", "from_location", "locations.location"),
        sa.PrimaryKeyConstraint("sku_id", "source", name=op.f("pk_sources")),
    )
    counts = ("orders", "late_orders", "unpriced_orders", "first_days_late")
    op.create_table(
        "source_plans",
        sa.Column("sku_id", sa.Integer(), nullable=False),
        sa.Column("option", sa.Integer(), nullable=False),
        sa.Column("kind", TEXT, nullable=False),
        *(sa.Column(name, TEXT, nullable=True) for name in ("source", "vendor", "from_location")),
        *(sa.Column(name, sa.Integer(), server_default="0", nullable=False) for name in counts),
        sa.Column("cost", sa.Double(), server_default="0", nullable=False),
        *(sa.Column(name, sa.Date(), nullable=True) for name in ("first_release", "first_due")),
        sa.Column("first_quantity", sa.BigInteger(), server_default="0", nullable=False),
        sa.Column("first_cost", sa.BigInteger(), nullable=True),
        sa.PrimaryKeyConstraint("sku_id", "option", name=op.f("pk_source_plans")),
        sqlite_with_rowid=False,
    )


def _rebuild_bom() -> None:
    """The key must come first: SQLite 3.40 reports a sound WITHOUT ROWID table as damaged if it does not."""
    op.drop_index("ix_bom_component", "bom")
    op.rename_table("bom", "old_bom")
    op.create_table(
        "bom",
        *(sa.Column(name, sa.Date() if name == "valid_from" else TEXT, nullable=False) for name in _BOM_KEY[:-1]),
        sa.Column("bill", TEXT, server_default="", nullable=False),
        *(sa.Column(name, sa.BigInteger(), nullable=False) for name in ("quantity", "per", "scrap")),
        sa.Column("unit", TEXT, nullable=True),
        sa.Column("valid_to", sa.Date(), nullable=True),
        sa.Column("fixed_quantity", sa.BigInteger(), nullable=True),
        _refers("bom", "component", "items.item"),
        _refers("bom", "parent", "items.item"),
        sa.PrimaryKeyConstraint(*_BOM_KEY, name=op.f("pk_bom")),
        sqlite_with_rowid=False,
    )
    kept = "parent, component, valid_from, line, quantity, per, scrap, unit, valid_to"
    op.execute(f"INSERT INTO bom ({kept}) SELECT {kept} FROM old_bom")
    op.drop_table("old_bom")
    op.create_index("ix_bom_component", "bom", ["component"])


def _add_to_key(table: str, key: list[str]) -> None:
    """The last of the `key` is a new column, which is blank in the rows there are."""
    with op.batch_alter_table(table) as batch:
        batch.add_column(sa.Column(key[-1], TEXT, server_default="", nullable=False))
        batch.drop_constraint(f"pk_{table}", type_="primary")
        batch.create_primary_key(f"pk_{table}", key)


def _refers(table: str, column: str, target: str) -> sa.ForeignKeyConstraint:
    name = op.f(f"fk_{table}_{column}")
    return sa.ForeignKeyConstraint([column], [target], name=name, initially="DEFERRED", deferrable=True)
