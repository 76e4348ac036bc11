"""Tells, by its name, an invoice line that is a charge or a correction and no product."""

import re

_CHARGES = (
    "postage|post and packing|p&p|shipping|freight|carriage|delivery|courier|handling|fees?|charges?|surcharges?"
    "|commission|discounts?|rebates?|refunds?|adjustments?|write.?offs?|bad debts?|rounding|vouchers?|gift cards?"
    "|(?:shipping|delivery|freight|transport) costs?|versand(?:kosten)?|porto|fracht|rabatt|gebühr(?:en)?|gutschein"
    "|frais de (?:port|livraison)|remise|gastos de envío|portes|verzendkosten|spese di spedizione"
)
# These words also end the names of products, such as an owner's manual, so they count only by themselves.
_ALONE = "post|manual|samples?|misc|miscellaneous|sundry|deposit|tax|vat|tip"
_NAME = re.compile(rf"(?:\S+ ){{0,3}}(?:{_CHARGES})|{_ALONE}")
_NO_WORD = re.compile(r"\(.*?\)|[\d_.,:%£$€/]+|\s-\s")


def looks_like_a_charge(name: str) -> bool:
    """A short name that ends in such a word: "Next Day Carriage" does, and "French Carriage Lantern" does not."""
    return _NAME.fullmatch(" ".join(_NO_WORD.sub(" ", name.lower()).split())) is not None
