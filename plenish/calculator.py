"""Works methods for a server, in processes of their own.

A thread cannot be stopped, and no check of inputs foresees every way in which a method can take long. A process can be
held to a time and a size whatever it does, and leaves the server's interpreter free meanwhile.
"""

import atexit
import faulthandler
import json
import math
import os
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from queue import Empty, LifoQueue
from typing import Any

from domain.errors import Fault, FieldError, PlenishError
from engine.methods import MethodError, method_named
from engine.solvers import solver_time_cap
from plenish.json_text import write_json
from plenish.methods import calculate

_MOST_MEMORY = 2 << 30
_LARGEST_TEXT = 16 << 20
_ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


class CalculatorBusy(PlenishError):
    """Too many calculations are under way. Trying again may succeed."""


class Calculator:
    def __init__(self, processes: int = 2, most_waiting: int = 8, spare_seconds: float = 15) -> None:
        """`spare_seconds` come on top of the solvers' time, for loading and compiling a method and for its own work."""
        self._spare_seconds = spare_seconds
        self._places = threading.Semaphore(processes + most_waiting)
        self._all = [_Process() for _ in range(processes)]
        self._idle: LifoQueue[_Process] = LifoQueue()
        for process in self._all:
            self._idle.put(process)
        atexit.register(self.close)

    def calculate(self, method: str, inputs: Mapping[str, Any], solver_seconds: float) -> dict[str, Any]:
        """As `plenish.methods.calculate`, but refused if it outgrows the time or the memory."""
        method_named(method)
        seconds = solver_seconds + self._spare_seconds
        question = write_json({"method": method, "inputs": inputs, "solver": solver_seconds, "seconds": seconds})
        if len(question) > _LARGEST_TEXT:
            raise _too_much(method, f"the inputs are larger than {_LARGEST_TEXT >> 20} MB")
        with self._process(seconds) as process:
            began = time.monotonic()
            line = process.ask(question)
        if not line and time.monotonic() - began >= seconds:
            raise _too_much(method, f"stopped after {math.ceil(seconds)} seconds")
        if not line:
            raise _too_much(method, f"its process ended, most likely for lack of memory ({_MOST_MEMORY >> 30} GB)")
        answer = json.loads(line)
        if "failure" in answer:
            raise RuntimeError(f"{method} failed:\n{answer['failure']}")
        if "error" in answer:
            faults = [Fault("body", problem, column=name) for name, problem in answer["problems"].items()]
            raise FieldError(faults, answer["error"])
        return answer["result"]

    def close(self) -> None:
        for process in self._all:
            process.stop()

    @contextmanager
    def _process(self, seconds: float) -> Iterator["_Process"]:
        busy = CalculatorBusy("Too many calculations are under way. Try again in a moment.")
        if not self._places.acquire(blocking=False):
            raise busy
        try:
            try:
                process = self._idle.get(timeout=seconds)
            except Empty:
                raise busy from None
            try:
                yield process
            finally:
                self._idle.put(process)
        finally:
            self._places.release()


class _Process:
    """Started on first use, and again after it has ended. It ends when the server does, as its input then closes."""

    def __init__(self) -> None:
        self._child: Any = None

    def ask(self, question: str) -> bytes:
        """Nothing if the process ends before it has answered."""
        if self._child is None or self._child.poll() is not None:
            self.stop()
            environment = {**os.environ, **_ONE_THREAD, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
            command, pipe = [sys.executable, "-P", "-m", __name__], subprocess.PIPE
            self._child = subprocess.Popen(command, stdin=pipe, stdout=pipe, env=environment, start_new_session=True)
        with suppress(OSError):  # a broken pipe, which Windows calls an invalid argument
            self._child.stdin.write(f"{question}\n".encode())
            self._child.stdin.flush()
        line = self._child.stdout.readline()
        if line.endswith(b"\n"):
            return line
        self.stop()
        return b""

    def stop(self) -> None:
        child, self._child = self._child, None
        if child is not None:
            with suppress(OSError), child:
                child.kill()


def _too_much(method: str, cause: str) -> PlenishError:
    return PlenishError(f"{method}: {cause}. Make the problem smaller, or use `plenish calc`, which allows more.")


def _answer(question: dict[str, Any]) -> str:
    try:
        with solver_time_cap(question["solver"]):
            answer = json.dumps({"result": calculate(question["method"], question["inputs"])})
        if len(answer) > _LARGEST_TEXT:
            raise _too_much(question["method"], f"the result is larger than {_LARGEST_TEXT >> 20} MB")
    except PlenishError as error:
        return json.dumps({"error": str(error), "problems": error.problems if isinstance(error, MethodError) else {}})
    except MemoryError:
        raise SystemExit(1) from None
    except Exception:
        return json.dumps({"failure": traceback.format_exc()})
    return answer


def _serve() -> None:
    if sys.platform == "linux":
        import resource

        with suppress(ValueError):  # the limit is lower already
            resource.setrlimit(resource.RLIMIT_DATA, (_MOST_MEMORY, _MOST_MEMORY))
    with os.fdopen(os.dup(1), "w") as answers, open(os.devnull, "w") as nowhere:  # noqa: PTH123
        os.dup2(nowhere.fileno(), 1)  # solvers print from C
        for line in sys.stdin.buffer:
            question = json.loads(line)
            # This watchdog needs no turn of the interpreter, so it also ends compiled loops.
            faulthandler.dump_traceback_later(question["seconds"], exit=True, file=nowhere)
            answer = _answer(question)
            faulthandler.cancel_dump_traceback_later()
            print(answer, file=answers, flush=True)


if __name__ == "__main__":
    _serve()
