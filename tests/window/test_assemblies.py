"""Assemblers' output, and several annotators' files, in the window."""

import random
from dataclasses import replace

import pytest
from Bio.Seq import reverse_complement

from cristae.formats.writing import write
from cristae.genome import Feature, Genome, Part, Record, Span
from cristae.reports.disputes import statement
from cristae_workbench import contigs
from cristae_workbench.request import EXAMPLE, Request, load
from support.windows import answer, fill


def test_a_whole_assembly_opens_as_its_mitochondrion_with_the_reason(
    new_window, example, tmp_path, monkeypatch
):
    monkeypatch.setattr(contigs, "LONGEST_GENOME", 50_000)
    nuclear = "".join(random.Random(1).choices("ACGT", k=60_000))
    (path := tmp_path / "all.fa").write_text(f">n\n{nuclear}\n>m\n{example.sequence}\n>s\nACGTAC\n")
    window = new_window()
    window.files.open(path)
    assert [each.genome.name for each in window.workspace.project.documents] == ["m"]
    assert "m is mitochondrial: " in answer(window, "Choose others")
    fill(window, Contigs="s, m")
    assert [each.genome.name for each in window.workspace.project.documents] == ["s", "m"]


def test_mending_is_one_step_and_keeps_a_curated_gene_that_runs_into_the_overlap(
    new_window, example, plain_gene, tmp_path
):
    origin, size = plain_gene.span.start + 90, len(example)
    turned = example.rotated(origin).sequence
    genome = Genome("contig", turned + turned[:3000], code=example.code)
    gene = plain_gene.shifted(size - origin, genome)
    write([Record(genome, [gene])], tmp_path / "a.gb")
    write([Record(Genome("other", reverse_complement(turned)))], tmp_path / "b.fa")
    window = new_window()
    space = window.workspace
    window.files.open(tmp_path / "a.gb", tmp_path / "b.fa")
    window.menus.by_id["genome.mend"].trigger()
    mended = space.document
    (kept,) = (each.gene for each in mended.features if each.gene)
    assert len(mended.genome) == size and kept.cds(mended.genome) == plain_gene.cds(example)
    assert [g.span.start for g in space.genes if g.name == "cox1"] == [0]
    space.undo()
    assert space.document.genome.sequence == genome.sequence
    window.menus.by_id["set.mend"].trigger()
    fill(window, **{"First gene": "cob"})
    assert len({each.genome.sequence for each in space.project.documents}) == 1
    space.undo()
    assert len(space.project.documents[0].genome) == len(genome)


@pytest.fixture
def annotators(example, plain_gene, tmp_path):
    """The truth; one with a gene cut short and a further tRNA; and one that lacks that gene."""
    truth = [g for g in load(Request(example=True))[0].reference if not g.name.startswith("orf")]
    others = [gene for gene in truth if gene != plain_gene]
    span, cut = plain_gene.span, 30 * plain_gene.strand
    short = Span(span.start - min(cut, 0), span.end - max(cut, 0))
    trna = Feature("tRNA", (Part(Span(5, 75)),), (("gene", "trnW"),))
    records = {
        "right.gb": Record(example, truth),
        "short.gff3": Record(example, [*others, replace(plain_gene, exons=(short,))], "", [trna]),
        "lacking.gb": Record(replace(example, name=f"{example.name}_mtDNA_contig"), others),
    }
    return [write(record, tmp_path / name)[0] for name, record in records.items()]


@pytest.mark.parametrize("with_fasta", [False, True])
def test_annotations_of_one_genome_open_as_tracks_with_their_differences(
    new_window, annotators, plain_gene, tmp_path, with_fasta
):
    (bare := tmp_path / "bare.fa").write_bytes(EXAMPLE.read_bytes())
    window = new_window()
    space = window.workspace
    window.files.take_dropped([*annotators, *[bare] * with_fasta])
    answer(window, "OK")
    (document,) = space.project.documents
    assert not any(each.gene for each in document.features)
    assert {"right", "short", "lacking"} <= {track.title for track in window.browser.imported}

    def said():
        places = space.disputes.now().places
        own = (each for place in places for each in place.testimonies if not each.hints)
        return {(e.source, statement(e, space.document.genome)): e for e in own}

    name, found = plain_gene.name, said()
    assert set(found) == {
        ("short", f"{name} ends 30 bases earlier"),
        ("short", "trnW is a tRNA, of 70 bases"),
        ("lacking", f"{name} is not in this annotation"),
    }
    assert "right" in found["short", f"{name} ends 30 bases earlier"].opponents
    rows = [statement(each.testimony, document.genome) for each in space.disputes.rows]
    space.disputes.choose(rows.index("trnW is a tRNA, of 70 bases"))
    space.disputes.take_side()
    assert [f.span for f in space.document.features if f.kind == "tRNA"] == [Span(5, 75)]


def test_isolates_with_one_sequence_stay_apart(new_window, example, plain_gene, tmp_path):
    for name in ("s1", "s2"):
        write(Record(replace(example, name=name), [plain_gene]), tmp_path / f"{name}.gb")
    window = new_window()
    window.files.open(tmp_path / "s1.gb", tmp_path / "s2.gb")
    assert len(window.workspace.project.documents) == 2
