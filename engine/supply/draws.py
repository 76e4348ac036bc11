"""What an order takes from other SKUs: the parts of its bill, or the same item at its origin."""

import numpy as np

from domain.columns import Columns, take
from engine.compiled import compiled, subroutine
from engine.network import Network
from engine.network.bills import ALWAYS_FROM, ALWAYS_TO
from engine.network.options import Option
from engine.records import Record, Records

LIMIT = 10**18
"""The largest quantity. A draw that is larger, or that has no exact ratio, comes out just above it."""


class Link(Record):
    """An order of the SKU `parent` by an option takes the `fixed` sum, and numerator ÷ denominator for each unit."""

    parent: int
    option: int
    fixed: int
    numerator: int
    denominator: int
    valid_from: int
    valid_to: int


def as_links(links: Columns, parents: np.ndarray | int, today: np.datetime64) -> Records[Link]:
    return Link.array(
        len(links["numerator"]),
        parent=parents,
        option=links.get("option", 0),
        fixed=links["fixed"],
        numerator=links["numerator"],
        denominator=links["denominator"],
        valid_from=(links["valid_from"] - today).astype(np.int64),
        valid_to=(links["valid_to"] - today).astype(np.int64),
    )


def draws_of(
    network: Network, options: Records[Option], quantity: np.ndarray, dates: np.ndarray, begun: np.ndarray | None = None
) -> Columns:
    """For orders released on these dates: `order` (its place) takes a `quantity` of the SKU `row` on its `date`.

    Those that have `begun` have had their fixed quantities.
    """
    links = network.links_of(options)
    order = links["place"]
    if begun is not None:
        links["fixed"] = links["fixed"] * ~begun[order]
    drawn = drawn_over(links, quantity[order], dates[order])
    return take({"order": order, "row": links["child"], "date": dates[order], "quantity": drawn}, drawn > 0)


def drawn_over(links: Columns, quantity: np.ndarray, dates: np.ndarray) -> np.ndarray:
    """What each link or bill line gives to an order of its quantity and release date."""
    drawn, epoch = np.zeros(len(quantity), np.int64), np.datetime64(0, "D")
    if len(drawn):
        _draw_each(as_links(links, 0, epoch), quantity, (dates - epoch).astype(np.int64), drawn)
    return drawn


def scaled(quantity: np.ndarray, numerator: np.ndarray, denominator: np.ndarray) -> np.ndarray:
    """`scale` over columns."""
    always = {"valid_from": ALWAYS_FROM, "valid_to": ALWAYS_TO, "fixed": 0 * quantity}
    terms: Columns = {"numerator": numerator, "denominator": denominator}
    terms |= {name: np.broadcast_to(term, len(quantity)) for name, term in always.items()}
    return drawn_over(terms, quantity, terms["valid_from"])


def passed_on(network: Network, draws: Columns) -> Columns:
    """Orders or draws (row, quantity, date), as what they take in turn by their `option`, or else by the usual one."""
    below = draws_of(network, network.options[draws.get("option", draws["row"])], draws["quantity"], draws["date"])
    below = take(below, below["row"] >= 0)
    passed = take(draws, below["order"]) | {"row": below["row"], "quantity": below["quantity"]}
    return passed | ({"option": below["row"]} if "option" in draws else {})


@subroutine
def draw(link: Link, quantity: int, release: int) -> int:
    if quantity > 0 and link.valid_from <= release <= link.valid_to:
        return link.fixed + scale(quantity, link.numerator, link.denominator)
    return 0


@compiled
def _draw_each(links: Records[Link], quantity: np.ndarray, release: np.ndarray, drawn: np.ndarray) -> None:
    for number in range(len(links)):
        drawn[number] = min(draw(links[number], quantity[number], release[number]), LIMIT + 1)


@subroutine
def scale(quantity: int, numerator: int, denominator: int) -> int:
    """quantity × numerator ÷ denominator, rounded half up; above LIMIT if it is too large or has no exact ratio."""
    product = float(quantity) * float(numerator)
    if numerator < 0 or product > 2.0 * LIMIT * denominator:
        return LIMIT + 1
    if denominator == 1:
        return quantity * numerator
    if product < 2e18:
        return (quantity * numerator + denominator // 2) // denominator
    # The product does not fit in 64 bits: multiply bit by bit, reducing by the denominator on the way.
    whole, part = numerator // denominator, numerator % denominator
    quotient, remainder = 0, 0
    for bit in range(62, -1, -1):
        quotient, remainder = 2 * quotient, 2 * remainder
        if remainder >= denominator:
            quotient, remainder = quotient + 1, remainder - denominator
        if (quantity >> bit) & 1:
            quotient, remainder = quotient + whole, remainder + part
            if remainder >= denominator:
                quotient, remainder = quotient + 1, remainder - denominator
    return quotient + (1 if 2 * remainder >= denominator else 0)
