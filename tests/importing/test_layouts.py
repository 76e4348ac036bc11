"""The exports of other systems, with those systems' headers and invented rows."""

import pytest

from domain.tables import input_tables
from plenish.files.headers import wanted_for
from plenish.files.known_layouts import known_layouts
from plenish.files.mapping import Rule

SOLD = {"history": ("item,date,quantity", ["A,2027-01-14,2", "B,2027-01-14,1"])}
STOCK = {"stock": ("item,quantity", ["A,7"])}
BILL = {"bom": ("parent,component,quantity,per", ["A,B,8,2", "A,C,1,2"])}
BOUGHT = {"supply_orders": ("kind,item,quantity,due,vendor", ["purchase,A,6,2027-03-20,Mill"])}
ORDERED = {"sales_orders": ("item,quantity,due", ["A,6,2027-03-20"])}
NOTHING = {"history": ("item", [])}
OLD_TEMPLATE = (
    "Data Import Template / Table:,X / Column Name:,{} / Mandatory:,Yes / Start entering data below this line / {}"
)

EXPORTS = {
    "Shopify orders": (
        "Name,Financial Status,Created at,Lineitem quantity,Lineitem sku,Cancelled at,Vendor,Location"
        " / #1,paid,2027-01-14 23:00:00 -0500,2,A,,Own,Till / #1,,,1,B,,Own, / #1,,,1,,,,"
        " / #2,paid,2027-01-15 10:00:00 -0500,5,A,2027-01-16 08:00:00 -0500,Own,"
        " / #2,,2027-01-15 10:00:00 -0500,5,B,,,",
        SOLD,
    ),
    "Shopify products": (
        "Handle,Title,Vendor,Variant SKU,Variant Inventory Qty,Variant Price,Cost per item,Status"
        " / a,Apron,Own,A,7,10,4,active / a,,,B,,11,5, / a,,,,,,,",
        STOCK | {"items": ("item,description,price,unit_cost", ["A,Apron,10,4", "B,Apron,11,5"])},
    ),
    "Shopify inventory": (
        "Handle,Title,SKU,Location,Available (not editable),On hand (current),On hand (new)"
        " / a,Apron,A,Shop,5,7, / a,Apron,B,Shop,not stocked,not stocked, / v,Voucher,,Shop,0,0,",
        STOCK,
    ),
    "Shopify inventory by location": (
        "Handle,Title,Option1 Name,SKU,HS Code,COO,Shop,Depot / a,Apron,Size,A,,,4,not stocked / a,Apron,Size,B,,,1,20",
        {"stock": ("item,location,quantity", ["A,Shop,4", "B,Depot,20", "B,Shop,1"])},
    ),
    "Shopify inventory of one location": ("Handle,Title,Option1 Name,SKU,Available / a,Apron,Size,A,7", STOCK),
    "WooCommerce products": (
        "ID,Type,SKU,Name,Published,Visibility in catalog,In stock?,Stock,Regular price"
        " / 1,simple,A,Mug,1,visible,1,7,9.5 / 2,variable,T,Tee,1,visible,1,, / 3,simple,,Cap,1,visible,1,4,2",
        STOCK,
    ),
    "WooCommerce orders": (
        "Order Number,Order Status,Order Date,SKU,Item #,Item Name,Quantity (- Refund),Item Cost"
        " / 1,Completed,2027-01-14 10:22,A,1,Mug,2,9.5 / 2,On hold,2027-01-14 11:00,B,1,Cap,1,4"
        " / 3,Failed,2027-01-15 10:22,A,1,Mug,3,9.5",
        SOLD | {"items": ("price,unit_cost", ["9.5,", "4,"])},
    ),
    "WooCommerce stock report": ("Product / Variation,SKU,Status,Stock\nMug,A,In stock,7\nCap,B,In stock,N/A\n", STOCK),
    "Amazon orders": (
        "amazon-order-id\tpurchase-date\torder-status\tsku\titem-status\tquantity\titem-price"
        " / 1\t2027-01-14T12:00:00+00:00\tShipped\tA\tShipped\t2\t30"
        " / 2\t2027-01-14T12:00:00+00:00\tPending\tB\tUnshipped\t1\t9"
        " / 3\t2027-01-14T12:00:00+00:00\tShipped\tB\tCancelled\t4\t9",
        SOLD | {"items": ("price", ["", ""])},
    ),
    "Amazon returns": (
        "return-date,sku,fnsku,quantity,detailed-disposition,status"
        " / 2027-01-14T12:00:00+00:00,A,X,1,SELLABLE,Unit returned to inventory"
        " / 2027-01-14,A,X,1,DEFECTIVE,Reimbursed",
        {"history": ("item,quantity", ["A,-1"])},
    ),
    "Amazon FBA inventory": (
        "sku,fnsku,condition,afn-warehouse-quantity,afn-fulfillable-quantity,afn-unsellable-quantity / A,X,New,9,7,2",
        STOCK,
    ),
    "Amazon FBA inventory health": ("snapshot-date,sku,fnsku,available / 2027-02-28,A,X,7", STOCK),
    "QuickBooks Desktop sales": (
        ",Type,Date,Num,Memo,Name,Qty,Sales Price,Amount / Inventory,,,,,,,, / A (Plum sauce),,,,,,,,"
        " / ,Invoice,01/14/2027,1,Plum sauce,Ann,3,12.00,36.00"
        " / ,Credit Memo,01/14/2027,2,Plum sauce,Ann,-1,12.00,-12.00"
        " / Total A (Plum sauce),,,,,,2,,24.00 / B,,,,,,,, / ,Sales Receipt,01/14/2027,3,,Bo,1,2.00,2.00"
        " / Total B,,,,,,1,,2.00 / Total Inventory,,,,,,3,,26.00 / Service,,,,,,,, / Fitting,,,,,,,,"
        " / ,Invoice,01/14/2027,1,,Ann,1,9.00,9.00 / Total Fitting,,,,,,1,,9.00 / TOTAL,,,,,,4,,35.00",
        SOLD | {"items": ("item,description,price", ["A,Plum sauce,12", "B,,2"])},
    ),
    "QuickBooks Online sales": (
        "Acme / Sales by Product/Service Detail / ,Transaction date,Transaction type,Num,Quantity,Sales price"
        " / Garden,,,,, / A,,,,, / ,01/14/2027,Invoice,1,2.00,15.00 / Total for A,,,,2.00, / B,,,,,"
        " / ,01/14/2027,Invoice,1,1.00,5.00 / Total for B,,,,1.00, / Total for Garden,,,,3.00, / Accrual basis Monday",
        SOLD,
    ),
    "QuickBooks Desktop items": (
        ",Active Status,Type,Item,Quantity On Hand,U/M,Cost,Preferred Vendor,Reorder Pt (Min)"
        " / ,Active,Service,Freight,,,0,, / ,Active,Inventory Part,Parts:A,7,each (ea),7.00,Lee,10"
        " / ,Active,Inventory Part,Shirt:Small,,,1,, / ,Not-active,Inventory Part,Coat:Small,,,1,,",
        STOCK | {"items": ("item", ["A", "Coat:Small", "Shirt:Small"]), "skus": ("vendor,policy", ["Lee,", ",none"])},
    ),
    "QuickBooks Online products and services": (
        "Product/Service Name,SKU,Type,Purchase Cost,Quantity On Hand / Garden:Pump,A,Inventory,10,7"
        " / Hours,,Service,,",
        STOCK | {"items": ("item,description,unit_cost", ["A,Pump,10"])},
    ),
    "QuickBooks inventory summary": (
        ",On Hand,Avg Cost,Asset Value / Inventory,,, / A (Axle),7,2.00,14.00 / Total Inventory,7,,14.00"
        " / TOTAL,7,,14.00",
        STOCK,
    ),
    "a QuickBooks report of past purchases, which are not sales": (
        "Type,Date,Num,Item,Qty,Cost Price / Credit,01/14/2027,1,A,-5,2.00",
        NOTHING,
    ),
    "Xero sales invoices": (
        "*ContactName,*InvoiceNumber,*InvoiceDate,*DueDate,InventoryItemCode,*Quantity,*UnitAmount,TaxType,Type,Status"
        " / Ann,1,14/01/2027,13/02/2027,A,3,4,GST,Sales invoice,Awaiting Payment"
        " / Ann,1,14/01/2027,,,1,6,GST,Sales invoice,Paid"
        " / Ann,2,14/01/2027,,A,1,-4,GST,Sales credit note,Paid / Bo,3,14/01/2027,,B,1,4,GST,Sales invoice,Paid"
        " / Bo,4,14/01/2027,,B,9,4,GST,Sales invoice,Voided / Mill,5,14/01/2027,,B,50,1,GST,Bill,Paid",
        SOLD,
    ),
    "Xero items": ("*ItemCode,ItemName,Quantity,PurchasesUnitPrice,SalesUnitPrice / A,Axle,7,2,4", STOCK),
    "Xero purchase orders": (
        "ContactName,PurchaseOrderNumber,DeliveryDate,InventoryItemCode,Quantity,Status"
        " / Mill,P1,20/03/2027,A,6,Authorised / Mill,P2,20/01/2027,A,9,Billed",
        BOUGHT,
    ),
    "a Xero export of bills, and past purchases are not sales": (
        "ContactName,InvoiceNumber,InvoiceDate,InventoryItemCode,Quantity / Mill,1,14/01/2027,A,50",
        NOTHING,
        "Bills_Acme.csv",
    ),
    "a Xero export of purchases, which are not sales": (
        "ContactName,InvoiceNumber,InvoiceDate,InventoryItemCode,Quantity / Mill,1,14/01/2027,A,50",
        NOTHING,
        "Purchases.csv",
    ),
    "Odoo bills of materials": (
        "Product,Quantity,BoM Type,BoM Lines/Component,BoM Lines/Quantity,BoM Lines/Product Unit of Measure"
        " / [A] Desk,2,Kit,[B] Leg,8,Units / ,,,C,1,kg / [A] Desk,1,Kit,[D] Steel leg,4,Units / ,,,C,1,kg",
        BILL | {"items": ("item,unit,phantom", ["A,ea,true", "B,ea,false", "C,kg,false"])},
    ),
    "Odoo sales orders": (
        "name,date_order,state,order_line/product_id,order_line/product_uom_qty"
        " / S1,2027-01-14 10:00:00,sale,[A] Desk,2"
        " / ,,,B,1 / ,,,,0 / S2,2027-01-14 10:00:00,sent,[A] Desk,20 / ,,,B,40",
        SOLD,
    ),
    "Odoo purchase orders": (
        "Order Reference,Vendor,Status,Expected Arrival,"
        "Order Lines/Product,Order Lines/Quantity,Order Lines/Received Qty"
        " / P1,Mill,Purchase Order,2027-03-20 10:00:00,[A] Axle,10,4 / ,,,,B,5,5 / P2,Mill,RFQ,2027-03-20,[A] Axle,9,0",
        BOUGHT,
    ),
    "an Odoo export of purchases with no expected arrival, and past purchases are not sales": (
        "Vendor,Order Date,Order Lines/Product,Order Lines/Quantity / Mill,2027-01-14,A,5",
        NOTHING,
    ),
    "Odoo stock moves": (
        "date,product_id,location_id,location_dest_id,quantity,state / 2027-01-14,A,WH/Stock,Partners/Customers,2,done"
        " / 2027-01-14,B,WH/Stock,Partners/Customers,1,done / 2027-01-14,A,Partners/Vendors,WH/Stock,50,done"
        " / 2027-01-15,A,WH/Stock,Partners/Customers,4,assigned",
        SOLD,
    ),
    "Odoo moves history": (
        "Date,Reference,Product,From,To,Quantity,Status / 2027-01-14,O1,[A] Axle,WH/Stock,Partners/Customers,2,Done"
        " / 2027-01-14,O1,B,WH/Stock,Partners/Customers,1,Done / 2027-01-14,I1,B,WH/Stock,WH/Output,1,Done",
        SOLD,
    ),
    "Odoo stock": (
        "Location,Product,Lot/Serial Number,Inventoried Quantity"
        " / WH/Stock,[A] Axle,L1,7"
        " / Partners/Vendors,[A] Axle,,-7",
        STOCK,
    ),
    "Odoo quants": ("product_id,location_id,quantity / [A] Axle,WH/Stock,7", STOCK, "stock.quant.csv"),
    "Odoo products": (
        "Name,Internal Reference,Product Type,Cost,Quantity On Hand / Axle,A,Goods,2,7 / Fitting,,Service,0,0",
        STOCK,
    ),
    "Odoo products without codes": ("id,name,qty_available / __export__.1,A,7", STOCK, "product.template.csv"),
    "Odoo vendor pricelists": (
        "Vendor,Product Template,Quantity,Price,Delivery Lead Time / Mill,[A] Axle,10,2.5,7",
        {"vendor_items": ("vendor,item,from_quantity,price,lead_time_days", ["Mill,A,10,2.5,7"])},
    ),
    "Odoo reordering rules": (
        "product_id,location_id,product_min_qty,product_max_qty / [A] Axle,WH/Stock,5,20",
        {"skus": ("item,policy,order_point,order_level", ["A,order_point,5,20"])},
    ),
    "ERPNext bills of materials": (
        "ID,Item,Quantity,Is Default,Item Code (Items),Qty (Items) / B1,A,1,0,D,6 / ,,,,C,1 / B2,A,2,1,B,8 / ,,,,C,1",
        BILL,
    ),
    "ERPNext bills of materials (older template)": (
        OLD_TEMPLATE.format("name,item,quantity,~,name,item_code,qty", ",B1,A,2,,x,B,8 / ,,,,,y,C,1"),
        BILL,
    ),
    "ERPNext sales invoices": (
        "ID,Customer,Date,Status,Item (Items),Quantity (Items),UOM (Items) / I1,Ann,2027-01-14,Paid,A,2,Nos"
        " / ,,,,B,1,Nos / I2,Ann,2027-01-15,Cancelled,A,5,Nos / ,,,,B,7,Nos",
        SOLD,
    ),
    "ERPNext sales orders": (
        "ID,Customer,Status,Delivery Date,Item Code (Items),Quantity (Items),Delivered Qty (Items)"
        " / S1,Ann,To Deliver and Bill,2027-03-20,A,10,4 / S2,Ann,Completed,2027-01-20,A,5,5",
        ORDERED,
    ),
    "ERPNext purchase orders": (
        "ID,Supplier,Status,Item Code (Items),Quantity (Items),Received Qty (Items),Required By (Items)"
        " / P1,Mill,To Receive and Bill,A,10,4,2027-03-20 / P2,Mill,Draft,A,5,0,2027-03-20",
        BOUGHT,
    ),
    "an ERPNext export of past purchases, which are not sales": (
        "Supplier,Date,Item (Items),Accepted Qty (Items) / Mill,2027-01-14,A,50",
        NOTHING,
    ),
    "ERPNext stock ledger": (
        "Date,Item,Warehouse,Qty Change,Voucher Type / 2027-01-14,A,Stores,-2,Delivery Note"
        " / 2027-01-14,B,Stores,-1,Sales Invoice / 2027-01-14,A,Stores,50,Purchase Receipt",
        SOLD,
    ),
    "ERPNext stock balance": ("Item,Item Name,Warehouse,Balance Qty,Balance Value / A,Axle,Stores,7,14", STOCK),
    "ERPNext items": (
        OLD_TEMPLATE.format("name,item_name,item_code,opening_stock,is_stock_item", ",,Axle,A,7,1 / ,,Fitting,F,,0"),
        STOCK | {"items": ("item,description", ["A,Axle"])},
    ),
    "an ERPNext template": (
        OLD_TEMPLATE.format("supplier_id,supplier_name", ",V1,Mill"),
        {"vendors": ("vendor,name", ["V1,Mill"])},
        "Supplier.csv",
    ),
    "Business Central item ledger entries": (
        "Posting Date,Entry Type,Document Type,Item No.,Unit of Measure Code,Quantity,Entry No."
        " / 2027-01-14,Sale,Sales Shipment,A,BOX,-3,1 / 2027-01-14,Sale,Sales Return Receipt,A,PCS,1,2"
        " / 2027-01-14,Sale,,B,PCS,-1,3 / 2027-01-14,Purchase,Purchase Receipt,A,PCS,50,4",
        SOLD,
    ),
    "Business Central purchase lines": (
        "Document Type,Document No.,Buy-from Vendor No.,Type,No.,Quantity,Outstanding Quantity,Expected Receipt Date"
        " / Order,P1,Mill,Item,A,10,6,2027-03-20 / Order,P1,Mill,G/L Account,8100,1,1,2027-03-20",
        BOUGHT,
    ),
    "Business Central sales lines": (
        "Document Type,Document No.,Type,No.,Quantity,Outstanding Quantity,Shipment Date"
        " / Order,S1,Item,A,10,6,2027-03-20 / Quote,Q1,Item,A,9,9,2027-03-20",
        ORDERED,
    ),
    "Business Central items": ("No.,Description,Type,Inventory,Base Unit of Measure / A,Axle,Inventory,7,PCS", STOCK),
    "SAP MB52": (
        "Material;Werk;Lagerort;BME;Sonderbestand;Frei verwendbar;Gesperrt / A;1000;0001;ST;;4,0;3,0"
        " / A;1000;0002;ST;;3,0;0 / A;1000;0002;ST;E;9,0;0 / *;;;;;16,0;3,0",
        STOCK,
    ),
}


