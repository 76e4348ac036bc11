"""What other programs and people call our tables and columns. Case, spaces and punctuation never matter.

A name is listed only if it can mean nothing else: `amount` may be money, and an order's `date` the day it was placed.
"""

from domain.fields import Kind

TABLES = {
    "items": "item master, parts, part master, products, articles, materials, material master",
    "locations": "warehouses, sites, plants, branches, stores, depots",
    "vendors": "suppliers, vendor master, supplier master",
    "vendor_items": "supplier items, vendor prices, supplier prices, purchase prices, product vendors",
    "sources": "source list, sources of supply, supply sources, sourcing, sourcing rules, quota arrangements",
    "vendor_closures": "supplier closures, vendor shutdowns, supplier shutdowns, vendor holidays, supplier holidays",
    "currencies": "currency, exchange rates, currency rates, fx rates",
    "skus": "item locations, planning parameters",
    "bom": "bills, bills of materials, bills of material, bill of materials, product structure, recipes",
    "stock": "inventory, on hand, stock on hand, stock levels, balances, inventory on hand, lots, batches, "
    "stock by lot, lot stock, batch stock",
    "history": "sales, sales history, demand, demand history, usage, consumption",
    "sales_orders": "customer orders, open sales orders, sales order lines, backlog",
    "supply_orders": "open supply, scheduled receipts",
    "resources": "work centers, work centres, machines",
    "units": "units of measure, uom, unit conversions",
    "settings": "parameters",
}

ORDER_TABLES = {
    "purchase": "purchase orders, open purchase orders, purchase order lines",
    "production": "production orders, work orders, manufacturing orders",
    "transfer": "transfer orders",
}
"""Names of supply_orders that also say the kind."""

CODES = {
    "item": "item, part, product, article, material, sku",
    "location": "location, warehouse, site, plant, branch, store, depot, whse, loc",
    "from_location": "from location, from warehouse, from site, source location, source warehouse, origin, ship from",
    "vendor": "vendor, supplier",
    "customer": "customer, client",
    "order": "order, document",
    "line": "line, order line, position",
    "parent": "parent, parent item, parent part, assembly, assembly item",
    "component": "component, component item, component part, child, child item, child part",
    "resource": "resource, work center, work centre, machine",
    "step": "step, operation, sequence, seq",
}
"""Each may be followed by one of CODE_ENDINGS."""
CODE_ENDINGS = ("", "no", "nr", "num", "number", "code", "id")

COLUMNS = {
    "item": "series, stock code, pn",
    "quantity": "qty, qnty",
    "description": "desc, descr, item description, part description, product description, material description",
    "unit": "uom, unit of measure, um, base unit, stock unit",
    "unit_cost": "cost, standard cost, std cost, cost price, cost per unit",
    "price": "unit price",
    "family": "product family, item family, product group, item group",
    "lead_time_days": "lead time, lt, lt days, lead days",
    "due": "due date, date due, delivery date, required date, need date",
    "start": "start date",
    "min_qty": "moq, min order qty, minimum order quantity, minimum quantity, min quantity",
    "max_qty": "max order qty, maximum order quantity, maximum quantity, max quantity",
    "multiple": "order multiple, pack size",
    "safety_stock": "safety stock qty, buffer stock",
    "order_point": "reorder point, rop, reorder level",
    "order_level": "order up to level",
    "order_cost": "ordering cost, setup cost",
    "valid_from": "effective from",
    "valid_to": "effective to, valid until",
    "scrap": "scrap rate, scrap factor",
    "workdays": "working days",
    "yield": "yield rate, yield factor",
    "order_days": "ordering days, order day, order weekdays",
    "currency": "currency code, ccy",
    "latitude": "lat",
    "longitude": "lon, lng",
}

