"""Takes events in: each is stored under its id, applied and its SKUs marked, all in one transaction."""

from workers.actions.events.batch import Batch
from workers.actions.events.handlers import Parked, Rejected, Stale, handles
from workers.actions.events.intake import apply_events, dismiss_events, post_events, retry_events
from workers.actions.events.parsing import Unreadable
from workers.actions.events.report import EventOutcome, PostReport
