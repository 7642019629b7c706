from dataclasses import replace
from xml.etree import ElementTree

import pytest
import typer

from cristae import InputError, Record, Span, read_hints, read_records
from cristae.formats.records import read_annotated
from cristae.formats.writing import write
from cristae.genome.clade import general_clade
from cristae_workbench.cli.commands.compare import compare
from cristae_workbench.request import Request, load


def run(*arguments):
    app = typer.Typer()
    app.command()(compare)
    app([*map(str, arguments), "--model", "fungi"], standalone_mode=False)


@pytest.fixture
def known(tmp_path):
    """The example's shortest conserved gene as a.gb, and its reverse complement bare as b.fa."""
    subject = load(Request(example=True))[0]
    genes = (gene for gene in subject.reference if gene.name in general_clade())
    gene = min((each for each in genes if each.coding_length > 600), key=lambda g: len(g.span))
    text = subject.genome.fetch(Span(gene.span.start - 99, gene.span.end + 99))
    genome = replace(subject.genome, name="a<&", sequence=text, code=subject.genome.code or 4)
    record = Record(genome, (gene.shifted(99 - gene.span.start, genome),))
    write([record], tmp_path / "a.gb")
    (tmp_path / "b.fa").write_text(f">b\n{genome.reverse_complement().sequence}\n")
    return record


@pytest.mark.parametrize("order", [("a.gb", "b.fa"), ("b.fa", "a.gb")])
def test_genes_go_to_the_bare_genome_as_gff3_and_hints(known, tmp_path, order):
    run(*(tmp_path / name for name in order), "-o", tmp_path / "out")
    (found,) = read_annotated(tmp_path / "out/b.projected.gff3", tmp_path / "b.fa")
    assert found.genes == (known.genes[0].mirrored(known.genome),)
    hints = read_hints(tmp_path / "out/b.projected.hints", [found.genome]).hints["b"]
    assert hints[0].span == found.genes[0].span
    assert not (tmp_path / "out/a.projected.gff3").exists()
    for name in ("dotplot.svg", "identity.svg"):
        assert known.genes[0].name in list(
            ElementTree.parse(tmp_path / "out" / name).getroot().itertext()
        )


def test_two_bare_genomes_both_get_predicted_genes(known, tmp_path):
    (tmp_path / "c.fa").write_text(f">c\n{known.genome.sequence}\n")
    run(tmp_path / "b.fa", tmp_path / "c.fa", "-o", tmp_path)
    ones, others = (
        read_annotated(tmp_path / f"{n}.predicted.gff3", tmp_path / f"{n}.fa") for n in "bc"
    )
    genome = read_records(tmp_path / "b.fa")[0].genome
    assert others[0].genes
    assert {g.mirrored(genome).exons for g in ones[0].genes} == {g.exons for g in others[0].genes}


def test_one_file_alone_gives_only_plots(known, tmp_path):
    run(tmp_path / "a.gb", "-o", tmp_path / "out")
    assert {path.name for path in (tmp_path / "out").iterdir()} == {"dotplot.svg", "identity.svg"}


def test_a_bad_file_is_named_and_nothing_is_written(known, tmp_path):
    (tmp_path / "bad.fa").write_text("no genome\n")
    with pytest.raises(InputError, match=r"bad\.fa"):
        run(tmp_path / "a.gb", tmp_path / "bad.fa", "-o", tmp_path / "out")
    assert not (tmp_path / "out").exists()
