"""From a user's files to genes."""

import random
from functools import cache

import numpy as np
import pytest

from cristae import Annotator, Genome, Hint, InputError, load_model
from cristae.decoding import CONSERVATION
from cristae.evaluation.simulation import simulate
from cristae.genome.bases import UNKNOWN_BASE, encode, reverse_complement
from cristae.phylogeny import Relatives, Substitution, load_relatives
from cristae.phylogeny.anchoring import laid_over
from cristae.phylogeny.columns import columns_of
from cristae.phylogeny.scoring import compare


def random_dna(seed, size):
    return "".join(random.Random(seed).choices("ACGT", [4, 1, 1, 4], k=size))


def mutated(seed, dna, chances):
    rng = random.Random(seed)
    return "".join(
        rng.choice("AACGTT") if rng.random() < p else b for b, p in zip(dna, chances, strict=True)
    )


@cache
def family():
    """A genome, and three relatives in which third positions change most and second ones least."""
    record = simulate(
        load_model("yeast"), seed=1, families=("cob", "cox2", "cox3"), orfs=0, introns=1
    ).record
    genome = record.genome
    chances = np.full(len(genome), 0.2)
    for gene in record.genes:
        bases = np.array([at for exon in gene.exons for at in range(exon.start, exon.end)])
        chances[bases[:: gene.strand] % len(genome)] = np.resize([0.06, 0.02, 0.35], len(bases))
    return record, tuple(Genome(f"r{n}", mutated(n, genome.sequence, chances)) for n in range(3))


def test_a_rearranged_relative_with_gaps_is_laid_over_the_genome():
    dna = random_dna(1, 6000)
    copy = mutated(2, dna, [0.2] * len(dna))
    moved = copy[:1000] + copy[1007:2000] + reverse_complement(copy[2000:3500]) + random_dna(3, 700)
    moved += copy[4500:5200] + "ACGTA" + copy[5200:]
    row = laid_over(Genome("own", dna), Genome("other", moved).rotated(555))
    assert (row == encode(copy))[np.r_[:3500, 4500:6000]].mean() > 0.98
    assert (row[3550:4450] == UNKNOWN_BASE).all()
    assert (row[990:1015] == UNKNOWN_BASE).sum() == 7


@pytest.mark.parametrize("substitution", Substitution)
def test_the_true_frame_has_the_best_odds_on_both_strands(substitution):
    record, others = family()
    genome = record.genome
    found = compare(genome, columns_of(genome, Relatives(others)), record.genes, substitution)
    rates = [found.rates[name].rate for name in ("second", "first", "intergenic", "third")]
    assert rates == sorted(rates)
    assert len({gene.strand for gene in record.genes}) == 2
    for gene in record.genes:
        bases = np.array([at for exon in gene.exons for at in range(exon.start, exon.end)])
        bases, odds = bases[:: gene.strand] % len(genome), found.odds.coding[int(gene.strand < 0)]
        sums = [odds[(np.arange(len(bases)) + shift) % 3, bases].sum() for shift in range(3)]
        assert sums[0] > 0 > max(sums[1:])


def test_an_analysis_gains_a_group_and_a_track_and_is_reused():
    record, others = family()
    genome, annotator, relatives = record.genome, Annotator("yeast"), Relatives(others)
    plain = annotator.analyse(genome)
    first = annotator.analyse(genome, relatives=relatives, earlier=plain)
    assert plain.conservation is None
    assert first.lattice.groups == (*plain.lattice.groups, CONSERVATION)
    shares = np.mean([encode(each.sequence) == encode(genome.sequence) for each in others], axis=0)
    assert np.isclose(first.conservation, shares).mean() > 0.95
    assert first.lattice.decode().conservation > 0
    assert annotator.analyse(genome, relatives=relatives, earlier=first).lattice is first.lattice
    assert annotator.analyse(genome, earlier=first).lattice is plain.lattice
    hints = [Hint.of_gene(record.genes[0], "mine")]
    again = annotator.analyse(genome, hints=hints, relatives=relatives, earlier=first)
    fresh = annotator.analyse(genome, hints=hints, relatives=relatives)
    assert again.comparison.columns is first.comparison.columns
    bonuses = fresh.lattice.defaults.updated({CONSERVATION: 10})
    assert again.lattice.decode(bonuses).score == fresh.lattice.decode(bonuses).score

    strangers = Relatives((genome, Genome("far", "ACGGC" * 80)))
    lonely = annotator.analyse(genome, relatives=strangers, earlier=first)
    assert lonely.lattice is plain.lattice
    assert "the relative far is left out: under 100 bases align" in lonely.warnings


