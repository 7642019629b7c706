"""From simulated genomes to genes. Ends may be a little off, so that retraining breaks nothing."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from cristae import Annotator, Genome, InputError, Strand, genetic_code, load_model
from cristae.errors import CancelledError
from cristae.evaluation.simulation import simulate

FAMILIES = ("atp6", "cob", "cox1", "cox2", "cox3")


@cache
def simulated(seed, model="yeast", *, families=FAMILIES, introns=3, **options):
    model = load_model(model)
    return simulate(model, seed=seed, families=families, orfs=0, introns=introns, **options).record


@cache
def predicted(genome):
    return Annotator("yeast").annotate(genome).genes


def framed_bases(gene, genome):
    """Each coding base with its strand and its place in the codon."""
    bases = [at for exon in gene.exons for at in range(exon.start, exon.end)][:: gene.strand]
    return {(at % len(genome), gene.strand, (n - gene.phase) % 3) for n, at in enumerate(bases)}


def found(gene, genome, bases=None):
    """The one predicted gene of this name that has nine tenths of the true one's bases."""
    bases = bases or framed_bases(gene, genome)
    like = [
        other
        for other in predicted(genome)
        if len(bases & framed_bases(other, genome)) >= 0.9 * len(bases)
    ]
    assert [other.name for other in like] == [gene.name]
    return like[0]


@pytest.mark.parametrize("seed", range(4))
def test_every_gene_is_found_and_named_once_on_both_strands(seed):
    record = simulated(seed)
    assert {found(gene, record.genome).strand for gene in record.genes} == set(Strand)
    names = [gene.name for gene in predicted(record.genome) if not gene.name.startswith("orf")]
    assert sorted(names) == sorted(FAMILIES)


def test_most_genes_and_introns_are_exact_and_the_introns_have_their_groups():
    genes, introns = [], []
    for record in map(simulated, range(4)):
        for gene in record.genes:
            match = found(gene, record.genome)
            genes.append(match == gene)
            groups = dict(zip(match.introns, match.groups, strict=True))
            introns += [groups.get(i) is g for i, g in zip(gene.introns, gene.groups, strict=True)]
    assert np.mean(genes) >= 0.6
    assert np.mean(introns) >= 0.6


@pytest.mark.parametrize("strand", Strand)
@pytest.mark.parametrize("part", ["exons", "introns"])
def test_a_gene_is_found_over_the_origin(part, strand):
    record = simulated(0)
    genome, gene = record.genome, max(record.genes, key=lambda gene: len(gene.exons))
    if gene.strand is not strand:
        genome, gene = genome.reverse_complement(), gene.mirrored(genome)
    span = max(getattr(gene, part), key=len)
    origin = span.start + len(span) // 2
    match = found(gene.shifted(-origin, genome), genome.rotated(origin))
    assert match.span.end > len(genome)


