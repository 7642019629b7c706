import time
from functools import partial

import pytest

from cristae_workbench.state import right_of_way
from cristae_workbench.window.threads import Backlog


def test_a_backlog_keeps_its_order_and_lets_the_window_have_turns(qtbot):
    def slowly(number):
        time.sleep(0.007)
        done.append(number)

    done, backlog = [], Backlog()
    backlog.add(partial(slowly, number) for number in range(5))
    assert len(done) < 5
    backlog.add([partial(done.append, 5)])
    qtbot.waitUntil(lambda: done == [0, 1, 2, 3, 4, 5])


@pytest.mark.parametrize(
    ("laden", "since_a_beat", "waits"),
    [(True, 0.05, True), (True, 0.001, False), (True, 1.0, False), (False, 0.05, False)],
)
def test_a_worker_gives_way_only_to_a_laden_window_that_is_briefly_busy(
    monkeypatch, laden, since_a_beat, waits
):
    now, pauses, right = 100.0, [], right_of_way.RightOfWay()
    monkeypatch.setattr(right_of_way, "perf_counter", lambda: now)
    monkeypatch.setattr(right_of_way, "sleep", pauses.append)
    right.applies = lambda: laden
    manner = right.manner()
    now += since_a_beat
    with manner:
        (lambda: None)()
    assert bool(pauses) == waits
