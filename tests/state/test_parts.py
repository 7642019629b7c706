"""The parts of the state, each built from what it needs and with no workspace."""

import queue
import subprocess
import sys

import pytest

from cristae.errors import InputError
from cristae.genome import Gene, Span, Strand
from cristae_workbench.request import Request
from cristae_workbench.state.derived import Derived
from cristae_workbench.state.editing.inspection import Inspection
from cristae_workbench.state.editing.marking import Marking
from cristae_workbench.state.editing.selection import GenePart, Kind, Selection
from cristae_workbench.state.files.storage import Storage
from cristae_workbench.state.jobs import Workers
from cristae_workbench.state.journal import Journal
from cristae_workbench.state.predicting.certainty import Certainty
from cristae_workbench.state.predicting.predictor import Predictor
from cristae_workbench.state.shown import Shown

SPLICED = Gene("cox1", Strand.FORWARD, (Span(0, 30), Span(60, 90), Span(120, 150)))


class Doubled(Derived):
    def __init__(self, workers):
        super().__init__(workers.add(), "Doubling", self.double)
        self.number, self.derived, self.told = None, [], []
        self.changed.connect(lambda: self.told.append(self.result))

    def inputs(self):
        return self.number

    def double(self, inputs, progress):
        self.derived.append(inputs)
        return 2 * inputs


@pytest.fixture
def held():
    """Workers with threads, and a function that delivers what they have finished."""
    mail = queue.SimpleQueue()
    workers = Workers(mail.put)

    def deliver():
        assert all(worker.join(20) for worker in workers)
        while not mail.empty():
            mail.get()()

    return workers, deliver


def test_a_result_is_derived_once_for_the_same_inputs(held):
    doubled, deliver = Doubled(held[0]), held[1]
    doubled.catch_up()
    assert not doubled.current
    doubled.number = 0
    doubled.catch_up()
    doubled.catch_up()
    deliver()
    doubled.catch_up()
    deliver()
    assert (doubled.derived, doubled.told, doubled.current) == ([0], [0], True)
    doubled.number = 4
    assert (doubled.result, doubled.current) == (0, False)


def test_a_result_that_was_overtaken_or_forgotten_never_arrives(held):
    doubled, deliver = Doubled(held[0]), held[1]
    doubled.number = 1
    doubled.catch_up()
    doubled.number = 2
    assert doubled.now() == 4
    deliver()
    doubled.number = 3
    doubled.catch_up()
    doubled.forget()
    deliver()
    assert (doubled.told, doubled.result, doubled.current) == ([4], None, False)


def test_cancelled_work_is_asked_for_again(held):
    workers, deliver = held
    doubled = Doubled(workers)
    doubled.number = 5
    doubled.catch_up()
    next(iter(workers)).cancel()
    doubled.catch_up()
    deliver()
    assert doubled.told == [10]


def test_the_foremost_worker_is_the_one_reported(held):
    workers, deliver = held
    workers.add().submit("Decoding", lambda _: None, lambda _: None)
    workers.add(foremost=True).submit("Opening", lambda _: None, lambda _: None)
    assert workers.activity.title == "Opening"
    deliver()
    assert workers.activity is None


def test_bad_input_can_be_refused_but_a_fault_is_always_a_failure():
    workers, refusals, failures = Workers(), [], []
    workers.failed.connect(lambda title, error: failures.append((title, type(error))))

    def bad(_):
        raise InputError("no such motif")

    worker = workers.add()
    worker.submit("Refusable", bad, pytest.fail, refusals.append)
    worker.submit("Plain", bad, pytest.fail)
    worker.submit("Faulty", lambda _: 1 / 0, pytest.fail, refusals.append)
    assert refusals == ["no such motif"]
    assert failures == [("Plain", InputError), ("Faulty", ZeroDivisionError)]


def test_the_selection_and_the_inspected_intron_follow_each_other():
    shown = Shown()
    selection = Selection(shown)
    inspection = Inspection(shown, selection)
    selection.choose(SPLICED)
    assert (inspection.gene, inspection.intron, selection.part) == (SPLICED, 0, None)
    inspection.step(1)
    assert selection.part == GenePart(Kind.INTRON, 1)
    selection.choose_part(GenePart(Kind.RIGHT, 0))
    assert (inspection.intron, selection.part) == (0, GenePart(Kind.RIGHT, 0))


def test_selecting_a_gene_ends_the_mark():
    shown = Shown()
    selection = Selection(shown)
    marking = Marking(shown, selection)
    marking.mark_span(Span(3, 9), None)
    assert marking.stretch.span == Span(3, 9)
    selection.choose(SPLICED)
    assert marking.stretch is None


def test_a_genome_is_opened_tuned_and_weighed_without_a_workspace(tmp_path):
    shown, workers = Shown(), Workers()
    predictor = Predictor(shown, workers, Selection(shown))
    journal, certainty = Journal(shown, predictor), Certainty(shown, workers)
    storage = Storage(shown, workers, predictor, tmp_path)
    storage.open(Request(example=True))
    genes = shown.genes
    shown.settled.emit()
    assert genes and certainty.current
    journal.tune(shown.bonuses.updated(dict.fromkeys(shown.bonuses.groups, -20)))
    assert shown.genes != genes and shown.ghost == genes and not certainty.current
    journal.undo()
    assert shown.genes == genes
    storage.close(discard=True)


def test_the_state_loads_neither_qt_nor_numba():
    program = (
        "import sys; from cristae_workbench.state.workspace import Workspace; Workspace();"
        "print(sorted({'numba', 'PySide6'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "[]"
