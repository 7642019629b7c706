"""Several features are selected at once, and a command acts on them all."""

import pytest

from cristae_workbench.request import EXAMPLE, Request
from cristae_workbench.state.workspace import Workspace
from support.rnas import spacer, trna


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    """The example, and then three tRNAs."""
    dna = "".join(EXAMPLE.read_text().splitlines()[1:])
    dna += "".join(spacer(n) + trna(each) for n, each in enumerate(("TTT", "GAA", "GTC")))
    path = tmp_path_factory.mktemp("several") / "genome.fa"
    path.write_text(f">genome\n{dna}{spacer(3)}\n")
    space = Workspace()
    space.storage.open(Request(paths=(path,)))
    return space


@pytest.fixture
def space(opened):
    yield opened
    while opened.project.to_undo:
        opened.undo()
    opened.settled.emit()
    opened.selection.choose(None)


def trnas(space):
    return [each for each in space.proposals if each.kind == "tRNA"]


def test_toggling_adds_to_the_selection_and_takes_out_again(space):
    selection, gene, rna, heard = space.selection, space.genes[0], trnas(space)[0], []
    space.selection_changed.connect(lambda: heard.append(selection.several))
    selection.toggle(gene)
    assert selection.gene == gene
    selection.toggle(rna.shape)
    assert selection.feature == rna
    selection.toggle(rna)
    assert (selection.gene, selection.feature) == (gene, None)
    selection.toggle(gene)
    assert selection.subject is None
    assert heard == [(), (gene, rna), (), ()]


def test_choosing_one_ends_a_selection_of_several(space):
    space.selection.choose_several(space.genes[:2])
    space.selection.choose(space.genes[0])
    assert space.selection.several == ()
