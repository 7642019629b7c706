"""Coverage in bigWig, as deepTools and UCSC's programs write it."""

import math
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from cristae.errors import InputError, LimitError
from cristae.formats.evidence.match import Ledger
from cristae.formats.evidence.signals import Measurement
from cristae.formats.text import MOST_LINES, FilePath

_MARKS = (b"\x26\xfc\x8f\x88", b"\x88\x8f\xfc\x26")


def is_bigwig(path: FilePath) -> bool:
    with suppress(OSError):
        if Path(path).is_file():  # Looking into a pipe would use up its bytes.
            with Path(path).open("rb") as file:
                return file.read(4) in _MARKS
    return False


def read_bigwig(path: FilePath, ledger: Ledger) -> Iterator[Measurement]:
    """Only the stretches of the ledger's genomes are unpacked, so the file may be of any size."""
    try:
        with Path(path).open("rb") as file:
            yield from _measurements(file, ledger)
    except (InputError, KeyboardInterrupt, GeneratorExit):
        raise
    except BaseException as error:  # A panic in the library is no Exception.
        raise InputError(f"this bigWig file is damaged or cut short ({error})") from None


def _measurements(file: object, ledger: Ledger) -> Iterator[Measurement]:
    try:
        import pybigtools
    except ImportError:
        raise InputError(
            "reading bigWig needs pybigtools, which has no wheel for Python 3.14; "
            "give the coverage as bedGraph"
        ) from None
    reader, count = pybigtools.open(file), 0
    for name, length in reader.chroms().items():
        if (genome := ledger.find(name)) is None:
            ledger.claim(name, None)
            continue
        if length != len(genome):
            raise InputError(f"the coverage is of {length} bases of {name}, not {len(genome)}")
        for start, end, value in reader.records(name):
            if (count := count + 1) > MOST_LINES:
                raise LimitError(f"there are more stretches than the limit of {MOST_LINES:,}")
            if not math.isnan(value):
                yield Measurement(name, None, start, end, value)
