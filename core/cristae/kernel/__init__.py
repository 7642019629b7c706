"""The ways in which this package compiles a function. None loads numba before it is needed."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from cristae.kernel.deferred import Intrinsic, Kernel

Function = TypeVar("Function", bound=Callable[..., object])


def kernel(function: Function) -> Function:
    """Compile on first call, release the GIL, and cache the result where a folder is writable.

    Kernels are serial: numba's parallel mode can abort when two threads enter it. The cache misses
    edits in other files, so a kernel calls only kernels and constants of its own file.
    """
    return cast(Function, Kernel(function, allocates=True))


def inner(function: Function) -> Function:
    """A kernel that neither makes nor returns an array.

    It counts no references, which would cost an atomic operation for each slice and argument. It
    also compiles in half the time, and once cached it runs without numba, which takes longer to
    load than a genome takes to annotate. So all that a plain annotation needs is of this kind.
    """
    return cast(Function, Kernel(function, allocates=False))


def intrinsics(module: str, *names: str) -> list[Any]:
    """For kernels to call. Their module imports numba, and so is not loaded until they compile."""
    return [Intrinsic(module, name) for name in names]
