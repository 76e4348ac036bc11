"""The Celery application: thin tasks around the jobs. It reads PLENISH_DB, PLENISH_BROKER and PLENISH_TODAY."""

import gc
import logging
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from functools import cache
from importlib import import_module
from typing import Any

from celery import Celery, signals
from celery.beat import Scheduler
from celery.exceptions import Ignore, Reject
from celery.worker.consumer import Consumer
from kombu import Queue

from domain.discovery import import_modules
from domain.errors import PlenishError
from domain.settings.operations import OperationsSettings
from persistence.database import Database, DatabaseUnavailable
from persistence.facts.company import load_settings
from persistence.schema import open_schema
from persistence.work.changes import plan_state
from workers.jobs import Job, known_jobs
from workers.jobs.requests import carry_out, request_job, result_of
from workers.jobs.sweeping import plan_marked, react_to_changes
from workers.loading.network import load_network
from workers.running.broker import LONG_QUEUE, QUEUES, QUICK_QUEUE, Broker, using_broker
from workers.running.clock import company_today
from workers.running.leases import MAX_ATTEMPTS
from workers.running.logs import log_as_json
from workers.running.options import read_options
from workers.running.room_for_events import RoomForEvents

_options = read_options(None, None, None)
_database = Database(_options.db)
_log = logging.getLogger("plenish.worker")

app = Celery("plenish", broker=_options.broker or None, backend=_options.broker or None)
app.conf.update(
    task_queues=[Queue(name, routing_key=name) for name in QUEUES.values()],
    task_acks_late=True,
    task_retry_on_worker_lost=True,
    worker_prefetch_multiplier=1,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    worker_cancel_long_running_tasks_on_connection_loss=False,
    # A message that comes again while its job still runs finds the lease taken, so this can be short.
    broker_transport_options={"visibility_timeout": 300},
    result_expires=3600,
    timezone="UTC",
    beat_scheduler=f"{__name__}:SweepScheduler",
    worker_consumer=f"{__name__}:SurvivingConsumer",
    worker_pool="prefork" if hasattr(os, "fork") else "threads",  # Windows cannot fork
)
app.steps["consumer"].add(RoomForEvents)
# Ticks pile up while no worker runs, and would then all be worked before the next event.
_TICK_LIFE_SECONDS = 600
_RETRIED = {"max_retries": MAX_ATTEMPTS, "default_retry_delay": 1}


class SweepScheduler(Scheduler):
    """Beat only ticks. The database decides what is due, so beat keeps no state and any number may run."""

    def setup_schedule(self) -> None:
        _check_set_up()
        with _database.read() as connection:
            seconds = OperationsSettings.of(load_settings(connection)).sweep_seconds
        options = {"ignore_result": True, "expires": _TICK_LIFE_SECONDS}
        tick = {"task": "plenish.sweep", "schedule": seconds, "options": options}
        self.merge_inplace({"sweep": tick})


class SurvivingConsumer(Consumer):
    """Celery 5.7 exits if Redis goes away during a task, as it settles the message over the dead connection.

    Here it is left unsettled. If Redis still has it, it comes again after the visibility timeout, which is harmless.
    """

    def on_connection_error_after_connected(self, exc: Exception) -> None:
        for channel in self.connection.transport.channels if self.connection else ():
            channel.do_restore = False
            channel.basic_ack = channel.basic_reject = lambda *_, **__: None
        super().on_connection_error_after_connected(exc)


@signals.setup_logging.connect
def _set_up_logging(loglevel: int | None = None, logfile: str | None = None, **_: object) -> None:
    log_as_json(loglevel or logging.INFO, logfile)


@signals.worker_init.connect
def _prepare_worker(**_: object) -> None:
    _check_set_up()
    app.conf.result_backend = app.conf.result_backend or app.conf.broker_url  # if that came from `celery --broker`
    _database.close()
    # Once, before the pool forks, so that a new process does not keep its first event waiting.
    for package in ("domain.entities", "persistence.models", "workers.actions.events.handlers", "workers.planning"):
        import_modules(package)
    import_module("scipy.special")
    gc.freeze()  # the collector would otherwise walk these objects, and so copy them, in every process


def _check_set_up() -> None:
    try:
        _broker()
        open_schema(_database)
    except PlenishError as error:
        sys.exit(str(error))  # Celery would log an exception in a signal, and carry on


@cache
def _broker() -> Broker:
    if not app.conf.broker_url:
        raise PlenishError("There is no broker. Set PLENISH_BROKER to a Redis URL, such as redis://localhost:6379/0.")
    return Broker(app.conf.broker_url)


@contextmanager
def _working(today: str | date | None = None) -> Iterator[date]:
    """While the database is away, the message goes back on its queue."""
    try:
        with using_broker(_broker()):
            yield (read_options(None, None, today).today if today else None) or _today()
    except DatabaseUnavailable as error:
        _log.warning("%s", error)
        time.sleep(1)
        raise Reject(str(error), requeue=True) from None


def _today() -> date:
    return _options.today or company_today(_database)


@app.task(name="plenish.internal.react", ignore_result=True, **_RETRIED)
def _react() -> None:
    with _working() as today:
        plan_marked(_database, today, _broker())


@app.task(name="plenish.internal.shards", ignore_result=True, queue=LONG_QUEUE, **_RETRIED)
def _help_with_shards() -> None:
    from workers.planning.cycle import help_cycle

    with _working() as today:
        help_cycle(_database)
        react_to_changes(_database, today, _broker())


@app.task(name="plenish.internal.request", ignore_result=True, queue=LONG_QUEUE, **_RETRIED)
def _carry_out(key: str) -> None:
    with _working() as today:
        carry_out(_database, key, today)
        react_to_changes(_database, today, _broker())


def _add_task(job: Job) -> None:
    def run(task: Any, /, *values: Any, today: str | None = None, **named: Any) -> Any:
        if len(values) > len(job.parameters):
            raise PlenishError(f"Job {job.name} takes {', '.join(job.parameters) or 'no arguments'}.")
        if not job.is_quick and (task.request.delivery_info or {}).get("routing_key") == QUICK_QUEUE:
            task.signature_from_request(queue=LONG_QUEUE).apply_async()  # its sender knew only the name
            raise Ignore
        arguments = dict(zip(job.parameters, values, strict=False)) | named
        with _working(today) as day:
            if job.is_quick:
                result = job.run(_database, day, arguments)
                _keep_warm()
                return result
            request = request_job(_database, job.name, arguments, day if today else None, key=task.request.id)
            request = carry_out(_database, request.key, day)
            react_to_changes(_database, _today(), _broker())
            return result_of(request)

    run.__doc__ = job.summary
    app.task(run, name=f"plenish.{job.name}", bind=True, queue=QUICK_QUEUE if job.is_quick else LONG_QUEUE, **_RETRIED)


def _keep_warm() -> None:
    """So that the next event does not wait for the network to load."""
    with _database.read() as connection:
        if plan_state(connection).rebuild is None:
            load_network(connection)


for _job in known_jobs().values():
    _add_task(_job)