STILL_OPEN = (
    "open qty, open quantity, qty open, quantity open, remaining qty, remaining quantity, qty remaining, "
    "quantity remaining, outstanding qty, outstanding quantity, qty outstanding, quantity outstanding, balance qty, "
    "pending qty, backordered qty, backordered quantity, still to be delivered qty"
)
"""A quantity under one of these names is net of what was delivered, and is preferred to any other."""
_OPEN = f"{STILL_OPEN}, order qty, order quantity"
COLUMNS_BY_TABLE = {
    "items": {
        "item": "code, id, number",
        "description": "name, item name, product name, part name",
        "price": "list price, sales price, selling price",
        "shelf_life_days": "shelf life, total shelf life",
        "min_life_days": "min remaining shelf life, minimum remaining shelf life, min shelf life, minimum shelf life",
    },
    "locations": {"location": "code, id", "description": "name, location name, warehouse name"},
    "vendors": {"vendor": "code, id", "name": "vendor name, supplier name"},
    "vendor_items": {"price": "purchase price, cost, unit cost", "unit": "purchase unit"},
    "sources": {
        "source": "source name, source code, source id",
        "kind": "type, source type",
        "share": "quota, split",
        "weekly_limit": "weekly capacity, capacity per week, max per week",
    },
    "vendor_closures": {"start": "from, closed from, date", "end": "to, until, end date, closed to, closed until"},
    "currencies": {"currency": "code", "rate": "exchange rate, fx rate"},
    "resources": {"resource": "code, id"},
    "lanes": {"from_location": "from", "location": "to, to location, destination"},
    "bom": {"quantity": "qty per, quantity per, usage"},
    "stock": {"quantity": "on hand, qty on hand, quantity on hand, on hand qty, qoh, stock, balance, inventory"},
    "history": {
        "date": "month, period, day, week, sales date, ship date, invoice date, posting date, transaction date",
        "quantity": "demand, qty sold, quantity sold, units sold, units, usage, sales qty",
    },
    "forecasts": {"month": "date, period", "quantity": "forecast, forecast qty, demand, units"},
    "sales_orders": {"order": "so, so no, so number, sales order, sales order no", "quantity": _OPEN},
    "supply_orders": {
        "order": "po, po no, po number, purchase order, work order",
        "kind": "type, order type",
        "quantity": _OPEN,
        "due": "eta, expected date, receipt date",
    },
    "settings": {"name": "setting, parameter"},
    "events": {"id": "event id", "type": "event type", "at": "timestamp, time"},
}

WHOLE_PERIODS = "month, period, week, day"
"""Beside a column of dates, these only repeat part of it."""

_ORDER = (
    "order, order no, order number, order id, order nr, order ref, order reference, sales order, sales order id, "
    "sales order no, sales order number, so, so no, so number, invoice, invoice no, invoice number, invoice id, "
    "document no, document number, doc no, doc num, purchase order, purchase order id, purchase order no, "
    "purchase order number, po, po no, po number, po id, receipt no, receipt number, transaction id, num"
)
_ORDERED = "quantity ordered, qty ordered, ordered qty, ordered quantity, order qty, order quantity, ordered"
ORDER_DATE = "order date, date ordered, ordered on, ordered at, po date, order purchase timestamp"
_ON_HAND = (
    "on hand, qty on hand, quantity on hand, on hand qty, on hand quantity, stock on hand, units on hand, qoh, soh, "
    "units in stock, qty in stock, quantity in stock, stock qty, stock quantity, current stock, stock level, "
    "closing stock, closing qty, stock balance, inventory level, inventory qty, inventory quantity, stock, inventory, "
    "in stock, qty available, quantity available, available qty, available quantity, available stock, available, "
    "total stock, stock count, inventory count, inventory on hand, stock units, stock available, current inventory, "
    "current qty, current quantity, physical stock, free stock, opening stock, qty in hand, stock in hand, "
    "bestand, lagerbestand, existencias, estoque, voorraad"
)
LESSER = {
    "item": "seller sku, merchant sku, variant sku, inventory item code, inventory item, inventory id, item ref, "
    "product ref, stock item, stock no, stock id, artikelnummer, artikelnr, artikel, artículo, product/service, "
    "item name, product name, part name, material name",
    "quantity": "menge, quantité, cantidad, quantidade, quantità, aantal, pieces, pcs",
}
"""Names that count only where a column has none of the names above."""
_EXPIRES = (
    "expires, expiry, expiry date, expiration, expiration date, exp, exp date, exp dt, expiry dt, expires on, "
    "best before, best before date, use by, use by date, bbd, sled/bbd, sled, mhd, verfallsdatum, dlc, "
    "fecha de caducidad"
)
LESSER_BY_TABLE = {
    "history": {
        "date": f"{ORDER_DATE}, sale date, date of sale, sold on, date sold, invoiced on, date invoiced, "
        "billing date, document date, doc date, txn date, trans date, movement date, entry date, shipment date, "
        "shipped date, date shipped, shipped on, dispatch date, purchase date, created at, created on, created date, "
        "date created, date time, timestamp, week start, week starting, week commencing, week ending, year week, "
        "year month, datum, rechnungsdatum, belegdatum, fecha",
        "quantity": f"sold qty, sold quantity, sales quantity, sales units, items sold, sold, {_ORDERED}, "
        "invoiced qty, invoiced quantity, qty invoiced, quantity invoiced, shipped qty, shipped quantity, "
        "qty shipped, quantity shipped, quantity purchased, line qty, line quantity, item qty, item quantity, "
        "product quantity, transaction qty, transaction quantity, movement qty, qty change, quantity change, "
        f"{LESSER['quantity']}",
    },
    "items": {"on_hand": "quantity, qty, balance"},
    "vendors": {"name": "company name, company"},
    "stock": {
        "description": "name, title",
        "quantity": f"{_ON_HAND}, balance qty, actual qty, counted qty, units, unrestricted, unrestricted use, "
        f"unrestricted stock, {LESSER['quantity']}",
        "lot": "lot no, lot nr, lot number, lot code, lot id, batch, batch no, batch nr, batch number, batch code, "
        "batch id, lot/batch, batch/lot, lot/serial number, lot/serial, chargennummer, charge, lote",
        "expires": _EXPIRES,
        "blocked_until": "quarantine until, quarantined until, hold until, on hold until",
    },
    "sales_orders": {
        "order": _ORDER,
        "quantity": _ORDERED,
        "due": "requested date, requested delivery date, promised date, ship by, ship date, shipment date",
    },
    "supply_orders": {
        "order": f"{_ORDER}, work order no, work order number, wo, wo no, wo number",
        "quantity": _ORDERED,
        "due": "expected receipt date, expected delivery date, expected delivery, expected arrival, promised date",
    },
    "bom": {"quantity": "qty per parent, qty per assembly, per assembly qty, component qty, component quantity"},
}