@pytest.mark.parametrize("layout", [layout["layout"] for layout in known_layouts()])
def test_each_layout_is_recognised_by_its_headers(load, layout):
    content, tables, *name = EXPORTS[layout]
    file = content.encode() if "\n" in content else content
    load({name[0] if name else "export.csv": file, "settings.csv": "name,value"})
    assert f"{layout}\n" in f"{load.notes}\n"
    assert {table: load.table(table, columns) for table, (columns, _) in tables.items()} == {
        table: rows for table, (_, rows) in tables.items()
    }


def test_each_layout_is_a_mapping_that_names_our_columns():
    for rule in map(Rule.model_validate, known_layouts()):
        assert not rule.mapped or set(rule.mapped) <= set(wanted_for(input_tables()[rule.table].name).kinds), (
            rule.layout
        )


def test_the_sales_of_two_shops_add_up_but_not_two_copies_of_one(load):
    shopify, amazon = EXPORTS["Shopify orders"][0], EXPORTS["Amazon orders"][0]
    assert load({"orders.csv": shopify, "amazon.txt": amazon}).history == ["A,2027-01-14,4", "B,2027-01-14,2"]
    assert "repeats the item" in load.refusal({"orders.csv": shopify, "orders (1).csv": shopify})


def test_a_report_that_names_items_finds_their_codes_in_the_list(load):
    report = EXPORTS["QuickBooks Online sales"][0].replace(" A,", " Pump,")
    load({"list.csv": EXPORTS["QuickBooks Online products and services"][0], "report.csv": report})
    assert load.history == SOLD["history"][1]


def test_a_report_that_ends_in_txt_is_found_in_a_folder(planner, tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "50012.txt").write_text(EXPORTS["Amazon orders"][0].replace(" / ", "\n"))
    (tmp_path / "in" / "notes.txt").write_text("Ask about the item, its quantity and the date.")
    assert planner.load(tmp_path / "in").rows["history"] == 2


def test_a_mapping_adds_to_a_layout_and_its_columns_overrule_it(load):
    orders = {"orders.csv": EXPORTS["Shopify orders"][0]}
    assert load(orders, '[[file]]\nfixed.location = "Web"').table("history", "location") == ["Web", "Web"]
    own = '[[file]]\ntable = "vendors"\ncolumns.vendor = "Name"\nkeep."Lineitem sku" = "A"'
    assert load(orders, own).table("vendors", "vendor") == ["#1", "#2"]


def test_a_part_may_have_two_lines_in_an_exported_bill(load):
    bom = "product_tmpl_id,bom_line_ids/product_id,bom_line_ids/product_qty / Cart,Axle,2 / ,Axle,1"
    assert load({"mrp.bom.csv": bom}).bom == ["Cart,Axle,2", "Cart,Axle,1"]
