"""Settings of the process that suit Cristae's work. The library itself changes none."""

import atexit
import ctypes
import gc
import os
import sys
from contextlib import suppress

_YOUNG_OBJECTS = 100_000
"""Between collections. Python's 700 spends a tenth of a run on objects that hold no cycles."""
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3
_LARGEST_REUSED, _MOST_KEPT = 32 * 2**20, 128 * 2**20
"""Bytes. glibc would hand each alignment's table back to the system, and fault the next in anew."""


def tune_process() -> None:
    """Before numpy is imported."""
    # The matrices are small, and BLAS's threads would only contend with our workers.
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    gc.set_threshold(_YOUNG_OBJECTS)
    atexit.register(gc.freeze)  # Or the last collections would walk through every module.
    with suppress(AttributeError):  # It is not glibc.
        if sys.platform == "linux":
            ctypes.CDLL(None).mallopt(_M_MMAP_THRESHOLD, _LARGEST_REUSED)
            ctypes.CDLL(None).mallopt(_M_TRIM_THRESHOLD, _MOST_KEPT)
