from pathlib import Path
from tempfile import TemporaryDirectory

import pytest


def bigwig(lengths, rows):
    """The bytes of a file with these rows of sequence, start, end and value."""
    pybigtools = pytest.importorskip("pybigtools")
    with TemporaryDirectory() as folder:
        pybigtools.open(str(path := Path(folder, "a.bw")), "w").write(lengths, iter(rows))
        return path.read_bytes()
