import os
import subprocess
import sys
import time

from cristae.curation.recovery import Autosave, leftovers
from cristae.formats.temporaries import ABANDONED_AFTER
from cristae.formats.text import write_atomically

STALLED = """
import sys
from cristae.formats.text import write_atomically
def pieces():
    yield "begun"
    print(flush=True)
    yield sys.stdin.read()
write_atomically(sys.argv[1], pieces())
"""


def stalled(path):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    writer = subprocess.Popen([sys.executable, "-c", STALLED, path], **pipes)
    writer.stdout.readline()
    return writer


def test_a_killed_writers_file_is_cleared_and_a_running_ones_is_not(tmp_path):
    running, killed = stalled(tmp_path / "slow"), stalled(tmp_path / "lost")
    killed.kill()
    killed.communicate()
    assert len(list(tmp_path.glob(".cristae-*.tmp"))) == 2
    write_atomically(tmp_path / "new", "text")
    running.communicate(b" and ended")
    assert {file.name for file in tmp_path.iterdir()} == {"new", "slow"}
    assert (tmp_path / "slow").read_text() == "begun and ended"


def test_another_machines_file_is_cleared_only_once_it_is_old(tmp_path):
    old, fresh, foreign = (tmp_path / n for n in (".cristae-a.tmp", ".cristae-b-1.tmp", "my.tmp"))
    for file in (old, fresh, foreign):
        file.touch()
    for file in (old, foreign):
        os.utime(file, (time.time() - 2 * ABANDONED_AFTER,) * 2)
    write_atomically(tmp_path / "new", "text")
    assert [file.exists() for file in (old, fresh, foreign)] == [False, True, True]


def test_the_lock_of_a_killed_window_is_cleared_and_an_open_ones_is_not(tmp_path):
    (tmp_path / f"{'a' * 16}.lock").touch()
    held = Autosave.taken_over(tmp_path / f"{'b' * 16}.cristae")
    assert leftovers(tmp_path) == []
    assert [file.name for file in tmp_path.iterdir()] == [f"{'b' * 16}.lock"]
    held.end(keep=False)
