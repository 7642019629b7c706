"""The ways in which this package compiles a function."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar, cast

import numba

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


def _compiled(function: Function, **options: bool) -> Function:
    compiler = partial(numba.njit, function, nogil=True, no_cfunc_wrapper=True, **options)
    try:
        return cast(Function, compiler(cache=True))
    except RuntimeError:
        return cast(Function, compiler())
