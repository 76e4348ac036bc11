"""Lots and shelf life, successors, substitutes and co-products, and what order lines remember of their changes."""

import sqlalchemy as sa
from alembic import op

revision = "0021"
down_revision = "0020"

TEXT = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def upgrade() -> None:
    op.add_column("items", sa.Column("shelf_life_days", sa.Integer(), nullable=True))
    op.add_column("items", sa.Column("min_life_days", sa.Integer(), server_default="0", nullable=False))
    op.add_column("locations", sa.Column("blocked", sa.Boolean(), server_default=sa.false(), nullable=False))
    op.add_column("ledger", sa.Column("expires", sa.Date(), nullable=True))
    for table, names in (
        ("ledger", ("lot", "order", "line")),
        ("stock_counts", ("lot",)),
        ("sales_orders", ("field_times", "as_imported")),
        ("supply_orders", ("field_times", "as_imported", "carried", "taken_over_as")),
    ):
        for name in names:
            op.add_column(table, sa.Column(name, TEXT, nullable=True))
    _related_items()
    _lots()
    # Takeovers were kept in the event log, as "PO-1 line 1 is now 4711 line 1".
    name = """supply_orders."order" || ' line ' || supply_orders.line"""
    op.execute(
        f"UPDATE supply_orders SET taken_over_as = (SELECT substr(reason, length({name} || ' is now ') + 1) "
        f"FROM events WHERE events.key = 'takeover of ' || {name}) WHERE quantity = 0 AND total IS NULL"
    )


def _names_item(table: str, column: str) -> sa.ForeignKeyConstraint:
    name = op.f(f"fk_{table}_{column}")
    return sa.ForeignKeyConstraint([column], ["items.item"], name=name, initially="DEFERRED", deferrable=True)


def _related_items() -> None:
    op.create_table(
        "successors",
        sa.Column("item", TEXT, nullable=False),
        sa.Column("start", sa.Date(), nullable=False),
        sa.Column("successor", TEXT, nullable=True),
        sa.Column("ratio", sa.BigInteger(), nullable=False),
        _names_item("successors", "item"),
        _names_item("successors", "successor"),
        sa.PrimaryKeyConstraint("item", name=op.f("pk_successors")),
    )
    op.create_table(
        "substitutes",
        sa.Column("item", TEXT, nullable=False),
        sa.Column("substitute", TEXT, nullable=False),
        sa.Column("ratio", sa.BigInteger(), nullable=False),
        sa.Column("priority", sa.Integer(), nullable=False),
        _names_item("substitutes", "item"),
        _names_item("substitutes", "substitute"),
        sa.PrimaryKeyConstraint("item", "substitute", name=op.f("pk_substitutes")),
    )
    op.create_table(
        "outputs",
        sa.Column("parent", TEXT, nullable=False),
        sa.Column("item", TEXT, nullable=False),
        sa.Column("quantity", sa.BigInteger(), nullable=False),
        sa.Column("per", sa.BigInteger(), nullable=False),
        sa.Column("drives", sa.Boolean(), nullable=False),
        _names_item("outputs", "parent"),
        _names_item("outputs", "item"),
        sa.PrimaryKeyConstraint("parent", "item", name=op.f("pk_outputs")),
    )


def _lots() -> None:
    op.create_table(
        "stock_lots",
        sa.Column("sku_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("lot", TEXT, nullable=True),
        sa.Column("expires", sa.Date(), nullable=True),
        sa.Column("blocked", sa.Boolean(), nullable=False),
        sa.Column("blocked_until", sa.Date(), nullable=True),
        sa.Column("quantity", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("sku_id", "number", name=op.f("pk_stock_lots")),
    )
    op.create_table(
        "last_lot_events",
        sa.Column("sku_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("lot", TEXT, nullable=False),
        sa.Column("type", TEXT, nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("received_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("sku_id", "lot", "type", name=op.f("pk_last_lot_events")),
    )
