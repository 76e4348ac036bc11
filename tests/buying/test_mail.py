"""Purchase orders as a PDF, and by mail to a local server."""

import ssl
import subprocess
from pathlib import Path

import pandas as pd
import pytest
from aiosmtpd.smtp import AuthResult

from domain.errors import PlenishError
from tests.support.mail import attached_text, mail_server, pdf_text
from tests.support.servers import free_port, installed
from tests.support.tables import frames
from tests.support.web import client_for

ORDER = "PO-270301-001"


@pytest.fixture
def ordered(planner):
    tables = frames(
        items="item,description,unit_cost A,Łożysko<b>&,2.5 B,Болт,10",
        vendors="vendor,name,email V,Müller,sales@example.org",
        skus="item,vendor,safety_stock,lead_time_days A,V,1000,5 B,V,3,5",
        settings="name,value company_name,Velo currency,EUR",
    )
    planner.plan(tables)
    assert [order.order for order in planner.buy(release=True).orders] == [ORDER]
    return planner


def test_the_pdf_says_what_was_ordered_and_what_has_changed(ordered):
    ordered.post({"id": "e", "type": "supply", "order": ORDER, "line": "2", "quantity": 0})
    ordered.write_purchases(ordered.purchase_orders(ORDER), "order.pdf")
    text = pdf_text(Path("order.pdf").read_bytes())
    assert f"Purchase order {ORDER}, revision 1" in text and "Müller (V)" in text
    assert "1 A Łożysko<b>& 2027-03-08 1,000 ea 2.50 2,500.00" in text
    assert "Cancelled, do not deliver: B Болт Total EUR 2,500.00" in text


def test_a_sign_that_the_font_lacks_is_refused_and_not_printed_as_a_box(ordered):
    ordered.load({"items": pd.DataFrame({"item": ["A"], "description": ["軸受"]})})
    with pytest.raises(PlenishError, match=r"has no '軸'.*PLENISH_PDF_FONT"):
        ordered.write_purchases(ordered.purchase_orders(ORDER), "order.pdf")
    assert not Path("order.pdf").exists()


def test_each_revision_is_mailed_once(ordered, monkeypatch):
    with mail_server(monkeypatch) as mailbox:
        assert ordered.mail_purchase_order(ORDER, note="Grüße") == ["sales@example.org"]
        with pytest.raises(PlenishError, match="already been mailed"):
            ordered.mail_purchase_order(ORDER)
        ordered.post({"id": "e", "type": "supply", "order": ORDER, "line": "2", "quantity": 4})
        assert client_for(ordered).post("/api/purchase-orders/mail", json={"order": ORDER}).status_code == 200
    (to, first), (_, second) = mailbox
    assert (to, first["Subject"]) == (["sales@example.org"], f"Purchase order {ORDER} from Velo")
    assert "Grüße" in first.get_body().get_content() and "Total EUR 2,530.00" in attached_text(first)
    assert "revision 1" in second["Subject"] and "Total EUR 2,540.00" in attached_text(second)


def test_the_command_mails_the_orders_of_the_day(ordered, monkeypatch, cli):
    with mail_server(monkeypatch) as mailbox:
        cli("purchase-orders", "--mail", "--db", ordered._options.db)
    assert [mail["To"] for _, mail in mailbox] == ["sales@example.org"]


def test_a_mail_that_fails_says_why_and_does_not_count_as_sent(ordered, monkeypatch):
    def refused(why, **asked):
        with pytest.raises(PlenishError, match=why):
            ordered.mail_purchase_order(ORDER, **asked)

    refused("Mail is not set up")
    with mail_server(monkeypatch, user="ana:secret@") as mailbox:
        refused("offers no TLS, so the password was not sent")
    monkeypatch.setenv("PLENISH_SMTP", f"smtp://127.0.0.1:{free_port()}")
    refused("could not be handed to 127.0.0.1")
    with mail_server(monkeypatch) as mailbox:
        refused(r"550 No such user \(nobody@example.org\)", to="sales@example.org, nobody@example.org")
        refused("is not a mail address", to="sales@example.org\nBcc: other@example.org")
        assert mailbox == []
        ordered.mail_purchase_order(ORDER)
    assert len(mailbox) == 1


def test_a_password_goes_over_tls_to_a_server_with_a_trusted_certificate(ordered, monkeypatch):
    request = (
        "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem -subj /CN=mail"
    )
    subprocess.run(
        [installed("openssl"), *request.split(), "-addext", "subjectAltName=IP:127.0.0.1"],
        check=True,
        capture_output=True,
    )
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain("cert.pem", "key.pem")
    options = {"tls_context": context, "auth_required": True}
    options["authenticator"] = lambda *given: AuthResult(success=tuple(given[-1]) == (b"ana", b"p@ss"))
    with mail_server(monkeypatch, user="ana:p%40ss@", **options) as mailbox:
        with pytest.raises(PlenishError, match="certificate verify failed"):
            ordered.mail_purchase_order(ORDER)
        monkeypatch.setenv("SSL_CERT_FILE", "cert.pem")
        ordered.mail_purchase_order(ORDER)
    assert len(mailbox) == 1
