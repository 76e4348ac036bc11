"""From planned purchases to orders that a vendor will accept, and how vendors keep them."""

from engine.buying.drafts import Bounds, draft_orders
from engine.buying.lines import Need, read_needs
from engine.buying.offers import Catalogue
from engine.buying.pricing import (
    discount_rate,
    foreign_currency,
    loads_of,
    parts_to_send,
    priced_line,
    requantified,
    vendor_named,
)
from engine.buying.scorecards import vendor_scores
