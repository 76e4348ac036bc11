"""What an order takes from other SKUs: the parts of its bill, or the same item at its origin."""

import numpy as np

from domain.columns import Columns, take
from engine.compiled import compiled, subroutine
from engine.network import Network
from engine.network.options import Option
from engine.records import Record, Records

LIMIT = 10**18
"""The largest quantity. A draw that is larger, or that has no exact ratio, comes out just above it."""


class Link(Record):
    """The SKU `parent` takes numerator ÷ denominator for each unit that it releases from one day to another."""

    parent: int
    numerator: int
    denominator: int
    valid_from: int
    valid_to: int


def as_links(links: Columns, parents: np.ndarray | int, today: np.datetime64) -> Records[Link]:
    return Link.array(
        len(links["numerator"]),
        parent=parents,
        numerator=links["numerator"],
        denominator=links["denominator"],
        valid_from=(links["valid_from"] - today).astype(np.int64),
        valid_to=(links["valid_to"] - today).astype(np.int64),
    )


def draws_of(network: Network, options: Records[Option], quantity: np.ndarray, dates: np.ndarray) -> Columns:
    """For orders released on these dates: `order` (its place) takes a `quantity` of the SKU `row` on its `date`."""
    links = network.links_of(options)
    order = links["place"]
    drawn = drawn_over(links, quantity[order], dates[order])
    return take({"order": order, "row": links["child"], "date": dates[order], "quantity": drawn}, drawn > 0)


def drawn_over(links: Columns, quantity: np.ndarray, dates: np.ndarray) -> np.ndarray:
    """What each link or bill line gives to an order of its quantity and release date."""
    drawn, epoch = np.zeros(len(quantity), np.int64), np.datetime64(0, "D")
    if len(drawn):
        _draw_each(as_links(links, 0, epoch), quantity, (dates - epoch).astype(np.int64), drawn)
    return drawn


def passed_on(network: Network, draws: Columns) -> Columns:
    """Orders or draws (row, quantity, date), as what their SKUs' usual options take in turn. Other columns are kept."""
    below = draws_of(network, network.options[draws["row"]], draws["quantity"], draws["date"])
    below = take(below, below["row"] >= 0)
    return take(draws, below["order"]) | {"row": below["row"], "quantity": below["quantity"]}


@subroutine
def draw(link: Link, quantity: int, release: int) -> int:
    return scale(quantity, link.numerator, link.denominator) if link.valid_from <= release <= link.valid_to else 0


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
