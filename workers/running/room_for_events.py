"""Keeps one of a worker's processes for events, however many long runs are waiting."""

from collections.abc import Iterable
from typing import Any

from celery import bootsteps, signals
from celery.worker import state

from workers.running.broker import LONG_QUEUE, QUICK_QUEUE

_LOOK_SECONDS = 0.1


class RoomForEvents(bootsteps.StartStopStep):
    """The worker stops reading the long queue while its runs take up every process but one."""

    requires = ("celery.worker.consumer.tasks:Tasks",)
    _timer: Any = None

    def start(self, consumer: Any) -> None:
        if {LONG_QUEUE, QUICK_QUEUE} <= set(consumer.app.amqp.queues.consume_from) and consumer.pool.limit > 1:
            signals.task_received.connect(_on_received, sender=consumer)
            self._timer = consumer.timer.call_repeatedly(_LOOK_SECONDS, consumer.call_soon, (_adjust, consumer))

    def stop(self, consumer: Any) -> None:
        if self._timer:
            self._timer.cancel()

    shutdown = stop


def _on_received(sender: Any, request: Any, **_: object) -> None:
    _adjust(sender, [request])


def _adjust(consumer: Any, arriving: Iterable[Any] = ()) -> None:
    if not (reader := consumer.task_consumer):
        return
    taken = (*state.reserved_requests, *state.active_requests, *arriving)
    runs = {request.id for request in taken if request.delivery_info.get("routing_key") == LONG_QUEUE}
    has_room, is_reading = len(runs) < consumer.pool.limit - 1, reader.consuming_from(LONG_QUEUE)
    if is_reading and not has_room:
        reader.cancel_by_queue(LONG_QUEUE)
    elif has_room and not is_reading:
        reader.add_queue(consumer.app.amqp.queues[LONG_QUEUE])
        reader.consume()
