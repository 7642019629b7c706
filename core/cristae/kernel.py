"""The one way in which this package compiles a function."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., object])


def kernel(function: Function) -> Function:
    """Compile on first call, release the GIL, and cache the result where a folder is writable.

    Kernels are serial: numba's parallel mode can abort when two threads enter it. numba's cache
    misses edits in other files, so a kernel calls only kernels and constants of its own file.
    """
    try:
        return cast(Function, numba.njit(nogil=True, cache=True)(function))
    except RuntimeError:
        return cast(Function, numba.njit(nogil=True)(function))