@pytest.mark.parametrize("strand", Strand)
@pytest.mark.parametrize("lost", ["start", "stop"])
@pytest.mark.parametrize("phase", range(3))
def test_a_gene_cut_by_the_end_of_a_contig_is_partial_at_that_end(phase, lost, strand):
    record = simulated(1, families=("cox1",), introns=0, circular=False)
    genome, [gene] = record.genome, record.genes
    if gene.strand is not strand:
        genome, gene = genome.reverse_complement(), gene.mirrored(genome)
    # A start codon near the cut would make a whole gene as good a reading.
    cds, starts = gene.cds(genome), genetic_code(genome.code).starts
    middle = next(
        at
        for at in range(len(cds) // 6 * 3, len(cds), 3)
        if starts.isdisjoint(cds[near : near + 3] for near in range(at, at + 24, 3))
    )
    cut = (gene.span.start, gene.span.end)[strand < 0] + strand * (middle + phase)
    keeps_left = (lost == "stop") == (strand is Strand.FORWARD)
    first, last = (0, cut) if keeps_left else (cut, len(genome))
    bases = {(at - first, *rest) for at, *rest in framed_bases(gene, genome) if first <= at < last}
    contig = replace(genome, sequence=genome.sequence[first:last])
    match = found(gene, contig, bases)
    assert (match.partial_start, match.partial_stop) == (lost == "start", lost == "stop")
    assert match.span.end == len(contig) if keeps_left else match.span.start == 0


@pytest.mark.parametrize("inverted", [False, True])
@pytest.mark.parametrize("families", [("cox2",), ("atp9", "cob", "cox3")])
def test_both_copies_of_a_repeated_gene_are_found(families, inverted):
    record = simulated(2, families=families, introns=0)
    single = record.genome
    second = single.reverse_complement() if inverted else single
    double = replace(single, sequence=single.sequence + second.sequence)
    for gene in record.genes:
        copy = gene.mirrored(double) if inverted else gene.shifted(len(single), double)
        assert not double.overlap(found(gene, double).span, found(copy, double).span)


@pytest.mark.parametrize(("model", "code"), [("yeast", 3), ("yeast", 4), ("fungi", 4)])
def test_the_code_is_chosen_from_the_sequence(model, code):
    bare = replace(simulated(3, model, introns=0, code=code).genome, code=None)
    analysis = Annotator().analyse(bare)
    assert (analysis.genome.code, analysis.code_chosen, analysis.warnings) == (code, True, ())


@pytest.mark.parametrize("model", ["yeast", "fungi"])
def test_the_model_that_made_a_genome_is_mostly_the_one_chosen(model):
    """The fungi model has yeasts among its clades, so a single genome may go either way."""
    analyses = [Annotator().analyse(simulated(seed, model, introns=0).genome) for seed in range(5)]
    assert all(analysis.model_chosen for analysis in analyses)
    assert sum(analysis.model.name == model for analysis in analyses) >= 3


def test_a_stated_code_and_model_are_kept_and_a_poor_code_draws_a_warning():
    misread = replace(simulated(3, introns=0, code=3).genome, code=1)
    analysis = Annotator("fungi").analyse(misread)
    assert (analysis.genome.code, analysis.model.name) == (1, "fungi")
    assert not analysis.code_chosen and not analysis.model_chosen
    assert "genetic code 1 fits poorly; code 3 fits better" in analysis.warnings


@pytest.mark.parametrize("circular", [False, True])
@pytest.mark.parametrize("size", [1, 2, 40, 5000])
def test_random_dna_has_no_conserved_gene_and_says_so(size, circular):
    bases = np.random.default_rng(size).choice(list("ACGT"), size, p=[0.4, 0.1, 0.1, 0.4])
    analysis = Annotator().analyse(Genome("random", "".join(bases), circular))
    assert analysis.warnings == ("no conserved mitochondrial gene was found",)
    assert all(gene.name.startswith("orf") for gene in analysis.lattice.decode().genes)


def test_a_negative_bonus_drives_the_genes_off_a_group_of_hints():
    genome, annotator = simulated(0).genome, Annotator("yeast")
    usual, averse = annotator.annotate(genome), annotator.annotate(genome, bonuses={"genes": -1e5})
    assert "genes" in {hint.group for hint in usual.respected_hints}
    assert "genes" not in {hint.group for hint in averse.respected_hints}


def test_progress_never_falls_and_can_cancel():
    shares = []

    def progress(_stage, share):
        shares.append(share)
        if len(shares) == 5:
            raise CancelledError

    with pytest.raises(CancelledError):
        Annotator("yeast").analyse(simulated(0).genome, progress=progress)
    assert len(shares) == 5
    assert shares == sorted(shares) and 0 <= shares[0] < shares[-1] <= 1


def test_an_unknown_model_is_refused_with_the_names_of_the_shipped_ones():
    with pytest.raises(InputError, match=r"yeasty.*fungi, yeast"):
        Annotator("yeasty")
