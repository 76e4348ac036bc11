"""Compiles the loops that are sequential per SKU, and keeps the machine code between runs."""

import hashlib
import inspect
import pickle
import re
import shutil
import sys
import warnings
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}
_NO_CACHE = "Plenish compiles at every start, as it can write no cache. Set NUMBA_CACHE_DIR to a writable folder."
_IMPORTED = re.compile(rb"^from (engine\.[\w.]+) import", re.MULTILINE)


def compiled(function: Function) -> Function:
    """A function called from Python and run as cached machine code."""
    configured, source = numba.config.CACHE_DIR, Path(inspect.getfile(function))
    # Numba notices only edits to the function's own file, so the cache is named after all it may call.
    digest = hashlib.sha256(b"".join(_sources(source, {}).values())).hexdigest()[:12]
    numba.config.CACHE_DIR = str(Path(configured or source.parent / "__pycache__", f"numba-{digest}"))
    try:
        kernel = numba.njit(nogil=True, cache=True, **_OPTIONS)(function)
    except RuntimeError:
        warnings.warn(_NO_CACHE, stacklevel=1)
        kernel = numba.njit(nogil=True, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = configured

    @wraps(function)
    def run(*arguments: object) -> object:
        try:
            return kernel(*arguments)
        except (EOFError, pickle.UnpicklingError):  # a power cut left a cache file empty or cut short
            shutil.rmtree(kernel.stats.cache_path, ignore_errors=True)
            return kernel(*arguments)

    return cast(Function, run)


def subroutine(function: Function) -> Function:
    """A function that is compiled into its `compiled` callers. From Python it runs as plain Python."""
    return cast(Function, numba.extending.register_jitable(forceinline=True, **_OPTIONS)(function))


def routine(function: Function) -> Function:
    """A subroutine that is large or seldom needed. It is compiled once, and not into each place that calls it."""
    return cast(Function, numba.extending.register_jitable(**_OPTIONS)(function))


def _sources(path: Path, found: dict[Path, bytes]) -> dict[Path, bytes]:
    """The file and, if it holds compiled code, the engine's files that it imports from."""
    if path not in found:
        found[path] = source = path.read_bytes()
        for module in _IMPORTED.findall(source) if b"engine.compiled" in source else ():
            if imported := sys.modules.get(module.decode()):
                _sources(Path(inspect.getfile(imported)), found)
    return found
