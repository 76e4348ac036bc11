"""A mail server on a free loopback port, which keeps what it is given."""

import io
from contextlib import contextmanager
from email import message_from_bytes, policy

from aiosmtpd.controller import Controller
from pypdf import PdfReader

from tests.support.servers import free_port


class Mailbox(list):
    async def handle_RCPT(self, _server, _session, envelope, address, _options):
        if address.startswith("nobody"):
            return "550 No such user"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, _server, _session, envelope):
        self.append((envelope.rcpt_tos, message_from_bytes(envelope.content, policy=policy.default)))
        return "250 OK"


@contextmanager
def mail_server(monkeypatch, user="", **options):
    """Plenish is set up to use it."""
    mailbox, port = Mailbox(), free_port()
    server = Controller(mailbox, hostname="127.0.0.1", port=port, **options)
    server.start()
    monkeypatch.setenv("PLENISH_SMTP", f"smtp://{user}127.0.0.1:{port}")
    monkeypatch.setenv("PLENISH_MAIL_FROM", "Buying <buying@example.com>")
    try:
        yield mailbox
    finally:
        server.stop()


def pdf_text(content):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages).split())


def attached_text(mail):
    (attachment,) = mail.iter_attachments()
    return pdf_text(attachment.get_content())
