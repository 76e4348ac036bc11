"""The words by which exports say what a row is. A value is matched in lower case, without accents or punctuation."""

import re
import unicodedata
from collections.abc import Mapping


def words_of(text: str) -> str:
    """`order status` for OrderStatus, ORDER_STATUS and *Order-status."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200])
    plain = "".join(c for c in unicodedata.normalize("NFKD", spaced.lower()) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", plain))


def any_of(words: str) -> re.Pattern[str]:
    """Finds any of the phrases, which are separated by commas, as whole words."""
    return re.compile(rf"\b(?:{'|'.join(word.strip() for word in words.split(','))})\b")


class Vocabulary:
    """Meanings, each with its phrases. The first that is found in a value counts."""

    def __init__(self, **phrases: str) -> None:
        self._patterns: Mapping[str, re.Pattern[str]] = {name: any_of(words) for name, words in phrases.items()}

    def meaning_of(self, text: str) -> str | None:
        words = words_of(text)
        found = next((name for name, pattern in self._patterns.items() if pattern.search(words)), None)
        return None if found == "unclear" else found


STATUSES = Vocabulary(
    unclear=r"part\w* cancel\w*, cancel\w* request\w*, pending cancel\w*",
    partly=r"part\w*, not \w+, non \w+",
    void=r"cancel\w*, canc, cxl\w*, void\w*, deleted, reversed, rejected, declined, failed, trash\w*, abandoned, "
    r"expired, lost, fraud\w*, storn\w+, annul\w+, anulad\w+, geannuleerd",
    ended=r"inactive, obsolete, discontinued",
    draft=r"draft, quot(e|es|ed|ation), estimate, rfq, proposed, pro ?forma, entwurf, brouillon, borrador",
    returned=r"return\w*, refund\w*, retour\w*, erstattet, devuelt\w+, rembourse\w*",
    open=r"un(shipped|fulfilled|paid|delivered|invoiced|billed), awaiting, ^to \w+, ready, waiting",
    shipped=r"shipped, dispatched, despatched, in transit, versendet, versandt, expedie\w*, enviad\w+",
    done=r"delivered, complete\w*, closed, fulfilled, received, done, finished, picked up, geliefert, abgeschlossen, "
    r"erledigt, livree?, entregad\w+, completad\w+",
    billed=r"invoiced, billed",
    live=r"open, new, pending, processing, processed, process, progress, hold, confirmed, approved, authori[sz]ed, "
    r"accepted, acknowledged, released, booked, posted, paid, sent, submitted, active, valid, ok, success\w*, "
    r"disputed, resolved, overdue, late, on time, delayed, back ?order\w*, pick\w*, pack\w*, allocated, shipping, "
    r"placed, ordered, issued, firm\w*, planned, scheduled, started, locked, sales?, sold, purchase, settled, normal, "
    r"unpaid, due, final, current, restocked, offen, bezahlt, bestatigt, payee?, pagad\w+, pendiente",
)
KINDS = Vocabulary(
    other=r"(purchases?|vendor|supplier|bill) \w+, return to \w+, transfer\w*, adj\w*, "
    r"(stock|inventory) (entry|recon\w+), "
    r"sales? (quot\w+|forecast), work order, production order, einkauf, umlagerung, "
    r"cancel\w*, void\w*, credit card, scrap\w*, write ?off",
    returned=r"return\w*, credit, refund\w*, rma, cn, gutschrift, retour\w*, avoir, devolucion",
    sale=r"sales?, sell, sold, invoice, inv, shipment, shipped, ship, delivery, dispatch, pos, so, customer, "
    r"actuals?, demand, verkauf, rechnung, lieferung, vente, facture, venta, venda, factura",
    issue=r"issues?, issued, consum\w+, usage, used, withdrawal, outbound, outward, out, pick, "
    r"abgang, verbrauch, salida",
    receipt=r"purchase[sd]?, buy, po, bill, receipts?, received?, receiving, grn, restock\w*, inbound, inward, in, "
    r"count, stocktake, opening, closing, initial, balance, production, output, assembly, build, manufactur\w+, "
    r"damaged?, waste, loss, shrinkage, correction, move, payment, deposit, journal, expense, "
    r"check, cheque, fee, estimate, quot(e|ation), forecast, budget, plan, target, stock, inventory, on hand, "
    r"zugang, wareneingang, achat, compra, ajuste, entrada",
    order=r"orders?, standard, regular, normal",
)
CONDITIONS = Vocabulary(
    unusable=r"blocked, block, quarantine\w*, damaged, defect\w*, unsellable, unusable, not (available|usable), "
    r"expired, scrap\w*, hold, qc, qa, qi, quality, inspection, rejected, restricted, recalled, gesperrt, bloque\w+",
    usable=r"available, unrestricted, sellable, usable, good, ok, free, released?, approved, passed, normal, new, "
    r"\w*stock\w*, on hand, low, high, out, reorder\w*, order\w*, reserved, allocated, committed, (in)?active, "
    r"discontinued, obsolete, \w*back ?order\w*, critical, sufficient, adequate, excess, frei",
)
ENDED = any_of(r"discontinued, obsolete, inactive, not active, archived, disabled, end of life, eol, deleted, retired")

_OF_A_DOCUMENT = (
    r"order|line|item|line ?item|invoice|document|doc|sales?|po|so|purchase|transaction|financial|payment|billing|"
    r"fulfil+ment|shipment|shipping|delivery|courier|receipt|stock|inventory|lot|batch|quality|bom"
)
STATUS_HEADER = re.compile(rf"(({_OF_A_DOCUMENT}) ?)*(status|statut)( code| name)?")
"""Every value under such a header must be understood."""
MAYBE_STATUS_HEADER = re.compile(r".*(status|state|stage|estado|etat|disposition|condition|stock type)|qc|qa|quality")
"""Such a column is a status if one of its values says so: `State` may be part of an address."""
MONEY_HEADER = any_of("financial, payment, billing, invoice")
KIND_HEADER = re.compile(
    r"(entry|transaction|trans|txn|movement|mvt|document|doc|voucher|posting) ?(type|kind|code)|movement|"
    r"belegart|bewegungsart|postenart"
)
VAGUE_HEADER = re.compile(r"transaction|direction|in out|activity|action|event|operation|reason|measure|key figure")
MAYBE_KIND_HEADER = re.compile(rf"(.* )?(type|typ|tipo|kind)|scenario|{VAGUE_HEADER.pattern}")
OTHER_KIND_HEADER = any_of("product, item, customer, payment, tax, store, shipping, card, material, account, price")
VOID_HEADER = re.compile(r"(is |order )?(cancell?ed|void(ed)?|deleted|storniert)( at| on| date)?|cancell?ation date")
RETURNED_HEADER = re.compile(r"(is )?(returned|refunded)|return|refund")
RETURN_HEADER = re.compile(r"is (return|refund|credit( note)?)")
OTHERS_HEADER = any_of("customer, client, account, member, marital, loyalty, product, vendor, supplier, store")
"""Such a status is that of someone or something else than the row."""
DONE_HEADER = re.compile(r"(is )?(closed|completed?|(fully |completely )(received|shipped|delivered))")
BLOCKED_HEADER = re.compile(
    r"(is |qty |quantity )?(blocked|quarantined?|damaged|on hold|(in |in quality |quality )inspection)"
    r"( qty| quantity| stock)?"
)
WHOLE_STOCK = any_of("on hand, in hand, qoh, soh, total, physical")
USABLE_STOCK = any_of("available, unrestricted, free, usable, sellable")
ENDED_HEADER = re.compile(r"(is )?(discontinued|obsolete|inactive|disabled|archived)")
ACTIVE_HEADER = re.compile(r"(is )?(active|enabled)")
ALTERNATIVE_HEADER = re.compile(r"(is )?(alt|alternate|alternative|substitute|by ?product|co ?product)s?( .*)?")
STOCK_HEADER = re.compile(
    r"(?!.*\b(min|max|safety|buffer|target|val|cost|price|code|id|no|account|days|turn|low|is|in|date|item|type|status))"
    r".*\b(stock|inventory|on hand)\b.*"
)