FURTHER = {
    "order": (Kind.TEXT, _ORDER),
    "description": (
        Kind.TEXT,
        "heading text, item name, product name, part name, item description, product description, part description, "
        "material description, description, desc, descr, product, item, part, bezeichnung",
    ),
    "price": (Kind.DECIMAL, "unit price, price each, price per unit, sales price, selling price, list price, price"),
    "unit_cost": (
        Kind.DECIMAL,
        "unit cost, cost per unit, cost price, standard cost, std cost, average cost, avg cost",
    ),
    "family": (Kind.TEXT, "family, product family, item family, product group, item group"),
    "currency": (Kind.TEXT, "currency, currency code"),
    "unit": (Kind.TEXT, "unit, uom, unit of measure, u/m, unit of measure code, base unit, stock unit, einheit"),
    "location": (Kind.TEXT, "location, location code, warehouse, warehouse code, site, plant, branch, store, depot"),
    "on_hand": (Kind.DECIMAL, _ON_HAND),
    "on_order": (Kind.DECIMAL, "on order, units on order, qty on order, quantity on order, on po, incoming"),
    "vendor": (
        Kind.TEXT,
        "vendor id, vendor no, vendor code, vendor number, supplier id, supplier no, supplier code, supplier number, "
        "vendor, supplier, preferred vendor, preferred supplier, default vendor, default supplier, primary vendor, "
        "main supplier, vendor name, supplier name, lieferant",
    ),
    "lead_time_days": (Kind.WHOLE, "lead time days, lead time, lead days, lt days, supplier lead time, lieferzeit"),
    "order_point": (Kind.DECIMAL, "order point, reorder point, reorder level, reorder pt, rop, meldebestand"),
    "safety_stock": (Kind.DECIMAL, "safety stock, safety stock qty, safety stock quantity, safety stock level"),
    "min_qty": (Kind.DECIMAL, "moq, min order qty, minimum order qty, minimum order quantity"),
    "multiple": (Kind.DECIMAL, "order multiple"),
    "expires": (Kind.DATE, _EXPIRES),
    "as_of": (Kind.DATE, "date, as of, as of date, snapshot date, stock date, month, week, period"),
    "delivered": (
        Kind.DECIMAL,
        "received qty, received quantity, qty received, quantity received, delivered qty, delivered quantity, "
        "qty delivered, quantity delivered, completed qty, qty completed, received, delivered",
    ),
    "shipped": (Kind.DECIMAL, "shipped qty, shipped quantity, qty shipped, quantity shipped, qty fulfilled, shipped"),
    "cancelled": (Kind.DECIMAL, "cancelled qty, canceled qty, qty cancelled, qty canceled, quantity cancelled"),
    "returned": (
        Kind.DECIMAL,
        "returned qty, qty returned, returned quantity, quantity returned, return qty, units returned, "
        "refunded qty, qty refunded, refunded quantity, quantity refunded",
    ),
    "level": (Kind.TEXT, "level, bom level, lvl, level no, explosion level, indent, indent level, depth, stufe"),
    "version": (Kind.TEXT, "bom version, alternative bom, bom alternative"),
    "kit": (Kind.FLAG, ""),
}
"""Columns that a table lacks, with their kinds and names, the likeliest first."""
_TERMS = "vendor lead_time_days order_point safety_stock min_qty multiple on_order"
FURTHER_BY_TABLE = {
    "history": "order description price unit_cost family currency unit on_hand cancelled returned",
    "stock": f"description price unit_cost family currency unit as_of {_TERMS}",
    "items": f"on_hand location expires {_TERMS}",
    "sales_orders": "description unit shipped delivered cancelled",
    "supply_orders": "description unit delivered cancelled",
    "bom": "level description version kit",
}

CHOICES = {
    "buy": "purchase, purchased, bought",
    "make": "production, manufacture, manufactured, made",
    "purchase": "buy, po, purchase order",
    "production": "make, mo, wo, work order, production order",
    "transfer": "transfer order",
    "order_point": "reorder point, rop",
    "lot_for_lot": "l4l, lfl",
}
