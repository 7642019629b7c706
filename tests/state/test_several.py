"""Several features are selected at once, and a command acts on them all."""

import io

import pytest
from Bio import SeqIO
from Bio.Seq import Seq

from cristae.curation import Status, edits
from cristae.errors import EditError
from cristae.genome import Span
from cristae_workbench.request import Request
from cristae_workbench.state.workspace import Workspace
from support.small_genome import with_trnas


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    space = Workspace()
    space.storage.open(Request(paths=(with_trnas(tmp_path_factory.mktemp("several")),)))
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


def named(space, *names):
    subjects = {each.subject.name: each.subject for each in space.entry_list.entries}
    return [subjects[name] for name in names]


def statuses(space):
    return {each.name: each.status.value for each in space.document.features}


def test_a_verdict_on_several_is_one_step_and_they_stay_selected_through_undo(space):
    names = ["atp8", "trnK(ttt)", "cox2"]
    space.selection.choose_several(named(space, *names))
    space.editor.set_status(Status.ACCEPTED)
    assert statuses(space) == dict.fromkeys(names, "accepted")
    space.editor.set_status(Status.DOUBTFUL)
    assert statuses(space) == dict.fromkeys(names, "doubtful")
    assert space.history.done == ("Accept 3 features", "Mark 3 features as doubtful")
    space.undo()
    space.undo()
    assert statuses(space) == {}
    assert [each.name for each in space.selection.several] == names


def test_accepting_several_never_undoes_a_correction(space):
    atp6, cox2 = named(space, "atp6", "cox2")
    space.selection.choose(atp6)
    space.editor.change(lambda d, id: edits.move_edge(d, id, 0, atp6.span.start + 3, left=True))
    corrected = space.document
    space.selection.choose_several([cox2, atp6])
    assert not space.editor.set_status(Status.ACCEPTED)
    assert space.document is corrected


def test_a_mix_is_rejected_and_deleted_in_one_step(space):
    space.selection.choose(*named(space, "atp8"))
    space.editor.set_status(Status.ACCEPTED)
    space.selection.choose_several(named(space, "atp8", "atp9", "trnK(ttt)"))
    space.editor.reject_or_delete()
    space.settled.emit()
    left = {each.subject.name for each in space.entry_list.entries}
    assert statuses(space) == {} and not left & {"atp9", "trnK(ttt)"}
    assert space.history.done[1:] == ("Reject 2 features and delete atp8",)


def test_rejecting_a_second_time_says_why_nothing_happens(space):
    rna, said = trnas(space)[0], []
    space.refused.connect(said.append)
    for _ in range(2):
        space.selection.choose(rna)
        space.editor.reject_or_delete()
    assert len(space.history.done) == len(said) == 1 and "rejected already" in said[0]


def test_several_merge_under_the_name_of_the_first(space):
    chosen = named(space, "atp6", "rps3", "atp8")
    space.selection.choose_several(chosen)
    space.editor.merge_selection()
    (merged,) = space.document.features
    assert (merged.name, list(merged.gene.exons)) == ("atp6", sorted(g.span for g in chosen))
    assert space.history.done == ("Merge 3 features",)
    assert space.selection.subjects == (merged,)


def test_several_are_copied_as_fasta(space):
    atp9, rna = chosen = named(space, "atp9", "trnK(ttt)")
    space.selection.choose_several(chosen)
    dna = Seq(space.study.genome.sequence)
    cds = dna[atp9.span.start : atp9.span.end].reverse_complement()

    def entries(excerpt):
        return {each.id: each.seq for each in SeqIO.parse(io.StringIO(excerpt.letters), "fasta")}

    assert entries(space.marking.dna()) == {
        "atp9": cds,
        "trnK(ttt)": dna[rna.span.start : rna.span.end],
    }
    assert entries(space.marking.protein()) == {"atp9": cds.translate(4, cds=True)}


def test_a_range_over_the_origin_selects_what_lies_wholly_in_it(space):
    rna, atp6 = named(space, "trnD(gtc)", "atp6")
    space.entry_list.select_within(
        Span(rna.span.start, len(space.study.genome) + atp6.span.end - 1)
    )
    assert {each.name for each in space.selection.several} == {"trnD(gtc)", "atp8"}


def test_the_proposals_of_one_kind_are_accepted_or_rejected_together(space):
    accepted = edits.accept_proposals(space.document, trnas(space)[:2])
    assert accepted.name == "Accept 2 tRNAs"
    rejected = edits.reject_proposals(accepted.document, trnas(space))
    assert (rejected.name, len(rejected.document.features)) == ("Reject trnD(gtc)", 2)
    with pytest.raises(EditError, match="every predicted tRNA is curated or rejected"):
        edits.accept_proposals(rejected.document, trnas(space))


def test_a_gene_that_awaits_its_verdict_is_no_problem_but_a_rejected_cox1_is(space):
    space.selection.choose(*named(space, "atp8"))
    space.editor.set_status(Status.ACCEPTED)
    assert space.findings.now().problems == ()
    space.selection.choose(*named(space, "cox1"))
    space.editor.reject_or_delete()
    assert [each.message for each in space.findings.now().problems] == ["there is no cox1"]