@pytest.mark.parametrize(
    "layout",
    [
        ">x\n{}\n>y\n{}\n",
        "CLUSTAL W (1.83)\n\n\nx    {}\ny    {}\n",
        "# STOCKHOLM 1.0\nx {}\ny {}\n//\n",
        " 2 202\nx {}\ny {}\n",
    ],
)
def test_an_alignment_may_hold_a_reversed_stretch_over_the_origin(tmp_path, layout):
    genome = Genome("own", random_dna(4, 500))
    own = reverse_complement(genome.sequence[400:] + genome.sequence[:100])
    (tmp_path / "a").write_text(
        layout.format(own[:50] + "--" + own[50:], "-" + own[1:50].lower() + "GG" + own[50:])
    )
    (tmp_path / "t").write_text("(unused:1,y:0.1,x:0.2);")
    columns = columns_of(genome, load_relatives(alignment=tmp_path / "a", tree=tmp_path / "t"))
    expected = encode(genome.sequence[:99] + "N" * 301 + genome.sequence[400:])
    assert columns.own == 2
    assert columns.rows[1].tolist() == expected.tolist()


def test_a_relative_with_the_genomes_name_is_not_dropped_in_silence():
    columns = columns_of(Genome("chrM", "ACGT"), Relatives((Genome("chrM", "ACGA"),)))
    assert "the relative chrM is left out: it has the genome's own name" in columns.warnings


def test_files_of_genomes_load_as_equal_values(tmp_path):
    (tmp_path / "a.fa").write_text(">a\nACGT\n>b\nAACC\n")
    (tmp_path / "b.fa").write_text(">a\nTTTT\n")
    assert load_relatives() is None
    assert load_relatives([tmp_path / "a.fa"]) == load_relatives([tmp_path / "a.fa"] * 2)
    with pytest.raises(InputError, match=r"b\.fa: another relative is already named a"):
        load_relatives([tmp_path / "a.fa", tmp_path / "b.fa"])


GOOD = ">x\nACGT\n>y\nAC-T\n"


@pytest.mark.parametrize(
    ("alignment", "tree", "message"),
    [
        ("hello", None, "rows: this is not an alignment"),
        ("CLUSTAL W\n\n", None, "rows: this is not an alignment"),
        ("0 6\nx ACGT\n", None, "rows: this is not an alignment"),
        (">x\nACGT\n>y\nACT\n", None, "rows: this is not aligned: y has 3"),
        (">x\nACGT\n>y\nACET\n", None, "rows: y has 'E' in column 3"),
        (">x\nACGT\n>x\nACGT\n", None, "rows: more than one of the relatives is named x"),
        (">x\nACGT\n", None, "rows: the alignment has one row"),
        ("3 4\nx ACGT\n", None, "rows: this phylip-relaxed alignment is malformed"),
        (">x\nGGGG\n>y\nGGGC\n", None, "rows: no row of the alignment is the sequence of own"),
        (">own\nGGGG\n>y\nACGT\n", None, "rows: the row own differs"),
        (GOOD, "(x:1,y:1", "tree: this is not a Newick tree"),
        (GOOD, "x and y", "tree: this is not a Newick tree"),
        (GOOD, "(x,y);", "tree: the branch to x has no length"),
        (GOOD, "(x:1,z:1);", "tree: the tree has no leaf named y"),
        (GOOD, "(x:1,y:1,x:1);", "tree: the tree has x more than once"),
        (None, "(x:1,y:1);", "tree: a tree needs related genomes"),
    ],
)
def test_bad_input_names_the_file_and_the_cause(tmp_path, alignment, tree, message):
    paths = {}
    for option, name, text in (("alignment", "rows", alignment), ("tree", "tree", tree)):
        if text:
            paths[option] = tmp_path / name
            paths[option].write_text(text)
    with pytest.raises(InputError, match=message):
        columns_of(Genome("own", "AACGTA"), load_relatives(**paths))
