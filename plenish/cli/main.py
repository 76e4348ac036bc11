"""The `plenish` entry point."""

import atexit
import gc
import io
import os
import platform
import sys
from collections.abc import Sequence
from glob import glob
from typing import NamedTuple, NoReturn

from domain.errors import PlenishError

_INTERRUPTED = 130
_NO_COMMAND = 2
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def main(arguments: Sequence[str] | None = None) -> None:
    is_own_process = arguments is None
    try:
        if is_own_process:
            _take_standard_output()
            _collect_garbage_seldom()
        try:
            _run(_own_arguments() if arguments is None else arguments)
        finally:
            sys.stdout.flush()
    except PlenishError as error:
        _stop(str(error))
    except KeyboardInterrupt:
        _stop("Interrupted.", _INTERRUPTED)
    except MemoryError:
        _stop("There is not enough memory for this. Split the input, or use a larger machine.")
    except OSError as error:
        if is_own_process:  # Python would try to write the rest again as it exits
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):  # the reader has seen enough, as `head` does
            sys.exit(1)
        _stop(f"{error.filename or 'Reading or writing failed'}: {error.strerror or error}.")


def _run(arguments: Sequence[str]) -> None:
    # Imported here, so that Ctrl-C while they load is handled too.
    from domain.discovery import import_modules
    from plenish.cli.app import GLOBAL_OPTIONS, app_for
    from plenish.cli.overview import overview

    import_modules("plenish.cli.commands")
    line = _split(arguments, GLOBAL_OPTIONS)
    if not arguments or line.command[:1] == ["--help"]:
        print(overview())
        sys.exit(0 if arguments else _NO_COMMAND)
    app_for(next(iter(line.command), None))(line.global_options + line.command, prog_name="plenish")


def _own_arguments() -> list[str]:
    """Windows leaves it to each program to turn *.csv into the names of files."""
    if platform.system() != "Windows":
        return sys.argv[1:]
    return [name for word in sys.argv[1:] for name in ("*" in word and sorted(glob(word))) or [word]]  # noqa: PTH207


def _collect_garbage_seldom() -> None:
    """The libraries' objects live to the end, and searching them for garbage slows every start and exit."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)


def _stop(message: str, status: int = 1) -> NoReturn:
    print(message, file=sys.stderr)
    sys.exit(status)


def _take_standard_output() -> None:
    """Results are UTF-8 in any locale, and solvers that print from C cannot spoil them."""
    if sys.stdout is None:  # started with it closed
        sys.stdout = io.TextIOWrapper(io.FileIO(os.devnull, "w"))
    elif not sys.stdout.isatty() and sys.stdout is sys.__stdout__:
        results = os.fdopen(os.dup(1), "w", encoding="utf-8", errors="replace", newline="")
        with io.FileIO(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        results.reconfigure(line_buffering=True)
        sys.stdout = sys.__stdout__ = results  # type: ignore[misc]
    elif isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")


class _CommandLine(NamedTuple):
    global_options: list[str]
    command: list[str]


def _split(arguments: Sequence[str], options: Sequence[str]) -> _CommandLine:
    """Global options are accepted after the command too."""
    first, rest, remaining = [], [], iter(arguments)
    for argument in remaining:
        if argument == "--":
            rest += [argument, *remaining]
        elif argument in options:
            if (value := next(remaining, None)) is None:
                return _CommandLine([argument], [])  # the parser then reports the missing value
            first += [argument, value]
        elif argument.partition("=")[0] in options:
            first.append(argument)
        else:
            rest.append(argument)
    return _CommandLine(first, rest)
