"""A compiled kernel that needs only the C library, and so runs without numba.

numba's convention is `status = f(&result, &exception, arguments...)`, with each array and tuple
spread over its fields.
"""

import ctypes
import struct
from collections.abc import Callable
from typing import Any, NamedTuple

from llvmlite import binding as llvm

from cristae.kernel.signatures import Signature, c_types_of

MOST_RESULTS = 8
"""Numbers that such a kernel may return."""

_SUCCEEDED = (0, -2)
"""With a result, and with None."""
_Room = ctypes.c_int64 * MOST_RESULTS
# Of 64-bit ELF: the sections' place and count; each one's kind, place, size and table of names;
# and each symbol's name and section.
_HEADER, _SECTION, _SYMBOL = map(struct.Struct, ("=40xQ12xH", "=4xI16xQQI20x", "=I2xH16x"))
_SYMBOL_TABLE = 2


class MachineCode(NamedTuple):
    """`symbol` names the function in the object `file`. `result` is a format of `struct`."""

    file: bytes
    symbol: str
    result: str
    returns_tuple: bool

    def loaded(self, signature: Signature) -> Callable[..., Any] | None:
        """A function of the flat arguments. None if the code needs what this process lacks."""
        process = ctypes.CDLL(None)
        # LLVM would end the process at a symbol that it cannot find.
        if not all(hasattr(process, name) for name in _needed_by(self.file)):
            return None
        engine = _engine()
        engine.add_object_file(llvm.ObjectFileRef.from_data(self.file))
        engine.finalize_object()
        prototype = ctypes.CFUNCTYPE(ctypes.c_int32, _Room, _Room, *c_types_of(signature))
        function = prototype(engine.get_function_address(self.symbol))
        engine.detach()  # Its code must outlast every thread, even at exit.
        return self._called(function)

    def _called(self, function: Callable[..., int]) -> Callable[..., Any]:
        unpack, symbol = struct.Struct(self.result).unpack_from, self.symbol
        returns_tuple = self.returns_tuple

        def call(flat: list[Any], _: object) -> Any:
            if function(result := _Room(), _Room(), *flat) not in _SUCCEEDED:
                raise RuntimeError(f"{symbol[:60]} failed; NUMBA_BOUNDSCHECK=1 tells why")
            values = unpack(result)
            return values if returns_tuple else values[0] if values else None

        return call


def _engine() -> Any:
    """One for each kernel, for the code of two may define the same helper."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    machine = llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(jit=True)
    return llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)


def _needed_by(file: bytes) -> list[str]:
    """The symbols that an object file uses and does not define."""
    start, count = _HEADER.unpack_from(file)
    sections = list(_SECTION.iter_unpack(file[start : start + count * _SECTION.size]))
    _, at, size, link = next(each for each in sections if each[0] == _SYMBOL_TABLE)
    names = sections[link][1]
    symbols = _SYMBOL.iter_unpack(file[at : at + size])
    starts = [names + name for name, section in symbols if name and not section]
    return [file[first : file.index(0, first)].decode() for first in starts]
