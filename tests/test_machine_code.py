"""Inner kernels, which once compiled run without numba."""

import json
import os
import subprocess
import sys
from pkgutil import resolve_name
from typing import NamedTuple

import numpy as np
import pytest

from cristae.kernel import ahead, inner
from cristae.kernel.signatures import example_of, signature_of

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="elsewhere numba runs them")

SUMS = """
import math
from cristae.kernel import inner

@inner
def total(values):
    found = 0.0
    for value in values:
        found += math.exp(value)
    return round(found) + {more}
"""


class Table(NamedTuple):
    cells: np.ndarray
    scale: float
    turned: bool


@inner
def weighed(row, table, out):
    total = 0.0
    for column in range(table.cells.shape[1]):
        out[column] = table.cells[row, column] * table.scale * (-1 if table.turned else 1)
        total += out[column]
    return total > 0, total, len(out), np.float32(0.5)


@inner
def share(count):
    return 12 // count


@inner
def first_half(values):
    return values[: len(values) // 2].size if len(values) else None


def python(code, folder):
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(folder / "cache")}
    command = [sys.executable, "-B", "-c", code]
    return subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True)


def run(folder):
    """The kernel's result, and whether numba was loaded."""
    code = "import sys, numpy, sums; print(sums.total(numpy.zeros(3)), 'numba' in sys.modules)"
    return python(code, folder).communicate()[0].split()


@pytest.mark.parametrize("dtype", [np.uint8, np.int64, np.float32])
@pytest.mark.parametrize("view", [lambda a: a, lambda a: a.T, lambda a: a[::-1, 1::2]])
def test_arguments_of_every_type_and_layout_arrive_as_numpy_has_them(dtype, view):
    cells = view(np.arange(24, dtype=dtype).reshape(4, 6))
    cells.flags.writeable = False
    out = np.zeros(cells.shape[1])
    result = weighed(np.int32(2), Table(cells, 1.5, True), out)
    assert out.tolist() == (-1.5 * cells[2]).tolist()
    assert result == (False, out.sum(), len(out), 0.5)


def test_a_kernel_that_raises_is_never_taken_to_have_returned():
    assert share(4) == 3
    with pytest.raises(RuntimeError, match="failed"):
        share(0)


def test_a_result_that_is_no_plain_number_comes_through_numba():
    assert [first_half(np.zeros(6)), first_half(np.zeros(0))] == [3, None]


def test_numba_is_needed_only_at_first_and_after_an_edit_or_damage(tmp_path):
    (tmp_path / "sums.py").write_text(SUMS.format(more=0))
    assert [run(tmp_path), run(tmp_path)] == [["3", "True"], ["3", "False"]]
    (tmp_path / "sums.py").write_text(SUMS.format(more=10))
    assert run(tmp_path) == ["13", "True"]
    [entry] = (tmp_path / "cache").rglob("*.*")
    data = entry.read_bytes()
    entry.write_bytes(data[:-200] + bytes(200))
    assert [run(tmp_path), run(tmp_path)] == [["13", "True"], ["13", "False"]]


def test_processes_that_begin_together_compile_it_once(tmp_path):
    (tmp_path / "sums.py").write_text(SUMS.format(more=0))
    code = "import sys, numpy, sums; print(sums.total(numpy.zeros(3)), 'numba' in sys.modules)"
    said = sorted(each.communicate()[0] for each in [python(code, tmp_path) for _ in range(3)])
    assert said == ["3 False\n", "3 False\n", "3 True\n"]


def test_each_listed_kernel_exists_with_such_arguments():
    for name, signature in ahead.listed():
        assert len(signature) == resolve_name(name).function.__code__.co_argcount
        assert signature_of(map(example_of, signature)) == signature


def test_a_later_annotation_loads_no_numba_and_only_listed_kernels():
    code = (
        "import json, sys; from cristae import *; from cristae.kernel import store\n"
        "from cristae_workbench.request import EXAMPLE\n"
        "Annotator(features='all').record(read_records(EXAMPLE)[0].genome)\n"
        "print(json.dumps(['numba' in sys.modules, [(k.name, s) for k, s in store.used]]))"
    )
    for _ in range(2):
        done = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True)
    loaded, used = json.loads(done.stdout)
    assert not loaded
    unlisted = [name for name, signature in used if (name, signature) not in ahead.listed()]
    assert used and not unlisted, "run scripts/list-kernels"
