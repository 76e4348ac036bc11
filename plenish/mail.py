"""Sends a purchase order through the operator's SMTP server, which the environment names."""

import os
import re
import smtplib
import ssl
from email.message import EmailMessage
from email.utils import formatdate, make_msgid, parseaddr
from urllib.parse import unquote, urlsplit

from domain.errors import PlenishError
from domain.views.buying import PurchaseOrder, Purchases
from plenish.files.purchase_order_pdf import file_name, purchases_pdf

_SERVER, _SENDER = "PLENISH_SMTP", "PLENISH_MAIL_FROM"
_ADDRESS = re.compile(r"[^\s@<>,;:\"()]+@[^\s@<>,;:\"()]+")
_SECONDS = 30


def can_mail() -> bool:
    return bool(os.environ.get(_SERVER) and os.environ.get(_SENDER))


def order_mail(purchases: Purchases, order: PurchaseOrder, to: str, note: str | None) -> EmailMessage:
    """`purchases` holds this order alone. `to` may have several addresses, parted by commas."""
    if not can_mail():
        raise PlenishError(f"Mail is not set up. Whoever runs Plenish sets {_SERVER} and {_SENDER} for it.")
    sender, recipients = os.environ[_SENDER], [address.strip() for address in re.split("[,;]", to)]
    for name, address in ((_SENDER, parseaddr(sender)[1]), *(("to", address) for address in recipients)):
        if not _ADDRESS.fullmatch(address):
            raise PlenishError(f"{name}: '{address}' is not a mail address.")
    title = f"Purchase order {order.order}" + f", revision {order.revision}" * bool(order.revision)
    company = purchases.company_name
    mail = EmailMessage()
    mail["From"], mail["To"], mail["Date"] = sender, ", ".join(recipients), formatdate(localtime=True)
    mail["Message-ID"] = make_msgid(domain=parseaddr(sender)[1].partition("@")[2])
    mail["Subject"] = " ".join((title + ": cancelled" * (not order.lines) + f" from {company}" * bool(company)).split())
    request = "Please confirm the prices and dates." if order.lines else "It is cancelled. Please confirm that."
    replaces = " It replaces every earlier copy." * bool(order.revision)
    mail.set_content("\n\n".join(filter(None, (f"{title} is attached.{replaces} {request}", note, company))))
    mail.add_attachment(purchases_pdf(purchases), maintype="application", subtype="pdf", filename=file_name(order))
    return mail


def send(mail: EmailMessage) -> None:
    """Uses TLS wherever the server offers it, and sends no password without. It goes to all recipients, or to none."""
    try:
        server = urlsplit(os.environ[_SERVER])
        host, port, context = server.hostname, server.port, ssl.create_default_context()
    except ValueError:
        host = None
    if not host or server.scheme not in ("smtp", "smtps"):
        raise PlenishError(f"{_SERVER} must read like smtp://user:password@mail.example.com:587, or start with smtps.")
    try:
        with (
            smtplib.SMTP_SSL(host, port or 465, timeout=_SECONDS, context=context)
            if server.scheme == "smtps"
            else smtplib.SMTP(host, port or 25, timeout=_SECONDS)
        ) as smtp:
            smtp.ehlo()
            if smtp.has_extn("starttls"):
                smtp.starttls(context=context)
                smtp.ehlo()
            if server.username:
                if not isinstance(smtp.sock, ssl.SSLSocket):
                    raise PlenishError(f"Nothing was mailed: {host} offers no TLS, so the password was not sent.")
                smtp.login(unquote(server.username), unquote(server.password or ""))
            _hand_over(smtp, mail)
    except smtplib.SMTPResponseException as refusal:
        said = refusal.smtp_error
        words = said.decode(errors="replace") if isinstance(said, bytes) else said
        raise PlenishError(f"Nothing was mailed: {host} answered {refusal.smtp_code} {words}") from None
    except (OSError, UnicodeError) as error:
        raise PlenishError(f"The mail could not be handed to {host}: {error}") from None


def _hand_over(smtp: smtplib.SMTP, mail: EmailMessage) -> None:
    """smtplib's own way would deliver to the other recipients when one is refused."""
    steps = [(smtp.mail, parseaddr(mail["From"])[1]), *((smtp.rcpt, to.addr_spec) for to in mail["To"].addresses)]
    for step, address in steps:
        code, answer = step(address)
        if code // 100 != 2:
            raise smtplib.SMTPResponseException(code, f"{answer.decode(errors='replace')} ({address})")
    code, answer = smtp.data(mail.as_bytes(policy=mail.policy.clone(linesep="\r\n", cte_type="7bit")))
    if code != 250:
        raise smtplib.SMTPResponseException(code, answer)
