"""An installation whose user may write neither to it nor, perhaps, to a home."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

import cristae

NOBODY = 65534
# The interpreter may lie where only root can read, so its modules are loaded before the change.
SCRIPT = f"""
import os, sys, numba, numpy, hashlib, json, pkgutil, subprocess
numba.njit(lambda: numpy.zeros(1))()
if os.getuid() == 0:
    os.setgid({NOBODY})
    os.setuid({NOBODY})
from small import double, halve
print(double(21), halve(84))
"""
SMALL = """
from cristae.kernel import inner, kernel
@kernel
def double(x):
    return 2 * x
@inner
def halve(x):
    return x // 2
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's permissions and cache folder")
@pytest.mark.parametrize("home_mode", [0o777, 0o555], ids=["home", "no home"])
def test_kernels_run_and_are_cached_in_the_home_if_there_is_one(home_mode):
    # pytest's own folders are closed to other users.
    with TemporaryDirectory() as scratch:
        site, home = Path(scratch, "site"), Path(scratch, "home")
        (site / "cristae").mkdir(parents=True)
        home.mkdir()
        source, cached = Path(cristae.__file__).parent, shutil.ignore_patterns("__pycache__")
        for name in ("__init__.py", "helpers.py", "locks.py"):
            shutil.copy(source / name, site / "cristae")
        shutil.copytree(source / "kernel", site / "cristae" / "kernel", ignore=cached)
        (site / "small.py").write_text(SMALL)
        for folder in (site, site / "cristae", site / "cristae" / "kernel", scratch):
            Path(folder).chmod(0o555)
        home.chmod(home_mode)
        own = {k: v for k, v in os.environ.items() if not k.startswith(("NUMBA_", "XDG_"))}
        own.update(HOME=str(home), PYTHONPATH=str(site))
        done = subprocess.run([sys.executable, "-c", SCRIPT], env=own, capture_output=True)
        assert (done.stdout.split(), done.stderr) == ([b"42"] * 2, b"")
        assert bool(list(home.rglob("small.double*.nbi"))) == (home_mode == 0o777)
        assert bool(list(home.rglob("small.halve*.o"))) == (home_mode == 0o777)
        assert not [*site.rglob("*.nbi"), *site.rglob("*.o")]
