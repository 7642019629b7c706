"""A skipped base, a trans-splice and RNA editing, judged by Biopython's reading of the export."""

import io
import random
from dataclasses import replace

import pytest
from Bio import SeqIO
from Bio.Seq import Seq

from cristae import format_records, read_records
from cristae.curation import Document, Status, edits
from cristae.curation.checks import problems
from cristae.curation.checks.problem import Reason
from cristae.curation.project_file import Contents, pack_project, unpack_project
from cristae.errors import EditError
from cristae.genome import Record, Span
from cristae.genome.runs import Gap
from cristae.genome.translation import translate
from support.recoded import ATP9, NAD1, NAD3, PROTEINS, SLIPPED, recoded_record


@pytest.fixture
def document():
    return Document.of(recoded_record())


def spelt(document, name):
    """The protein of a CDS, from its exported location and the exported edit sites alone."""
    record = SeqIO.read(io.StringIO(format_records([document.record()], "gb")), "genbank")
    (cds,) = (f for f in record.features if f.type == "CDS" and f.qualifiers["gene"] == [name])
    sites = {
        int(each.location.start): each.qualifiers["note"][0].split()[2].replace("U", "T")
        for each in record.features
        if each.type == "misc_feature"
    }
    places = [at for part in cds.location.parts for at in part]
    dna = "".join(
        sites.get(at, base) for at, base in zip(places, cds.extract(record.seq), strict=True)
    )
    return str(Seq(dna[: len(dna) // 3 * 3]).translate()), cds.qualifiers.get("translation", [""])[
        0
    ]


def flaws(document, id):
    return [each for each in problems(document) if each.subject == id]


@pytest.mark.parametrize(
    ("id", "gaps"),
    [
        (NAD3, [Gap.SKIP]),
        (NAD1, [Gap.TRANS, Gap.INTRON, Gap.TRANS]),
        (ATP9, []),
        (SLIPPED, [Gap.REREAD]),
    ],
)
@pytest.mark.parametrize("origin", [0, 125, 1015, 1060, 1100, 2030])
@pytest.mark.parametrize("flipped", [False, True])
def test_each_is_translated_and_is_sound_however_the_circle_lies(
    document, id, gaps, origin, flipped
):
    assert list(document.find(id).gaps) == gaps
    moved = edits.move_origin(document, origin).document
    moved = edits.reverse_complement(moved).document if flipped else moved
    cds = moved.find(id)
    assert list(cds.gaps) == gaps
    assert (
        translate(cds, moved.genome) == PROTEINS[cds.name] + "*" == spelt(moved, cds.get("gene"))[0]
    )
    assert flaws(moved, id) == []


def test_they_are_exported_and_saved_untouched(document):
    assert document.record() == recoded_record()
    assert unpack_project(pack_project(Contents((document,))), "p").documents == (document,)
    assert [gene.name for gene in recoded_record().genes] == ["nad3", "atp9"]


@pytest.mark.parametrize("format", ["gb", "embl", "gff3"])
def test_they_read_back_from_each_format(document, format, tmp_path):
    (tmp_path / "back").write_text(format_records([document.record()], format))
    back = Document.of(read_records(tmp_path / "back")[0])
    found = {f.name: translate(f, document.genome) for f in back.features if f.codes}
    assert found == {name: f"{protein}*" for name, protein in PROTEINS.items()}


def test_an_edge_of_a_trans_spliced_gene_moves_with_its_gene_feature_and_its_protein(document):
    # From the left, the third exon is the gene's first; its 3' end loses two codons.
    change = edits.move_edge(document, NAD1, 2, 2024, left=False)
    assert change.name == "Move the 3' end of exon 1 of nad1"
    ours, stated = spelt(change.document, "nad1")
    assert ours == f"{stated}*" == PROTEINS["nad1"][:8] + PROTEINS["nad1"][10:] + "*"
    gene = next(each for each in change.document.find(NAD1).companions if each.kind == "gene")
    assert gene.location(document.genome).startswith("join(2001..2024,complement(1001..1120)")
    assert flaws(change.document, NAD1) == []


def test_a_broken_trans_spliced_gene_is_reported_in_the_right_piece_and_mended(document):
    broken = edits.move_edge(document, NAD1, 0, 1002, left=True).document
    assert Reason.BROKEN_FRAME in {each.reason for each in flaws(broken, NAD1)}
    short = edits.move_edge(document, NAD1, 3, 2527, left=False).document
    (problem,) = flaws(short, NAD1)
    assert (problem.reason, problem.span) == (Reason.NO_STOP, Span(2524, 2527))
    assert spelt(problem.fix.edit(short).document, "nad1")[1] == PROTEINS["nad1"]
    slid = edits.move_intron(document, NAD1, 0, 1033).document
    assert any("nad1 intron 2 fits the rule" in each.message for each in flaws(slid, NAD1))


def test_a_trans_spliced_gene_takes_another_start_and_typed_coordinates(document):
    later = edits.choose_start(document, NAD1, 2009).document
    assert spelt(later, "nad1")[1] == PROTEINS["nad1"][3:]
    place = document.find(NAD1).location(document.genome)
    assert edits.set_coordinates(document, NAD1, place).document == document
    assert spelt(edits.set_coordinates(later, NAD1, place).document, "nad1")[1] == PROTEINS["nad1"]


def test_a_gene_becomes_trans_spliced_by_its_coordinates_and_plain_again(document):
    apart = edits.set_coordinates(document, ATP9, "join(501..530,complement(1091..1120))").document
    assert all(each.has("trans_splicing") for each in apart.find(ATP9).members[:2])
    assert apart.find(ATP9).location(apart.genome) == "join(501..530,complement(1091..1120))"
    plain = edits.remove_exon(apart, ATP9, 1).document.find(ATP9)
    assert plain.gene.exons == (Span(500, 530),)
    assert not any(each.has("trans_splicing") for each in plain.members)


def test_a_trans_spliced_gene_splits_and_merges(document):
    change = edits.split(document, NAD1, 1105)
    first, second = change.document.find(NAD1), change.document.find(change.subject)
    genome = document.genome
    assert first.bases(genome) + second.bases(genome) == document.find(NAD1).bases(genome)
    assert first.has("trans_splicing") and second.has("trans_splicing")
    whole = edits.merge(change.document, NAD1, change.subject).document
    assert spelt(whole, "nad1") == (PROTEINS["nad1"] + "*", PROTEINS["nad1"])


def test_a_skipped_base_is_no_intron_and_can_be_moved_removed_and_made(document):
    moved = edits.move_intron(document, NAD3, 0, 133).document
    assert [each.kind for each in moved.find(NAD3).members] == ["gene", "CDS"]
    ours, stated = spelt(moved, "ND3")
    assert ours == f"{stated}*"
    read = edits.remove_intron(document, NAD3, 0).document
    assert Reason.BROKEN_FRAME in {each.reason for each in flaws(read, NAD3)}
    again = edits.add_intron(read, NAD3, Span(130, 131)).document
    assert (spelt(again, "ND3")[1], flaws(again, NAD3)) == (PROTEINS["nad3"], [])


def test_an_edited_gene_keeps_its_protein_through_an_edit(document):
    shorter = edits.add_intron(document, ATP9, Span(521, 527)).document
    assert spelt(shorter, "atp9")[1] == PROTEINS["atp9"][:7] + PROTEINS["atp9"][9:]


def test_an_edit_of_a_base_is_taken_back_and_made(document):
    plain = edits.toggle_edited_base(document, ATP9, 501).document
    assert [each.reason for each in flaws(plain, ATP9)] == [Reason.NO_START]
    again = edits.toggle_edited_base(plain, ATP9, 501).document
    assert spelt(again, "atp9") == (PROTEINS["atp9"] + "*", PROTEINS["atp9"])
    with pytest.raises(EditError, match="has A here"):
        edits.toggle_edited_base(document, ATP9, 500)
    with pytest.raises(EditError, match="in no coding exon"):
        edits.toggle_edited_base(document, NAD1, 1050)


def test_any_base_of_any_piece_is_edited_on_its_own_strand(document):
    cds, genome = document.find(NAD1), document.genome
    places = [
        at for part in cds.parts for at in range(part.span.start, part.span.end)[:: part.strand]
    ]
    editable = [at for at, base in zip(places, cds.bases(genome), strict=True) if base in "CT"]
    for position in random.Random(1).sample(editable[1:-1], 12):
        document = edits.toggle_edited_base(document, NAD1, position).document
    ours, stated = spelt(document, "nad1")
    assert ours == f"{stated}*" != PROTEINS["nad1"] + "*"


def test_a_protein_that_the_listed_edits_do_not_give_is_reported_and_not_replaced(document):
    cds = document.find(ATP9).with_qualifier("translation", "M" + "W" * 18)
    wrong = replace(document, features=tuple(cds if f.id == ATP9 else f for f in document.features))
    assert [(each.reason, each.fix) for each in flaws(wrong, ATP9)] == [(Reason.TRANSLATION, None)]


def test_a_curated_feature_cannot_be_marked_as_predicted(document):
    with pytest.raises(EditError, match="is curated"):
        edits.set_status(document, NAD3, Status.PREDICTED)


def test_each_half_of_an_edited_gene_keeps_its_own_edits(document):
    change = edits.split(document, ATP9, 509)
    halves = change.document.find(ATP9), change.document.find(change.subject)
    assert [each.get("translation") for each in halves] == ["MLL", "LLF" + "G" * 13]
    assert sum(each.kind == "misc_feature" for each in change.document.record().features) == 3


def test_another_code_translates_an_edited_gene_afresh_unless_its_protein_is_its_own(document):
    assert edits.set_code(document, 3).document.find(ATP9).get("translation").startswith("MTTTTF")
    cds = document.find(ATP9).with_qualifier("translation", "MWW")
    own = replace(document, features=tuple(cds if f.id == ATP9 else f for f in document.features))
    assert edits.set_code(own, 3).document.find(ATP9).get("translation") == "MWW"


@pytest.mark.parametrize("format", ["gb", "gff3"])
def test_a_bare_genes_skipped_base_is_written_as_no_intron(document, format):
    text = format_records([Record(document.genome, [document.find(NAD3).gene])], format)
    assert "CDS" in text and "intron" not in text


def test_a_records_own_words_for_a_short_stop_are_not_doubled(document):
    note = "TAA stop codon is completed by polyadenylation"
    said = edits.set_qualifier(edits.set_code(document, 2).document, NAD3, "note", [note]).document
    cds = edits.move_edge(said, NAD3, 1, 159, left=False).document.find(NAD3)
    assert cds.get("transl_except") == "(pos:159,aa:TERM)"
    assert [text for key, text in cds.qualifiers if key == "note"] == [note]


def test_a_gene_that_runs_past_a_stop_made_by_editing_is_cut_there(document):
    longer = edits.move_edge(document, ATP9, 0, 563, left=False).document
    (stop,) = (each for each in flaws(longer, ATP9) if each.reason is Reason.INNER_STOP)
    assert stop.fix.edit(longer).document.find(ATP9).parts == document.find(ATP9).parts
