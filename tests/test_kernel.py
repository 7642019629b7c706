"""Each run is a process of its own, for only a new one reads the cache."""

import os
import subprocess
import sys

import pytest

KERNELS = """
from cristae.kernel import kernel

@kernel
def total(pair):
    return pair.left + pair.right
"""


def install(folder, module, name):
    for old in folder.glob("*_pairs.py"):
        old.unlink()
    fields = "[('left', int), ('right', int)]"
    text = f"from typing import NamedTuple\n{name} = NamedTuple('{name}', {fields})\n"
    (folder / f"{module}.py").write_text(text)
    (folder / "sums.py").write_text(f"from {module} import {name} as Argument{KERNELS}")


def run(folder):
    """The kernel's result, and how often it came from the cache."""
    hits = "total.dispatcher.stats.cache_hits.total()"
    code = f"from sums import *; print(total(Argument(2, 3)), {hits})"
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(folder / "cache")}
    done = subprocess.run(
        [sys.executable, "-B", "-c", code], cwd=folder, env=environment, capture_output=True
    )
    assert done.returncode == 0, done.stderr.decode()
    return tuple(map(int, done.stdout.split()))


@pytest.mark.parametrize(("module", "name"), [("old_pairs", "Couple"), ("new_pairs", "Pair")])
def test_a_cache_that_names_a_renamed_or_moved_class_is_made_anew(tmp_path, module, name):
    install(tmp_path, "old_pairs", "Pair")
    assert run(tmp_path) == (5, 0)
    install(tmp_path, module, name)
    assert [run(tmp_path), run(tmp_path)] == [(5, 0), (5, 1)]


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_cache_file_that_is_cut_short_is_made_anew(tmp_path, suffix):
    install(tmp_path, "old_pairs", "Pair")
    run(tmp_path)
    (path,) = tmp_path.rglob(f"*.{suffix}")
    path.write_bytes(path.read_bytes()[:100])
    assert [run(tmp_path), run(tmp_path)] == [(5, 0), (5, 1)]
