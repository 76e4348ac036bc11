"""Logs as one JSON object a line."""

import json
import logging
import sys
from datetime import UTC, datetime

# They report every message, and the sweep alone sends one every few seconds.
_CHATTY = ("celery.app.trace", "celery.worker.strategy", "celery.worker.request")


class JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "at": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "process": record.process,
            "message": record.getMessage(),
            **getattr(record, "fields", {}),
        }
        if record.exc_info:
            entry["traceback"] = self.formatException(record.exc_info)
        return json.dumps(entry, default=str)


def log_as_json(level: int, path: str | None = None) -> None:
    handler = logging.FileHandler(path) if path else logging.StreamHandler(sys.__stderr__)
    handler.addFilter(lambda record: level <= logging.DEBUG or "Sending due task" not in str(record.msg))
    handler.setFormatter(JsonLines())
    logging.basicConfig(level=level, handlers=[handler], force=True)
    for name in _CHATTY if level > logging.DEBUG else ():
        logging.getLogger(name).setLevel(max(level, logging.WARNING))
