"""How soon the window opens, and how smoothly it moves with many hints.

Each run is the real `cristae open` in a process of its own, with a probe in its window. It needs
a display and an idle machine: `xvfb-run -s "-screen 0 1400x900x24" python benchmarks/window.py`.

A frame runs from the moment when a mouse event is due, at 60 a second, to the end of the repaint.
A pause is the longest time for which the window's thread did not come back to its event loop.
Beside each is that thread's processor time, which other programs disturb less.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory
from typing import Any

from PySide6.QtCore import QEvent, QEventLoop, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QMessageBox, QProgressBar, QWidget

FRAMES, FRAME_SECONDS = 180, 1 / 60
MOST_INTRONS = 2500
_BEAT_MS = 2
_REST_MS = 400
"""Long enough for the work that waits for a rest to begin."""
_LEFT, _NONE = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton
_PLAIN = Qt.KeyboardModifier.NoModifier

Move = Callable[[], object]


def wait(milliseconds: float) -> None:
    loop = QEventLoop()
    timer = QTimer(singleShot=True, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(loop.quit)
    timer.start(max(int(milliseconds), 0))
    loop.exec()


def give_up(error: BaseException) -> None:
    """The window would show a message, and wait for an answer."""
    traceback.print_exception(error)
    os._exit(1)


def _mouse(widget: QWidget, kind: QEvent.Type, at: QPointF) -> None:
    button = _NONE if kind is QEvent.Type.MouseMove else _LEFT
    held = _NONE if kind is QEvent.Type.MouseButtonRelease else _LEFT
    event = QMouseEvent(kind, at, widget.mapToGlobal(at), button, held, _PLAIN)
    QApplication.sendEvent(widget, event)


def _drag(widget: QWidget, start: QPointF, reach: int) -> Iterator[Move]:
    """Out by `reach` pixels and half the way back."""
    yield partial(_mouse, widget, QEvent.Type.MouseButtonPress, start)
    for frame in range(FRAMES):
        at = start + QPointF(reach * (1 - abs(1.5 * frame / FRAMES - 1)), 0)
        yield partial(_mouse, widget, QEvent.Type.MouseMove, at)
    yield partial(_mouse, widget, QEvent.Type.MouseButtonRelease, at)


def _wheel(widget: QWidget) -> Iterator[Move]:
    """From the whole genome down to the bases, and back."""
    at, phase = QPointF(widget.width() / 2, 5), Qt.ScrollPhase.NoScrollPhase
    for frame in range(FRAMES):
        turn = QPoint(0, 36 if frame < FRAMES / 2 else -36)
        event = QWheelEvent(at, widget.mapToGlobal(at), QPoint(), turn, _NONE, _PLAIN, phase, False)
        yield partial(QApplication.sendEvent, widget, event)


class Probe:
    """Prints a line of JSON for each thing that it measures."""

    def __init__(self, window: Any, began: float, hints: str) -> None:
        self.window, self.space, self._began, self._hints = window, window.workspace, began, hints
        self._last, self._pause = (time.perf_counter(), time.thread_time()), [0.0, 0.0]
        self._heart = QTimer(window, interval=_BEAT_MS, timerType=Qt.TimerType.PreciseTimer)
        self._heart.timeout.connect(self._beat)
        self.space.failed.connect(lambda _, error: give_up(error))
        QTimer.singleShot(0, self._run)

    def _beat(self) -> None:
        now = time.perf_counter(), time.thread_time()
        self._pause = [max(p, b - a) for p, a, b in zip(self._pause, self._last, now, strict=True)]
        self._last = now

    def _report(self, name: str, **figures: object) -> None:
        self._beat()
        print(json.dumps({"name": name, "pause": self._pause, **figures}), flush=True)
        self._pause = [0.0, 0.0]

    def _settle(self) -> None:
        wait(_REST_MS)
        while self.space.activity or self.space.storage.autosaver.activity:
            wait(_REST_MS)

    def _run(self) -> None:
        sys.excepthook = lambda _, error, __: give_up(error)
        while not self.window.windowHandle().isExposed():
            wait(_BEAT_MS)
        self.window.repaint()
        self._report("window", seconds=time.time() - self._began, processor=time.process_time())
        self._pause = [0.0, 0.0]
        self._heart.start()
        steps = set()
        while not self.space.genes:
            wait(10)
            bars = self.window.status.findChildren(QProgressBar)
            steps |= {bar.value() for bar in bars if bar.isVisible()}
        self.window.repaint()
        took = {"seconds": time.time() - self._began, "processor": time.process_time()}
        self._report("genes", steps=len(steps), **took)
        if self._hints:
            self._move()
        self.window.leave()

    def _move(self) -> None:
        window, space = self.window, self.space
        self._task("Settling", lambda: None)
        self._task("Loading the hints", partial(space.storage.attach, [Path(self._hints)]))
        for box in window.findChildren(QMessageBox):
            box.close()
        window.browser.expand_lanes(True)
        lane = window.browser.lanes[0]
        self._gesture("Pan", _drag(lane, QPointF(200, 5), 400))
        self._gesture("Zoom", _wheel(lane))
        slider = window.bonuses.controls[lane.title].slider
        share = (slider.value() - slider.minimum()) / (slider.maximum() - slider.minimum())
        handle = QPointF(8 + share * (slider.width() - 16), 8)
        self._edit("Drag a slider", _drag(slider, handle, slider.width() // 3))
        space.reset_bonuses()
        self._settle()
        space.selection.choose(max(space.genes, key=lambda gene: len(gene.exons)), reveal=True)
        self._task("Accepting a gene", window.menus.by_id["review.accept"].trigger)
        track = next(each for each in window.browser.tracks if each.title == "Annotation")
        x = track.axis.x(float(space.selected.exons[0].end))
        edge = next(filter(track.edge_at, (QPointF(x, y) for y in range(track.height()))))
        self._edit("Drag an edge", _drag(track, edge, 60))
        self._task("Saving", partial(space.storage.save, Path(self._hints).with_suffix(".cristae")))

    def _task(self, name: str, begin: Move) -> None:
        self._pause, began, used = [0.0, 0.0], time.perf_counter(), time.process_time()
        begin()
        self._settle()
        self._report(
            name, seconds=time.perf_counter() - began, processor=time.process_time() - used
        )

    def _edit(self, name: str, moves: Iterator[Move]) -> None:
        before = self.space.document
        self._gesture(name, moves)
        if self.space.document is before:
            raise RuntimeError(f"{name} changed nothing")

    def _gesture(self, name: str, moves: Iterator[Move]) -> None:
        """Its pause includes the work that follows it."""
        frames, used, due = [], [], time.perf_counter()
        for move in moves:
            before = time.thread_time()
            wait(1000 * (due - time.perf_counter()))
            due = min(due, time.perf_counter())
            move()
            QApplication.sendPostedEvents()
            QApplication.processEvents()
            frames.append(time.perf_counter() - due)
            used.append(time.thread_time() - before)
            due = max(due + FRAME_SECONDS, time.perf_counter())
        self._settle()
        self._report(name, frames=frames, used=used)


def _probed(genome: str, began: float, hints: str) -> None:
    from cristae_workbench.cli import main
    from cristae_workbench.cli.commands.open import without_collection

    with without_collection():
        from cristae_workbench.window import launch

    class Window(launch.MainWindow):  # type: ignore[name-defined,misc]
        def __init__(self, *parts: Any) -> None:
            super().__init__(*parts)
            self.probe = Probe(self, began, hints)

    launch.MainWindow = Window  # type: ignore[attr-defined,misc]
    main(["open", genome])


def _measured(genome: Path, home: Path, hints: Path | str = "", **settings: str) -> list[Any]:
    homes = {"XDG_CONFIG_HOME": str(home), "XDG_STATE_HOME": str(home)}
    command = [sys.executable, __file__, str(genome), "--probe", str(time.time()), str(hints)]
    done = subprocess.run(command, env=os.environ | homes | settings, stdout=subprocess.PIPE)
    if done.returncode:
        sys.exit("the window failed")
    return [json.loads(line) for line in done.stdout.splitlines()]


def write_hints(genome: Path, count: int, path: Path) -> None:
    """At random places in two groups: exons of 5 to 60 bases, and pairs of those with an intron.

    Any donor may pair with any acceptor, so more than MOST_INTRONS would pass the decoder's limit.
    """
    from cristae import read_records

    rng, size = random.Random(1), len(read_records(genome)[0].genome)
    lines = ["#cristae bonus reads 0.5", "#cristae bonus junctions 0.5"]
    for number in range(1, count + 1):
        at, spliced = rng.randrange(1, size - 500), number % 4 == 0 and number <= 4 * MOST_INTRONS
        words = [number, "junctions" if spliced else "reads", 3 if spliced else 1, "-", at]
        for label in "eie" if spliced else "e":
            at += rng.randint(5, 60) if label == "e" else rng.randint(100, 300)
            words += [label, at]
        lines.append(" ".join(map(str, words)))
    path.write_text("\n".join(lines))


def _pause(row: Any) -> str:
    return f"longest pause {1000 * row['pause'][0]:.0f} ms ({1000 * row['pause'][1]:.0f})"


def _print_launch(title: str, runs: list[Any]) -> None:
    for step, rows in zip(("the window", "genes on screen"), zip(*runs, strict=True), strict=True):
        wall, used = (median(row[key] for row in rows) for key in ("seconds", "processor"))
        print(f"{title} to {step}: {wall:.2f} s ({used:.2f} s of the processor)")
    print(
        f"  meanwhile: {runs[-1][1]['steps']} positions of the progress bar, {_pause(runs[-1][1])}"
    )


def _print_moves(rows: list[Any]) -> None:
    for row in rows:
        if "frames" in row:
            wall, used = (1000 * quantiles(row[key], n=20)[-1] for key in ("frames", "used"))
            took = f"95% of frames within {wall:.0f} ms ({used:.0f})"
        else:
            took = (
                f"at rest after {row['seconds']:.1f} s ({row['processor']:.1f} s of the processor)"
            )
        print(f"  {row['name']}: {took}, {_pause(row)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("genome", type=Path, help="a FASTA file")
    parser.add_argument("--hints", type=int, nargs="*", default=[10_000], metavar="COUNT")
    parser.add_argument("--launches", type=int, default=3, help="timed, after one that is not")
    parser.add_argument("--first", action="store_true", help="also launch with no kernel cached")
    parser.add_argument("--probe", nargs=2, help=argparse.SUPPRESS)
    asked = parser.parse_args()
    if asked.probe:
        _probed(str(asked.genome), float(asked.probe[0]), asked.probe[1])
    with TemporaryDirectory() as folder:
        home = Path(folder)
        if asked.launches:
            runs = [_measured(asked.genome, home) for _ in range(asked.launches + 1)]
            _print_launch("Launch", runs[1:])
        if asked.first:
            empty = {"NUMBA_CACHE_DIR": str(home / "kernels")}
            _print_launch("First launch", [_measured(asked.genome, home, **empty)])
        for count in asked.hints:
            write_hints(asked.genome, count, hints := home / f"{count}.hints")
            print(f"With {count:,} hints; the processor time of the window's thread is in brackets")
            _print_moves(_measured(asked.genome, home, hints)[3:])


if __name__ == "__main__":
    main()
