"""Compiles the loops that are sequential per SKU, and keeps the machine code between runs."""

import hashlib
import inspect
import warnings
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache

Function = TypeVar("Function", bound=Callable[..., Any])
# Kernels allocate nothing. Without Numba's runtime they count no references, and so compile and run faster.
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
_NO_CACHE = "Plenish compiles at every start, as it can write no cache. Set NUMBA_CACHE_DIR to a writable folder."


class _QuickCache(FunctionCache):
    """Loads machine code without first importing all that Numba needs only to compile, SciPy included."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with self._guard_against_spurious_io_errors():
            return self._load_overload(sig, target_context)


def compiled(function: Function) -> Function:
    """A function called from Python and run as cached machine code."""
    configured = numba.config.CACHE_DIR
    package = Path(inspect.getfile(function)).parent
    # Numba notices only edits to the function's own file, so the cache is named after all it may call.
    numba.config.CACHE_DIR = str(Path(configured or package / "__pycache__", f"numba-{_fingerprint(package)}"))
    kernel = numba.njit(nogil=True, **_OPTIONS)(function)
    try:
        kernel._cache = _QuickCache(function)
    except RuntimeError:
        warnings.warn(_NO_CACHE, stacklevel=1)
    finally:
        numba.config.CACHE_DIR = configured
    return cast(Function, kernel)


def subroutine(function: Function) -> Function:
    """A function compiled into its `compiled` callers in the same package. From Python it runs as plain Python."""
    return cast(Function, numba.extending.register_jitable(**_OPTIONS)(function))


@cache
def _fingerprint(package: Path) -> str:
    sources = (path.read_bytes() for path in sorted(package.glob("*.py")))
    kernels = b"".join(source for source in sources if b"engine.compiled" in source)
    return hashlib.sha256(kernels + repr(_OPTIONS).encode()).hexdigest()[:12]
