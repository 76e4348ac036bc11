"""Runs the application on a socket."""

import gc
import getpass
import ipaddress
import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

import uvicorn
from fastapi import FastAPI

from domain.errors import PlenishError
from plenish.planner import Planner
from plenish.web.visit import database_of
from workers.actions.access import issue_link


@dataclass(frozen=True)
class Listener:
    socket: socket.socket
    url: str
    is_loopback: bool


@contextmanager
def listening(host: str, port: int) -> Iterator[Listener]:
    """Binds before anything is printed, so that a link leads to this server and to no other."""
    try:
        bound = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        cause = str(error.strerror).partition(" (")[0]
        raise PlenishError(f"Cannot listen on {host}:{port}: {cause}. Choose another --host or --port.") from None
    with bound:
        bound.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        address, port = ipaddress.ip_address(bound.getsockname()[0]), bound.getsockname()[1]
        name = "localhost" if address.is_unspecified else f"[{host}]" if ":" in host else host
        yield Listener(bound, f"http://{name}:{port}", address.is_loopback)


def sign_in_link(planner: Planner, url: str) -> str:
    """Signs one browser in as a planner, under the name of the system's user."""
    try:
        user = getpass.getuser()
    except (KeyError, OSError):  # a container may run under a number that has no name
        user = "owner"
    with database_of(planner).write(exclusive=False) as connection:
        return f"{url}/sign-in?code={issue_link(connection, user)}"


def run_server(app: FastAPI, listener: Listener) -> None:
    gc.freeze()  # or a page would now and then wait while the collector walks through every module
    # An access log would keep the sign-in link.
    config = uvicorn.Config(app, access_log=False, log_level="warning", server_header=False, ws="none")
    with suppress(KeyboardInterrupt):
        uvicorn.Server(config).run([listener.socket])
