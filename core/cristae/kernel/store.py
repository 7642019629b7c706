"""The cache of machine code. Processes that share it compile each kernel once between them."""

import hashlib
import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, Protocol

import llvmlite
from llvmlite import binding as llvm

from cristae import helpers
from cristae.kernel.machine_code import MachineCode
from cristae.kernel.signatures import Signature
from cristae.locks import acquire

WITHOUT_NUMBA = (
    sys.platform == "linux" and sys.maxsize > 2**32 and not os.environ.get("NUMBA_BOUNDSCHECK")
)
"""Whether kernels may run as bare machine code, which is read as ELF and names no exception."""
PATIENCE = 60.0
"""Seconds to wait for another process's compilation: many times what the largest kernel takes."""


class Compilable(Protocol):
    """What the cache needs of a kernel."""

    @property
    def name(self) -> str: ...
    @property
    def callee(self) -> Any: ...
    @property
    def dispatcher(self) -> Any: ...
    def sources(self) -> Iterator[str]: ...


used: list[tuple[Compilable, Signature]] = []
"""What this process has asked for, in order."""


def prepared(kernel: Compilable, signature: Signature, *, wait: bool = True) -> MachineCode | None:
    """From the cache, or else compiled and left there. None where only numba can run it.

    Unless it is to `wait`, it does nothing if another process is compiling the same.
    """
    used.append((kernel, signature))
    entry = _Entry(kernel, signature)
    if entry.read():
        return entry.code
    if _writable():
        helpers.start()
    with entry.claimed(PATIENCE if wait else 0) as mine:
        if not entry.read() and (mine or wait):
            from cristae.kernel.compiling import machine_code, types_of

            code = machine_code(kernel.callee, signature) if WITHOUT_NUMBA else None
            if code is None:
                kernel.dispatcher.compile(types_of(signature))
            entry.write(code)
    return entry.code


class _Entry:
    """A new release or an edit takes the place of the old code. Each processor has its own.

    An entry with no `code` says that the kernel is in numba's own cache.
    """

    def __init__(self, kernel: Compilable, signature: Signature) -> None:
        self.code: MachineCode | None = None
        files = sorted({*kernel.sources(), __file__})
        own = _digest(json.dumps([files, signature, _processor(), WITHOUT_NUMBA]).encode())
        self._name = f"{kernel.name.replace(':', '.')}-{own}"
        changes = [(each.st_mtime_ns, each.st_size) for each in map(os.stat, files)]
        self._stamp = json.dumps([changes, llvmlite.__version__]).encode()

    def read(self) -> bool:
        for folder in _folders():
            with suppress(OSError, ValueError):
                digest, body = (folder / f"{self._name}.o").read_bytes().split(b"\n", 1)
                if digest.decode() == _digest(self._stamp + body):
                    facts, file = body.split(b"\n", 1)
                    self.code = MachineCode(file, *json.loads(facts)) if file else None
                    return True
        return False

    def write(self, code: MachineCode | None) -> None:
        """A reader that meets half a file takes it for none, by its digest."""
        self.code = code
        body = json.dumps(code[1:]).encode() + b"\n" + code.file if code else b"\n"
        with suppress(OSError):
            if folder := _writable():
                digest = _digest(self._stamp + body).encode()
                (folder / f"{self._name}.o").write_bytes(digest + b"\n" + body)

    @contextmanager
    def claimed(self, patience: float) -> Iterator[bool]:
        """Whether no other process has it."""
        lock, free = None, True
        with suppress(OSError):
            if folder := _writable():
                lock = acquire(path := folder / f"{self._name}.lock", patience)
                free = lock is not None
        try:
            yield free
        finally:
            if lock:
                with suppress(OSError):
                    path.unlink()
                lock.close()


def _folders() -> Iterator[Path]:
    """Those that numba would choose, in order."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen, "cristae")
        return
    yield Path(__file__).with_name("__pycache__")
    with suppress(RuntimeError):  # There is no home.
        yield Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "numba", "cristae")


def _writable() -> Path | None:
    for folder in _folders():
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            if os.access(folder, os.W_OK):
                return folder
    return None


@cache
def _processor() -> list[str | None]:
    """The nodes of a cluster share a cache, and may differ in their instructions."""
    features = ""
    with suppress(RuntimeError):
        features = llvm.get_host_cpu_features().flatten()
    chosen = (os.environ.get(f"NUMBA_{name}") for name in ("CPU_NAME", "CPU_FEATURES"))
    return [llvm.get_host_cpu_name(), features, *chosen]


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:24]
