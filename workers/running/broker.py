"""Tells the workers to look at the database. A message that is lost costs time, never work: the sweep finds it."""

import logging
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property
from typing import Any
from urllib.parse import urlsplit

from domain.errors import PlenishError

# Celery's default, so that a sender who knows only a task's name reaches it.
QUICK_QUEUE = "celery"
LONG_QUEUE = "plenish.runs"
QUEUES = {"events": QUICK_QUEUE, "runs": LONG_QUEUE}

_TIMEOUT_SECONDS = 2
_WRONG_OPTION = (TypeError, ValueError)  # as the clients refuse what follows ? in the URL
_log = logging.getLogger("plenish.broker")
_ACTIVE: ContextVar["Broker | None"] = ContextVar("broker", default=None)


class Broker:
    def __init__(self, url: str) -> None:
        if problem := _problem_with(url):
            raise PlenishError(f"The broker must be a Redis URL, such as redis://localhost:6379/0: {problem}.")
        self.url = url

    def nudge(self) -> bool:
        """Says that SKUs are marked."""
        return self.send("plenish.internal.react", QUICK_QUEUE)

    def call_for_help(self, shards: int) -> None:
        all(self.send("plenish.internal.shards", LONG_QUEUE) for _ in range(shards))

    def announce_request(self, key: str, queue: str) -> bool:
        return self.send("plenish.internal.request", queue, {"key": key})

    def send(self, task: str, queue: str, arguments: Mapping[str, Any] | None = None) -> bool:
        """False, with a warning in the log, if Redis cannot be reached."""
        from kombu.exceptions import OperationalError
        from redis import RedisError

        try:
            self._client.send_task(task, kwargs=arguments, queue=queue, retry=False, ignore_result=True)
        except (OperationalError, RedisError, OSError, *_WRONG_OPTION) as error:
            _log.warning("The broker cannot be reached (%s). The work is stored, and the sweep will find it.", error)
            self.close()
            return False
        return True

    def depths(self) -> dict[str, int] | None:
        """The messages waiting in each queue. None if Redis cannot be reached."""
        from redis import Redis, RedisError

        try:
            with Redis.from_url(
                self.url, socket_timeout=_TIMEOUT_SECONDS, socket_connect_timeout=_TIMEOUT_SECONDS
            ) as redis:
                return {name: int(str(redis.llen(queue))) for name, queue in QUEUES.items()}
        except (RedisError, *_WRONG_OPTION):
            return None

    def close(self) -> None:
        if client := vars(self).pop("_client", None):
            client.close()

    @cached_property
    def _client(self) -> Any:
        from celery import Celery

        client = Celery("plenish", broker=self.url, set_as_current=False, fixups=[])
        timeouts = {"socket_timeout": _TIMEOUT_SECONDS, "socket_connect_timeout": _TIMEOUT_SECONDS}
        client.conf.broker_transport_options = {"max_retries": 0, **timeouts}
        return client


def _problem_with(url: str) -> str | None:
    """It never quotes the URL, which may hold a password."""
    try:
        parts = urlsplit(url)
        if parts.port == 0:
            raise ValueError
    except ValueError:
        return "its host cannot be read, or its port is not a number from 1 to 65535"
    if parts.scheme not in ("redis", "rediss"):
        return "it begins with neither redis:// nor rediss://"
    if not re.fullmatch("/?[0-9]*", parts.path):
        return "what follows its host is not the number of a database"
    return None


def active_broker() -> Broker | None:
    """The broker through which the running job may hand work to others."""
    return _ACTIVE.get()


@contextmanager
def using_broker(broker: Broker | None) -> Iterator[None]:
    token = _ACTIVE.set(broker)
    try:
        yield
    finally:
        _ACTIVE.reset(token)
