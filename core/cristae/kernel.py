"""The ways in which this package compiles a function."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache

Function = TypeVar("Function", bound=Callable[..., object])


def kernel(function: Function) -> Function:
    """Compile on first call, release the GIL, and cache the result where a folder is writable.

    Kernels are serial: numba's parallel mode can abort when two threads enter it. numba's cache
    misses edits in other files, so a kernel calls only kernels and constants of its own file.
    Intrinsics are the exception: after editing one, delete the cache of the kernels that use it.
    """
    return _compiled(function)


def inner(function: Function) -> Function:
    """A kernel that neither makes nor returns an array.

    It counts no references, which would cost an atomic operation for each slice and argument.
    """
    return _compiled(function, _nrt=False)


class _ForgivingCache(FunctionCache):
    """Takes a cache that cannot be read for an empty one.

    numba unpickles an index before it tests whether it is fresh, and the index of an earlier
    release may name a class that is gone.
    """

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # Unpickling can raise anything.
            try:
                self.flush()  # Saving would read the index again.
            except OSError:
                self.disable()
            return None


def _compiled(function: Function, **options: bool) -> Function:
    compiled = numba.njit(function, nogil=True, no_cfunc_wrapper=True, **options)
    with suppress(RuntimeError):  # No folder is writable.
        # As `cache=True` does with numba's class; there is no public way to choose another.
        compiled._cache = _ForgivingCache(function)  # noqa: SLF001
    return cast(Function, compiled)
