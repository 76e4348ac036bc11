"""Which rows of each table count."""

from plenish.files.layout import Layout
from plenish.files.mapping import Rule
from plenish.files.meaning.master_data import sift_bill_lines, sift_items
from plenish.files.meaning.orders import sift_open_lines
from plenish.files.meaning.sales import sift_sales
from plenish.files.meaning.sieve import ORDER_TABLES, Sieve, Sifted
from plenish.files.meaning.stock import sift_stock
from plenish.files.sheet import Findings


def sift(table: str, layout: Layout, rule: Rule, findings: Findings) -> Sifted:
    sieve = Sieve(table, layout, rule, findings)
    if table == "history":
        sift_sales(sieve)
    elif table == "stock":
        sift_stock(sieve)
    elif table in ORDER_TABLES:
        sift_open_lines(sieve)
    elif table == "bom":
        sift_bill_lines(sieve)
    elif table == "items":
        sift_items(sieve)
    return sieve.result()
