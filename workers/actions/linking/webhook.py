"""Posts a page of the outbox to a URL, signed as the Standard Webhooks specification describes."""

import base64
import hashlib
import hmac
import json
import time
from collections.abc import Sequence
from contextlib import closing
from http.client import HTTPConnection, HTTPException, HTTPSConnection, InvalidURL
from typing import Any
from urllib.parse import urlsplit

from domain.errors import PlenishError
from domain.quantity import SCALE
from workers.actions.linking.environment import filled, filled_url
from workers.actions.linking.link_file import Receiver

_BASE64_PREFIX = "whsec_"
_SHORTEST_KEY = 16
_NO_URL = "Its url is not of the form https://host/path. A user and password belong in headers."


class NotTaken(PlenishError):
    """The receiver is down or said no. Trying again may succeed."""


class Webhook:
    """No message of it shows the URL's path, where some receivers keep a token."""

    def __init__(self, receiver: Receiver) -> None:
        self._seconds, self._key = receiver.timeout_seconds, _key_of(filled(receiver.secret))
        self._headers = {name: filled(value) for name, value in receiver.headers.items()}
        for name, value in self._headers.items():
            if not (name.replace("-", "_").isidentifier() and (name + value).isascii() and value.isprintable()):
                raise PlenishError(f"Its header {name} holds a sign that HTTP does not allow.")
        try:
            self._url = urlsplit(filled_url(receiver.url))
            self._port = self._url.port
        except ValueError:
            raise PlenishError(_NO_URL) from None
        if self._url.scheme not in ("http", "https") or not self._url.hostname or "@" in self._url.netloc:
            raise PlenishError(_NO_URL)

    def send(self, entries: Sequence[dict[str, Any]]) -> None:
        """Returns only if the receiver answered 2xx. A redirect is not followed, as that would drop the body."""
        page = {"entries": list(map(_as_json, entries)), "cursor": entries[-1]["position"]}
        body = json.dumps(page, separators=(",", ":")).encode()
        message, now = f"msg_{hashlib.sha256(body).hexdigest()[:32]}", str(int(time.time()))
        signature = base64.b64encode(hmac.digest(self._key, f"{message}.{now}.".encode() + body, "sha256")).decode()
        signed = {"webhook-id": message, "webhook-timestamp": now, "webhook-signature": f"v1,{signature}"}
        headers = {"User-Agent": "Plenish", **self._headers, "Content-Type": "application/json", **signed}
        url = self._url
        kind = HTTPSConnection if url.scheme == "https" else HTTPConnection
        try:
            with closing(kind(url.hostname or "", self._port or kind.default_port, timeout=self._seconds)) as client:
                client.request("POST", (url.path or "/") + (url.query and f"?{url.query}"), body, headers)
                status = client.getresponse().status
        except (InvalidURL, UnicodeError):
            raise PlenishError("Its url holds a space or another sign that must be written with %.") from None
        except HTTPException:
            raise NotTaken(f"{url.netloc} gave no HTTP answer.") from None
        except OSError as error:
            raise NotTaken(f"{url.netloc} cannot be reached: {error.strerror or error}.") from None
        if not 200 <= status < 300:
            redirect = " A redirect is not followed: give the final url." * (300 <= status < 400)
            raise NotTaken(f"{url.netloc} answered {status}.{redirect}")


def _key_of(secret: str) -> bytes:
    key = secret.encode(errors="surrogateescape")
    if secret.startswith(_BASE64_PREFIX):
        try:
            key = base64.b64decode(secret.removeprefix(_BASE64_PREFIX).rstrip("=") + "==")
        except ValueError:
            raise PlenishError(f"Its secret begins with {_BASE64_PREFIX}, but does not go on in base64.") from None
    if len(key) < _SHORTEST_KEY:
        raise PlenishError(f"Its secret is shorter than {_SHORTEST_KEY} bytes, and so could be guessed.")
    return key


def _as_json(entry: dict[str, Any]) -> dict[str, Any]:
    """As GET /api/outbox shows it."""
    quantity, day = entry["quantity"], entry["date"]
    shown = {"at": f"{entry['at']:%Y-%m-%dT%H:%M:%SZ}", "date": day and day.isoformat()}
    return entry | shown | {"quantity": None if quantity is None else quantity / SCALE}
