"""The real Celery application, with traps at the moments when a crash or a pause would do most harm.

A file in the folder PLENISH_TEST_TRAPS, named after a moment, is sprung once by the first process to get there.
"""

import os
import signal
import time
from pathlib import Path

from workers.actions.events import intake
from workers.jobs import events, job
from workers.planning import net_change, replanning, stages

TRAPS = Path(os.environ["PLENISH_TEST_TRAPS"])


def spring(moment):
    sprung = TRAPS / f"{moment}.{os.getpid()}.sprung"
    try:
        (TRAPS / moment).rename(sprung)
    except FileNotFoundError:
        return
    if action := sprung.read_text():
        os.kill(os.getpid(), signal.Signals[action])
    while not action and sprung.exists():
        time.sleep(0.02)
    (TRAPS / f"{moment}.passed").touch()


def trap_after(owner, name, moment):
    function = getattr(owner, name)

    def trapped(*arguments, **named):
        result = function(*arguments, **named)
        if result is not None or name == "store":
            spring(moment)
        return result

    setattr(owner, name, trapped)


trap_after(intake, "apply_events", "before the events commit")
trap_after(events.intake, "post_events", "after the events commit")
trap_after(replanning, "plan_net_change", "while planning")
trap_after(net_change.NetChange, "store", "before the plan commits")
trap_after(replanning, "try_net_change", "after the plan commits")
trap_after(stages, "prepare_publication", "in a shard")


@job("crash")
def crash(database, today):
    """Kills its process."""
    with (TRAPS / "crashes").open("a") as log:
        log.write("x")
    os.kill(os.getpid(), signal.SIGKILL)


from plenish.celery import app  # noqa: E402, F401  (its tasks are made from the jobs known by then)
