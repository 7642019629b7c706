"""A project of many genomes in the real window, beside `cristae annotate` on the same batch.

The window is `cristae open` in a process of its own, with a probe in it: once for the bare genomes,
and once for the project that the first has saved. Times run from the launch. It needs Linux, a
display and an idle machine: `xvfb-run -s "-screen 0 1400x900x24" python benchmarks/projects.py`.

A pause is a time for which the window's thread did not come back to its event loop. Going to a
gene ends when its genome's annotation and its alignment are painted. Memory is the largest sum of
the resident sizes of the window and its processes, so shared libraries count in each.
"""

import argparse
import json
import multiprocessing
import os
import random
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory
from typing import Any

_VISITS, _FRAMES = 20, 60
_BEAT_MS, _WEIGH_MS = 2, 250
_BETWEEN_VISITS_MS = 600
_PATIENCE = 120
"""Seconds."""
_LONGEST_PLASMID = 18_000
"""Shorter sequences are left out."""


def _megabytes() -> float:
    pages = 0
    for pid in (os.getpid(), *(each.pid for each in multiprocessing.active_children())):
        with suppress(OSError):
            pages += int(Path(f"/proc/{pid}/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") / 2**20


def _processor() -> float:
    """Seconds of this process, and of those that it has waited for."""
    return sum(os.times()[:4])


def _spread(seconds: list[float]) -> str:
    high = quantiles(seconds, n=20, method="inclusive")[-1]
    figures = (f"{1000 * each:.0f}" for each in (median(seconds), high, max(seconds)))
    return "median {} ms, 95% within {} ms, longest {} ms".format(*figures)


class Probe:
    """Prints the rows of the table."""

    def __init__(self, window: Any, began: float, saved: str) -> None:
        from PySide6.QtCore import Qt, QTimer

        from window import give_up, wait

        self.window, self.space, self._began, self._saved = window, window.workspace, began, saved
        self._wait, self._last, self._peak = wait, time.perf_counter(), 0.0
        self._pauses: list[float] = []
        for interval, act in ((_BEAT_MS, self._beat), (_WEIGH_MS, self._weigh)):
            timer = QTimer(window, interval=interval, timerType=Qt.TimerType.PreciseTimer)
            timer.timeout.connect(act)
            timer.start()
        self.space.failed.connect(lambda _, error: give_up(error))

        def run() -> None:
            sys.excepthook = lambda _, error, __: give_up(error)
            (self._annotate if saved else self._reopen)()
            _row("Peak memory", f"{self._peak:,.0f} MB")
            window.leave()

        QTimer.singleShot(0, run)

    def _beat(self) -> None:
        now = time.perf_counter()
        self._pauses.append(now - self._last)
        self._last = now

    def _weigh(self) -> None:
        self._peak = max(self._peak, _megabytes())

    def _until(self, done: Callable[[], object], step: int = 20) -> None:
        deadline = time.monotonic() + _PATIENCE
        while not done():
            if time.monotonic() > deadline:
                raise TimeoutError("the window did not get there")
            self._wait(step)

    def _is_filled(self) -> bool:
        members = self.space.genome_set.members
        return bool(members) and all(each.annotation for each in members)

    def _rest(self) -> None:
        space = self.space
        workers = *space.workers, *space.annotations.background, space.storage.autosaver
        self._wait(_BETWEEN_VISITS_MS)
        self._until(lambda: not any(each.activity for each in workers))

    def _since_launch(self) -> str:
        return f"{time.time() - self._began:.1f} s ({_processor():.1f} s of the processors)"

    def _report_pauses(self, what: str) -> None:
        held = sum(each for each in self._pauses if each > 0.1) / sum(self._pauses)
        longest = f"{1000 * max(self._pauses):.0f} ms"
        _row(f"Pauses {what}", f"longest {longest}; {held:.0%} of the time in those over 100 ms")

    def _annotate(self) -> None:
        from cristae.curation import edits

        space = self.space
        self._until(lambda: space.genes)
        _row("The first genome's genes", self._since_launch())
        self._pauses.clear()
        self._until(self._is_filled)
        _row("Every genome's genes", self._since_launch())
        self._report_pauses("meanwhile")
        self._rest()
        self._visit("Going to a gene of another genome", elsewhere=True)
        self._visit("Going to another gene", elsewhere=False)
        self._review()
        self._scroll()
        longest = max(space.genes, key=lambda gene: gene.coding_length)
        self._follow("Accepting a gene", lambda: space.perform(lambda d: edits.accept(d, longest)))
        bonuses = space.bonuses.updated({"genes": 2 * space.bonuses.groups["genes"]})
        self._follow(
            "A bonus in every genome",
            lambda: space.storage.change_all(lambda each: edits.set_bonuses(each, bonuses)),
        )
        began = time.perf_counter()
        space.storage.save(Path(self._saved))
        size = Path(self._saved).stat().st_size / 2**20
        _row("Saving", f"{time.perf_counter() - began:.2f} s, {size:.1f} MB")

    def _follow(self, what: str, edit: Callable[[], object]) -> None:
        began, used = time.perf_counter(), _processor()
        self._pauses.clear()
        edit()
        count = len(self.space.annotations.waiting)
        self._until(lambda: not self.space.annotations.waiting, 100)
        took = time.perf_counter() - began
        self._rest()
        took_text = f"{took:.1f} s ({_processor() - used:.1f} s of the processors)"
        _row(what, f"{count} others predicted again in {took_text}")
        self._report_pauses("meanwhile")

    def _reopen(self) -> None:
        from cristae_workbench.request import Request

        space, stored = self.space, []
        space.storage.replaced.connect(lambda: stored.extend(space.project.predictions.values()))
        self._until(lambda: space.genes)
        _row("Reopening to the shown genome", self._since_launch())
        self._until(self._is_filled)
        _row("Reopening to every genome's genes", self._since_launch())
        self._rest()
        kept = {id(each) for each in stored}
        others = (each for each in space.project.histories if each is not space.history)
        again = sum(id(space.project.predictions[each]) not in kept for each in others)
        _row("Predicted again", str(again))
        first, began = space.project, time.perf_counter()
        space.storage.open(Request(paths=(first.path,)))
        self._until(lambda: space.project is not first and self._is_filled())
        _row("The same in a window that is open", f"{time.perf_counter() - began:.1f} s")

    def _visit(self, what: str, *, elsewhere: bool) -> None:
        """Random protein genes, of random genomes or of the shown one."""
        space, chance, seconds = self.space, random.Random(1), []
        for _ in range(_VISITS):
            members, here = space.genome_set.members, space.record_index
            index = chance.choice([n for n in range(len(members)) if (n != here) == elsewhere])
            others = [g for g in members[index].genes if g is not space.genome_set.selected]
            gene = chance.choice([each for each in others if each.kind == "protein"])
            began = time.perf_counter()
            self._go_to(index, gene)
            seconds.append(time.perf_counter() - began)
            self._rest()
        _row(what, _spread(seconds))

    def _go_to(self, index: int, gene: Any) -> None:
        self.space.genome_set.go_to(index, gene)
        self._await_alignment(lambda copy: copy.index == index and copy.gene == gene)

    def _await_alignment(self, wanted: Callable[[Any], bool]) -> None:
        from PySide6.QtCore import QCoreApplication, QEvent

        def arrived() -> bool:
            lineup = self.space.lineups.result
            there = lineup and wanted(lineup.reviewed.family.copies[lineup.row])
            return bool(there and self.space.annotation)

        self._until(arrived, _BEAT_MS)
        QCoreApplication.sendPostedEvents(None, QEvent.Type.UpdateRequest)

    def _review(self) -> None:
        """Down the queue's doubts about genes that are there."""
        queue, seconds = self.space.review_queue, []
        for item in [each for each in queue.items if each.questions][: _VISITS + 1]:
            copies, began = [each.copy for each in item.questions], time.perf_counter()
            queue.take_up(item)
            self._await_alignment(copies.__contains__)
            seconds.append(time.perf_counter() - began)
            self._rest()
        _row("Going to the next item of To do", _spread(seconds[1:]))

    def _scroll(self) -> None:
        """The alignment of cox1, in the layout that gives it the most room: down, and along."""
        from cristae_workbench.window.widgets.alignment_painter import Zoom

        space, view = self.space, self.window.relatives.view
        index, member = next(
            e for e in enumerate(space.genome_set.members) if "cox1" in e[1].by_name
        )
        self._go_to(index, member.by_name["cox1"][0])
        self.window.menus.by_id["layout.compare"].trigger()
        self.window.show_panel("Alignment")
        self._rest()
        for zoom in Zoom:
            view.zoom(zoom)
            seconds = []
            for frame in range(_FRAMES):
                began = time.perf_counter()
                for bar in (view.verticalScrollBar(), view.horizontalScrollBar()):
                    bar.setValue(bar.maximum() * frame // _FRAMES)
                view.viewport().repaint()
                seconds.append(time.perf_counter() - began)
            rows = len(space.lineups.result.sheet.lines)
            _row(f"Scrolling {rows} rows, {zoom.name.lower()}", _spread(seconds))
        self.window.menus.by_id["layout.curate"].trigger()
        view.zoom(Zoom.LETTERS)
        self._rest()


def _row(what: str, figures: str) -> None:
    print(f"| {what} | {figures} |", flush=True)


def _probed(file: str, began: float, saved: str, jobs: int) -> None:
    from cristae_workbench.cli import main
    from cristae_workbench.cli.commands.open import without_collection

    with without_collection():
        from cristae_workbench.window import launch

    class Window(launch.MainWindow):  # type: ignore[name-defined,misc]
        def __init__(self, *parts: Any) -> None:
            super().__init__(*parts)
            self.workspace.annotations.processes = jobs
            self.probe = Probe(self, began, saved)

    launch.MainWindow = Window  # type: ignore[attr-defined,misc]
    main(["open", file])


def _launch(file: Path, home: Path, saved: Path | str, jobs: int) -> None:
    homes = {"XDG_CONFIG_HOME": str(home), "XDG_STATE_HOME": str(home)}
    probe = json.dumps([time.time(), str(saved), jobs])
    command = [sys.executable, __file__, str(file), "--probe", probe]
    if subprocess.run(command, env=os.environ | homes).returncode:
        sys.exit("the window failed")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fasta", type=Path, help="a FASTA file of many genomes")
    parser.add_argument("--genomes", type=int, default=100, metavar="N", help="the first N (100)")
    parser.add_argument("--jobs", type=int, default=2, help="processes of each program (2)")
    parser.add_argument("--probe", help=argparse.SUPPRESS)
    asked = parser.parse_args()
    if asked.probe:
        _probed(str(asked.fasta), *json.loads(asked.probe))
        return
    from batch import measure

    from cristae import read_records

    every = (record.genome for record in read_records(asked.fasta))
    genomes = [each for each in every if len(each) > _LONGEST_PLASMID][: asked.genomes]
    with TemporaryDirectory() as scratch:
        home = Path(scratch)
        measure([max(genomes, key=len)], 1, "all", home / "warm")  # Compiles the kernels.
        used = _processor()
        batch = measure(genomes, asked.jobs, "all", home / "batch")
        took = f"{batch.seconds:.1f} s ({_processor() - used:.1f} s of the processors)"
        print(f"| {len(genomes)} genomes, {asked.jobs} jobs | Takes |\n|---|---|")
        _row("`cristae annotate`", took)
        _launch(home / "batch" / "batch.fa", home, home / "set.cristae", asked.jobs)
        _launch(home / "set.cristae", home, "", asked.jobs)


if __name__ == "__main__":
    main()
