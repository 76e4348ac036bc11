"""Fills ${NAME} in from the environment, at the moment of use, so that no secret is kept or shown."""

import os
import re
from urllib.parse import quote

from domain.errors import PlenishError

_VARIABLE = re.compile(r"\$\{(\w+)\}")
_PASSWORD = re.compile(r"://[^/:@]*:(.+)@|[?&;](?:password|passwd|pwd)=([^&;]+)", re.IGNORECASE)
_SECRET_HEADER = re.compile("authorization|token|secret|api.?key", re.IGNORECASE)
_MEND = "Keep it in an environment variable, and write ${NAME} in its place"


def check_secret(text: str) -> None:
    if not _VARIABLE.fullmatch(text):
        raise ValueError(f"must not stand in the file. {_MEND}")


def check_url(text: str) -> None:
    if any(not _VARIABLE.fullmatch(found[1] or found[2]) for found in _PASSWORD.finditer(text)):
        raise ValueError(f"holds a password. {_MEND}")


def check_headers(headers: dict[str, str]) -> dict[str, str]:
    for name, value in headers.items():
        if _SECRET_HEADER.search(name) and not _VARIABLE.search(value):
            raise ValueError(f"must not hold the value of {name}. {_MEND}")
    return headers


def filled(template: str) -> str:
    return _VARIABLE.sub(lambda found: _value(found[1]), template)


def filled_url(template: str) -> str:
    """A user's name, a password or an option may hold any sign: it is quoted, so that the URL stays whole."""

    def value(found: re.Match[str]) -> str:
        before, after = template[: found.start()], template[found.end() :]
        is_part = "://" in before and ("@" in after or before.endswith("="))
        return quote(_value(found[1]), safe="") if is_part else _value(found[1])

    return _VARIABLE.sub(value, template)


def _value(name: str) -> str:
    if not (value := os.environ.get(name)):
        raise PlenishError(f"The environment variable {name} is not set.")
    return value
