"""The ranking of an alignment's structures, its end rivals, and the training of its weights."""

import random
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from Bio.Seq import Seq

from cristae import Annotator, Gene, Genome, Span, Strand, genetic_code, load_model
from cristae.alignment.proteins import Alignment, align_families
from cristae.alignment.proteins.end_rivals import end_rivals
from cristae.alignment.proteins.paths import Candidate
from cristae.alignment.proteins.ranking import Described, described, ranked, residue_numbers
from cristae.decoding import alternatives
from cristae.evaluation.simulation import simulate
from cristae.genome.frameshift import Frameshift, ShiftKind
from cristae.models.features import StructureFeature as Feature
from cristae.training.examples import Example
from cristae.training.ranking import UNTRAINED_RANKING, train_ranking


@cache
def sample(seed):
    model = load_model("yeast")
    record = simulate(model, seed=seed, families=("cob", "cox2"), orfs=0, introns=2).record
    return record.genome, align_families(record.genome, model)


def bases(gene):
    return [at for exon in gene.exons for at in range(exon.start, exon.end)][:: gene.strand]


def translated(genome, gene):
    dna = Seq("".join(genome.sequence[at % len(genome)] for at in bases(gene)))
    return str((dna if gene.strand > 0 else dna.complement()).translate(genome.code))


@pytest.mark.parametrize("seed", range(4))
def test_residues_are_numbered_as_the_spliced_bases_count_them(seed):
    for best in (each.best for each in sample(seed)[1]):
        order = bases(best.gene)
        expected = [order.index(at) // 3 for at in best.positions]
        assert residue_numbers(best.gene, best.positions).tolist() == expected


def test_end_rivals_are_whole_genes_that_keep_the_other_end():
    kinds = set()
    for genome, alignments in map(sample, range(6)):
        for best in (each.best for each in alignments):
            for kind, rival in end_rivals(genome, genetic_code(genome.code), best):
                kinds.add(kind)
                own, old = ([at % len(genome) for at in bases(c.gene)] for c in (rival, best))
                protein = translated(genome, rival.gene)
                assert (len(own) % 3, protein.find("*")) == (0, len(protein) - 1)
                if kind is Feature.LAST_INTRON_READ_INTO:
                    assert (own[0], len(rival.gene.exons)) == (old[0], len(best.gene.exons) - 1)
                else:
                    assert (own, protein[0]) == (old[-len(own) :], "M")
    assert len(kinds) == 3


def test_an_end_rival_never_leads_and_is_among_the_alternatives():
    model, offered = load_model("yeast"), 0
    weights = UNTRAINED_RANKING.copy()
    weights[Feature.LAST_INTRON_READ_INTO : Feature.MATCHES_LOST + 1] = 5, 5, 5, 0
    for genome, alignments in map(sample, range(3)):
        eager = replace(model, ranking=weights)
        found = Annotator(eager).annotate(genome)
        for old, new in zip(alignments, ranked(genome, eager, alignments, ()), strict=True):
            assert new.best.gene == old.best.gene
            listed = {each.gene.exons for each in alternatives(found.decoding, new.best.gene, 20)}
            for rival in {c.gene for c in new.candidates} - {c.gene for c in old.candidates}:
                offered += 1
                assert rival.exons in listed
    assert offered >= 3


@pytest.mark.parametrize(("worth", "exons"), [(2.0, 1), (15.0, 2)])
def test_a_long_tail_in_an_intron_wins_only_over_a_weak_last_exon(worth, exons):
    genome = Genome("g", "TAA" * 20 + "ATG" + "GCT" * 500 + "TAA" * 100, code=4)
    spliced = Gene("cob", Strand.FORWARD, (Span(60, 660), Span(1700, 1730)))
    run_on = Gene("cob", Strand.FORWARD, (Span(60, 1566),))
    columns, positions = np.arange(200), np.arange(60, 660, 3)
    candidates = (
        Candidate(spliced, 201, np.arange(201), np.r_[positions, 1700], np.r_[np.ones(200), worth]),
        Candidate(run_on, 200, columns, positions, np.ones(200)),
    )
    weights = UNTRAINED_RANKING.copy()
    weights[Feature.TAIL] = 5
    model = replace(load_model("yeast"), ranking=weights)
    (found,) = ranked(genome, model, [Alignment("cob", 385, candidates)], ())
    assert len(found.best.gene.exons) == exons
    assert {spliced, run_on} <= {each.gene for each in found.candidates}


@pytest.mark.parametrize(("lead", "exons"), [(1.0, 1), (8.0, 2)])
def test_a_frameshift_needs_a_clear_lead_over_an_intact_gene(lead, exons):
    genome = Genome("g", "TAA" * 20 + "ATG" + "GCT" * 200 + "TAAAGCTGCTTAA" + "TAA" * 20, code=4)
    intact = Gene("cob", Strand.FORWARD, (Span(60, 666),))
    broken = Gene("cob", Strand.FORWARD, (Span(60, 660), Span(661, 676)))
    skip = Span(660, 661)
    shift = Frameshift("cob", skip, Strand.FORWARD, ShiftKind.GAINED, skip, "")
    matches = np.arange(200), np.arange(60, 660, 3), np.ones(200)
    candidates = Candidate(broken, 200 + lead, *matches, (shift,)), Candidate(intact, 200, *matches)
    model = replace(load_model("yeast"), ranking=UNTRAINED_RANKING)
    (found,) = ranked(genome, model, [Alignment("cob", 385, candidates)], ())
    assert len(found.best.gene.exons) == exons


@pytest.mark.parametrize("seed", range(3))
def test_a_start_is_described_by_its_distance_from_the_trna_before_it(seed):
    genome, alignments = sample(seed)
    for number, gene in enumerate(each.best.gene for each in alignments):
        start = bases(gene)[0]
        trna = Span(start - 60, start + 10) if gene.strand > 0 else Span(start - 9, start + 61)
        alone, beside = (
            described(genome, load_model("yeast"), alignments, trnas, UNTRAINED_RANKING)[number]
            for trnas in ([], [(trna, gene.strand)])
        )
        assert not alone.features[:, Feature.START_IN_A_TRNA].any()
        own = len(alignments[number].candidates)
        for candidate, row in zip(beside.alignment.candidates[:own], beside.features, strict=False):
            depth = 10 - (bases(candidate.gene)[0] - start) * gene.strand
            if depth < len(trna):
                expected = np.log1p(max(depth, 0)) - np.log1p(10)
                assert row[Feature.START_IN_A_TRNA] == pytest.approx(expected)


def test_training_recovers_the_weight_that_chose_the_structures():
    rng, genome, none = random.Random(0), Genome("g", "ACGT" * 100, code=4), np.zeros(0)
    genes = [Gene("cob", Strand.FORWARD, (Span(3 * n, 300),)) for n in range(3)]
    alignment = Alignment("cob", 1, tuple(Candidate(each, 0, none, none, none) for each in genes))
    held = []
    for _ in range(1500):
        features = np.zeros((3, len(Feature)))
        features[:, Feature.HEAD] = values = [rng.gauss(0, 1) for _ in genes]
        chosen = rng.choices(genes, np.exp(1.2 * np.array(values)))
        table = Described(alignment, features, np.zeros(len(genes)))
        held.append((Example(genome, "", tuple(chosen), (), 1), [table]))
    expected = UNTRAINED_RANKING.copy()
    expected[Feature.HEAD] = 1.2
    assert train_ranking(held) == pytest.approx(expected, abs=0.1)
