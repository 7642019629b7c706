"""All that is asked of numba."""

from contextlib import suppress
from typing import Any

import numba
import numpy as np
from numba import types
from numba.core.caching import FunctionCache

from cristae.kernel.machine_code import MOST_RESULTS, MachineCode
from cristae.kernel.signatures import C_TYPES, Signature, c_types_of, example_of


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


def cached_dispatcher(function: Any, *, allocates: bool) -> Any:
    compiled = numba.njit(function, nogil=True, no_cfunc_wrapper=True, _nrt=allocates)
    with suppress(RuntimeError):  # No folder is writable.
        # As `cache=True` does with numba's class; there is no public way to choose another.
        compiled._cache = _ForgivingCache(function)  # noqa: SLF001
    return compiled


def bare_dispatcher(function: Any, *, allocates: bool) -> Any:
    """Python cannot call it, which saves much of the compiling where there are many arguments."""
    return numba.njit(function, no_cpython_wrapper=True, no_cfunc_wrapper=True, _nrt=allocates)


def types_of(signature: Signature) -> tuple[Any, ...]:
    return tuple(numba.typeof(example_of(kind)) for kind in signature)


def machine_code(callee: Any, signature: Signature) -> MachineCode | None:
    """None if it does not take its arguments and give its result as MachineCode expects."""
    callee.compile(kinds := types_of(signature))
    compiled = callee.overloads[kinds]
    library, symbol = compiled.library, compiled.fndesc.llvm_func_name
    returned = compiled.signature.return_type
    several = isinstance(returned, types.BaseTuple)
    results = list(returned) if several else [] if returned == types.none else [returned]
    names = [str(types.unliteral(each)) for each in results]
    words = len(list(library.get_function(symbol).arguments))
    if (
        library.has_dynamic_globals
        or words != 2 + len(list(c_types_of(signature)))
        or len(names) > MOST_RESULTS
        or not set(names) <= set(C_TYPES)
    ):
        return None
    _, _, (file, _) = library.serialize_using_object_code()
    return MachineCode(file, symbol, "".join(np.dtype(name).char for name in names), several)
