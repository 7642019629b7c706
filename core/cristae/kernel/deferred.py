"""Functions that are compiled, or found in the cache, when they are first called."""

from collections.abc import Callable, Iterator
from functools import cached_property, update_wrapper
from importlib import import_module
from importlib.util import find_spec
from types import FunctionType
from typing import Any, NamedTuple

from cristae.kernel.signatures import flatten, signature_of

Runner = Callable[[list[Any], tuple[Any, ...]], Any]
"""Takes the arguments both flat and as they were given."""


class Intrinsic(NamedTuple):
    module: str
    name: str

    @property
    def callee(self) -> Any:
        return getattr(import_module(self.module), self.name)


class Kernel:
    """One that `allocates` is numba's to call. Others run as bare machine code where they can."""

    def __init__(self, function: Any, *, allocates: bool) -> None:
        update_wrapper(self, function)
        self.function, self.allocates = function, allocates
        self._runners: dict[tuple[object, ...], Runner] = {}

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        if self.allocates or named:
            return self.dispatcher(*arguments, **named)
        flat: list[Any] = []
        kinds: list[object] = []
        flatten(arguments, flat, kinds)
        if (runner := self._runners.get(key := tuple(kinds))) is None:
            runner = self._runners[key] = self._runner(arguments)
        return runner(flat, arguments)

    @property
    def name(self) -> str:
        return f"{self.function.__module__}:{self.function.__name__}"

    def __reduce__(self) -> str:
        return str(self.function.__qualname__)

    @cached_property
    def dispatcher(self) -> Any:
        """numba's own way to call it from Python."""
        from cristae.kernel.compiling import cached_dispatcher

        return cached_dispatcher(self._linked(), allocates=self.allocates)

    @cached_property
    def callee(self) -> Any:
        """What other kernels call."""
        from cristae.kernel.compiling import bare_dispatcher

        return bare_dispatcher(self._linked(), allocates=self.allocates)

    def sources(self) -> Iterator[str]:
        """Its own file, and those of the intrinsics that it calls."""
        yield self.function.__code__.co_filename
        for each in self._called().values():
            if isinstance(each, Kernel):
                yield from each.sources()
            elif (found := find_spec(each.module)) and found.origin:
                yield found.origin

    def _called(self) -> dict[str, "Kernel | Intrinsic"]:
        known = self.function.__globals__
        names = (name for name in self.function.__code__.co_names if name in known)
        return {name: known[name] for name in names if isinstance(known[name], Kernel | Intrinsic)}

    def _linked(self) -> FunctionType:
        """A copy of the function that sees numba's objects in place of these."""
        own = self.function
        names = own.__globals__ | {name: each.callee for name, each in self._called().items()}
        return FunctionType(own.__code__, names, own.__name__, own.__defaults__, own.__closure__)

    def _runner(self, arguments: tuple[Any, ...]) -> Runner:
        whole = len(arguments) == self.function.__code__.co_argcount
        if whole and (signature := signature_of(arguments)) is not None:
            from cristae.kernel.store import prepared

            code = prepared(self, signature)
            if run := code and code.loaded(signature):
                return run
        return lambda _, given: self.dispatcher(*given)
