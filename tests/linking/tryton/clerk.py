"""Works in Tryton through its own client, in Tryton's own environment.

Each line of standard input is a step with its arguments. The answer is what Tryton then says of stock and open orders.
"""

import json
import sys
from collections import Counter
from datetime import date, timedelta
from decimal import Decimal

from proteus import Model, config
from trytond.modules.account.tests.tools import create_chart, create_fiscalyear, get_accounts
from trytond.modules.account_invoice.tests.tools import set_fiscalyear_invoice_sequences
from trytond.modules.company.tests.tools import create_company, get_company

TODAY = date.today()
PENDING = ("staging", "draft", "assigned")


def find(model, **equal_to):
    return Model.get(model).find([(name, "=", value) for name, value in equal_to.items()])


def one(model, **equal_to):
    (record,) = find(model, **equal_to)
    return record


def new(model, **values):
    return Model.get(model)(**values)


def saved(model, **values):
    record = new(model, **values)
    record.save()
    return record


def product(code):
    return one("product.product", code=code)


def unit(symbol):
    return one("product.uom", symbol=symbol)


def place(code):
    return one("stock.location", code=code)


def click(record, *buttons):
    for button in buttons:
        record.click(button)


def open_company():
    create_company()
    create_chart()
    set_fiscalyear_invoice_sequences(create_fiscalyear()).click("create_period")
    accounts = {f"account_{name}": get_accounts()[name] for name in ("expense", "revenue")}
    category = saved("product.category", name="Goods", accounting=True, **accounts)
    mill = saved("party.party", name="Mill", code="MILL")
    saved("party.party", name="Café", code="CAFE")
    for code, symbol, cost in (("TABLE", "u", 60), ("LEG", "u", 4), ("EDGING", "m", 2), ("DELIVERY", "u", 0)):
        template = new("product.template", name=code.title(), code=code, default_uom=unit(symbol), salable=True)
        template.type, template.producible = "service" if code == "DELIVERY" else "goods", code == "TABLE"
        template.purchasable, template.account_category, template.list_price = True, category, Decimal(2 * cost)
        template.lead_time, template.products[0].cost_price = timedelta(0), Decimal(cost)
        template.save()
    for code, days, prices in (("LEG", 7, {0: "4", 100: "3.5"}), ("EDGING", 14, {0: "2"})):
        offer = new("purchase.product_supplier", template=product(code).template, party=mill, lead_time=timedelta(days))
        for quantity, price in prices.items():
            offer.prices.new(quantity=quantity, unit_price=Decimal(price))
        offer.save()

    bill, table = new("production.bom", name="Two tables"), product("TABLE")
    bill.outputs.new(product=table, quantity=2)
    bill.inputs.new(product=product("LEG"), quantity=8)
    edging = bill.inputs.new(product=product("EDGING"), quantity=650)
    edging.unit = unit("cm")
    bill.save()
    table.boms.new(bom=bill)
    table.production_lead_times.new(bom=bill, lead_time=timedelta(2))
    table.save()

    shelf = saved("stock.location", name="Shelf", code="SHELF", type="storage", parent=place("STO"))
    store = saved("stock.location", name="Shop floor", code="FLOOR", type="storage")
    zones = dict.fromkeys(("input_location", "output_location", "storage_location"), store)
    saved("stock.location", name="Shop", code="SHOP", type="warehouse", production_location=place("PROD"), **zones)
    lane = {"warehouse_from": place("WH"), "warehouse_to": place("SHOP")}
    saved("stock.location.lead_time", lead_time=timedelta(1), **lane)
    for location, counts in ((place("STO"), {"TABLE": 12, "LEG": 30, "EDGING": 40.5}), (shelf, {"LEG": 6})):
        inventory = new("stock.inventory", location=location, date=TODAY - timedelta(30))
        for code, quantity in counts.items():
            inventory.lines.new(product=product(code), quantity=quantity)
        inventory.click("confirm")


def sell(quantity, days, buttons=("quote", "confirm")):
    sale = new("sale.sale", party=one("party.party", code="CAFE"), warehouse=place("WH"), invoice_method="manual")
    sale.shipping_date = TODAY + timedelta(days)
    for code, count in (("TABLE", quantity), ("DELIVERY", 1)):
        sale.lines.new(product=product(code), quantity=count).unit_price = Decimal(100)
    click(sale, *buttons)


def ship(number, quantity):
    (shipment,) = (each for each in one("sale.sale", number=number).shipments if each.state == "waiting")
    shipment.inventory_moves[0].quantity = quantity
    click(shipment, "assign_force", "pick", "pack", "do")


def buy(lines, reference=None):
    """Each line is an item, a quantity, a unit and a due date."""
    order = new("purchase.purchase", party=one("party.party", code="MILL"), warehouse=place("WH"), reference=reference)
    order.invoice_method = "manual"
    for code, quantity, symbol, due in lines:
        line = order.lines.new(product=product(code), quantity=quantity)
        line.unit, line.unit_price = unit(symbol), Decimal(1)
        line.delivery_date_edit, line.delivery_date_store = True, date.fromisoformat(due)
    click(order, "quote", "confirm")


def receive(number, quantities):
    order = one("purchase.purchase", number=number)
    shipment = new("stock.shipment.in", supplier=order.party, warehouse=order.warehouse)
    for move in order.moves:
        if move.state == "draft" and move.product.code in quantities:
            shipment.incoming_moves.append(incoming := Model.get("stock.move")(move.id))
            incoming.quantity = quantities[move.product.code]
    click(shipment, "receive", "do")


def cancel_the_rest(number):
    for move in one("purchase.purchase", number=number).moves:
        if move.state == "draft":
            move.click("cancel")


def make(quantity, days):
    order = new("production", warehouse=place("WH"), planned_date=TODAY + timedelta(days), product=product("TABLE"))
    order.bom, order.quantity = one("production.bom", name="Two tables"), quantity
    order.click("wait")


def transfer(quantity):
    ends = {"from_location": place("STO"), "to_location": place("FLOOR")}
    shipment = new("stock.shipment.internal", planned_date=TODAY + timedelta(1), **ends)
    shipment.moves.new(product=product("TABLE"), quantity=quantity, company=get_company(), **ends)
    shipment.click("wait")


def advance(model, number, buttons):
    click(one(model, number=number), *buttons)


def warehouse_of(location):
    return location if not location or location.type == "warehouse" else warehouse_of(location.parent)


def books():
    """Stock as Tryton computes it, and what its pending moves will bring to a warehouse or take to a customer."""
    stock, supply, demand = {}, Counter(), Counter()
    for warehouse in find("stock.location", type="warehouse"):
        with config.get_config().set_context(locations=[warehouse.id], stock_date_end=TODAY):
            stock |= {f"{each.code},{warehouse.code}": each.quantity for each in find("product.product", type="goods")}
    for move in Model.get("stock.move").find([("state", "in", PENDING)]):
        origin, destination = warehouse_of(move.from_location), warehouse_of(move.to_location)
        if move.to_location.type == "customer":
            demand[f"{move.product.code},{origin.code},{move.planned_date}"] += move.internal_quantity
        elif destination and origin != destination:
            supply[f"{move.product.code},{destination.code},{move.planned_date}"] += move.internal_quantity
    return {"stock": {key: n for key, n in stock.items() if n}, "supply_orders": supply, "sales_orders": demand}


if __name__ == "__main__":
    config.set_trytond(sys.argv[1]).skip_warning = True
    for request in sys.stdin:
        step, *arguments = json.loads(request)
        globals()[step](*arguments)
        print(json.dumps(books()), flush=True)
