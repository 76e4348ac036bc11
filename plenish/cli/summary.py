"""Prints the headlines of a plan."""

import shlex
from typing import TYPE_CHECKING

from plenish.cli.output import Money, counted, print_table, say

if TYPE_CHECKING:
    from workers.reports.summary import OrderTotal, PlanSummary

_VERBS = {"purchase": "buy", "production": "make", "transfer": "move"}
_SKUS_SHOWN = 5
_EXCEPTIONS = {
    "shortage": "SKUs run short",
    "late": "planned or firm orders cannot arrive in time",
    "blocked": "orders cannot be made at all",
    "overload": "weeks in which a resource is over capacity",
    "frozen": "SKUs have needs inside their frozen period",
    "expedite": "open orders are needed sooner",
    "overdue": "open orders are past due",
    "defer": "open orders can wait",
    "cancel": "open orders are not needed",
    "reduce": "open orders are far larger than needed",
    "overbuy": "orders for today will last far too long",
    "beyond_horizon": "sales lines after the horizon must be started within it",
    "negative_stock": "balances are below zero",
    "expiring": "lots or orders will expire before they are used up",
    "excess": "SKUs hold far more than their demand",
    "out_of_control": "samples on control charts are out of control",
    "data": "SKUs lack data; `plenish quality` says what",
}


def print_summary(summary: "PlanSummary") -> None:
    orders = sum(total.orders for total in summary.whole_plan)
    size = f"{counted(summary.counts['skus'], 'SKU')}, {counted(orders, 'planned order')}"
    say(f"Plan for {summary.today:%A %Y-%m-%d}: {size}", "bold")
    if failed := summary.not_planned:
        say()
        reasons = ([sku.item, sku.location, sku.message] for sku in failed[:_SKUS_SHOWN])
        print_table(["item", "location", ""], reasons, f"Could not be planned: {counted(len(failed), 'SKU')}")
    if summary.doubts:
        say(f"\nCheck first: {counted(sum(doubt.skus for doubt in summary.doubts), 'SKU')}", "bold")
    for doubt in summary.doubts:
        say()
        buys = ([buy.quantity, buy.item, buy.location, buy.description, buy.reason] for buy in doubt.largest)
        print_table(["buy", "item", "for", "", ""], buys)
        say(f"{counted(doubt.skus, 'SKU')}: {doubt.message}" if len(summary.doubts) > 1 else doubt.message)
    if orders:
        _print_releases(summary)
        say()
        print_table(["", "orders", "late", "cost", ""], map(_total_row, summary.whole_plan), "Over the whole horizon")
    else:
        say(f"Nothing {'else ' * bool(failed)}needs to be bought, made or moved.")
    if summary.exceptions:
        say()
        codes = [code for code in {**_EXCEPTIONS, **summary.exceptions} if code in summary.exceptions]
        rows = ([code, summary.exceptions[code], _EXCEPTIONS.get(code)] for code in codes)
        print_table(["exception", "count", ""], rows, "Needs attention")
    if summary.most_at_stake:
        say()
        told = (
            [sku.item, sku.location, sku.value and Money(sku.value), sku.message]
            for sku in summary.most_at_stake[:_SKUS_SHOWN]
        )
        print_table(["item", "location", "value", ""], told, "Most at stake")
    elif summary.first_shortages:
        say()
        shortages = ([short.item, short.location, short.message] for short in summary.first_shortages[:_SKUS_SHOWN])
        print_table(["item", "location", ""], shortages, "First shortages")


def next_steps(summary: "PlanSummary") -> dict[str, str]:
    """The commands that act on this plan, each with its purpose."""
    steps, kinds = {}, {total.kind for total in summary.to_release}
    if summary.largest_releases:
        steps[f"why {shlex.quote(summary.largest_releases[0].item)}"] = "the reasons for an order"
    if summary.release_day == summary.today:
        if "purchase" in kinds:
            steps["buy"] = "today's purchases, one order per vendor"
        if kinds:
            steps["release --dry-run"] = "today's orders; open them with `release`"
    if summary.exceptions.keys() & {"expedite", "defer", "reduce", "cancel"}:
        steps["accept --dry-run"] = "the advised changes to open orders"
    return steps | {"serve": "the plan in your browser"}


def print_steps(steps: dict[str, str]) -> None:
    say("\nTry next", "bold")
    width = max(map(len, steps))
    for arguments, purpose in steps.items():
        say(f"  plenish {arguments:<{width}}  # {purpose}")


def _print_releases(summary: "PlanSummary") -> None:
    title = "Release today"
    if summary.release_day > summary.today:
        title = f"Nothing to release today. Next, on {summary.release_day:%A %Y-%m-%d}"
    say()
    print_table(["", "SKUs", "late", "cost", ""], map(_total_row, summary.to_release), title)
    say()
    rows = (
        [_VERBS[r.kind], r.quantity, r.item, r.location, r.source, r.due, r.days_late or None, r.cost and Money(r.cost)]
        for r in summary.largest_releases
    )
    everything = len(summary.largest_releases) == sum(total.orders for total in summary.to_release)
    headers = ["", "quantity", "item", "for", "from", "wanted", "days late", "cost"]
    print_table(headers, rows, "These are" if everything else "The largest of these")


def _total_row(total: "OrderTotal") -> list[object]:
    cost = None if total.unpriced == total.orders else Money(total.cost)
    return [
        _VERBS[total.kind],
        total.orders,
        total.late,
        cost,
        f"{total.unpriced:,} without a cost" if total.unpriced else None,
    ]
