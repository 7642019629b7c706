import random
from dataclasses import replace

import numpy as np
import pytest

from cristae import Gene, Genome, Record, Span, Strand, genetic_code, load_model
from cristae.comparison import align_regions, compare_genomes, find_matches, project_genes
from cristae.comparison.matches import dna_matches
from cristae.comparison.result import hints_for
from cristae.comparison.sides import free_side
from cristae.comparison.states import machine_for
from cristae.comparison.stones import band_through, chains, stones_of
from cristae.comparison.viterbi import Band, best_path
from cristae.errors import CancelledError
from cristae.genome import IntronGroup
from cristae.genome.bases import CODONS, reverse_complement
from cristae.models import Signal
from cristae.models.reading import Reading

MODEL = load_model("fungi")
ONE, TWO = IntronGroup


def dna(chance, size):
    return "".join(chance.choices("ACGT", (35, 15, 15, 35), k=size))


def likeliest(signal):
    """The bases before a site, and those after it."""
    model = MODEL.signals[signal]
    bases = [0] * len(model.parents)
    for child in model.sampling_order():
        one, other = (bases[parent] for parent in model.parents[child])
        bases[child] = int(model.tables[child, one, other].argmax())
    text = "".join("ACGT"[base] for base in bases)
    return text[: -model.offset], text[-model.offset :]


def relative(seed, introns=(), code=4):
    """One protein in other codons, with introns at (coding base, group)."""
    chance, table = random.Random(seed), genetic_code(code)
    protein = random.Random(0).choices("ACDEFGHIKLMNPQRSTVWY", k=160)
    ways = [[c for c in CODONS if table.translate(c) == residue] for residue in protein]
    cds = "ATG" + "".join(w[0] if chance.random() < 0.75 else chance.choice(w) for w in ways)
    text, edges, done = dna(chance, 150) + "TAATAA", [156], 0
    for at, group in introns:
        (_, first), (last, _) = likeliest(Signal.donor(group)), likeliest(Signal.acceptor(group))
        text += cds[done : at - 1] + ("T" if group is ONE else cds[at - 1])
        edges.append(len(text))
        text, done = text + first + dna(chance, 200) + last, at
        edges.append(len(text))
    text += cds[done:] + "TAA"
    gene = Gene("cob", Strand.FORWARD, tuple(map(Span, edges[::2], [*edges[1::2], len(text)])))
    genome = Genome(f"g{seed}", text + dna(chance, 150), code=code)
    assert "*" not in gene.protein(genome, table)
    return genome, gene


def projected(source, target):
    return [pair.second for pair in project_genes(source[0], [source[1]], target, MODEL)]


@pytest.mark.parametrize("group", IntronGroup)
@pytest.mark.parametrize("at", [240, 241, 242])
def test_an_intron_in_either_gene_or_both_is_projected_in_any_phase(at, group):
    plain, split, also = relative(1), relative(2, [(at, group)]), relative(3, [(at, group)])
    for source, (genome, gene) in ((plain, split), (split, plain), (split, also)):
        (found,) = projected(source, genome)
        assert found == gene and found.groups == (group,) * len(gene.introns)


@pytest.mark.parametrize("origin", [0, 157, 300, 500])
@pytest.mark.parametrize("mirrored", [False, True])
def test_projection_follows_the_strand_the_origin_and_the_code(origin, mirrored):
    genome, gene = relative(2, [(241, TWO)], code=3)
    genome, gene = genome.rotated(origin), gene.shifted(-origin, genome)
    source, known = relative(1, [(120, ONE)])
    source, known = source.rotated(origin), known.shifted(-origin, source)
    if mirrored:
        genome, gene = genome.reverse_complement(), gene.mirrored(genome)
    assert projected((source, known), genome) == [gene]
    assert projected((source.reverse_complement(), known.mirrored(source)), genome) == [gene]


@pytest.mark.parametrize("at", [241, 242])
def test_no_stop_arises_across_a_junction(at):
    genome, gene = relative(2, [(at, TWO)])
    (intron,), phase, text = gene.introns, at % 3, genome.sequence
    text = (
        text[: intron.start - phase] + "TAA"[:phase] + text[intron.start : intron.end]
        + "TAA"[phase:] + text[intron.end + 3 - phase :]
    )  # fmt: skip
    broken = replace(genome, sequence=text)
    assert "*" in gene.protein(broken, genetic_code(4))
    (found,) = projected(relative(1), broken)
    assert "*" not in found.protein(broken, genetic_code(4))


def test_nothing_is_projected_onto_unrelated_dna_or_from_a_partial_gene():
    genome, gene = relative(1)
    for text in (dna(random.Random(5), 4000), "AC", "N" * 50):
        assert projected((genome, gene), Genome("other", text, code=4)) == []
    assert projected((genome, replace(gene, partial_stop=True)), genome) == []


def test_both_structures_are_predicted_with_no_annotation():
    (one, first), (other, second) = relative(1, [(241, TWO)]), relative(2, [(121, TWO), (241, TWO)])
    (pair,) = align_regions(one, other, MODEL)
    assert (pair.first.exons, pair.second.exons) == (first.exons, second.exons)
    turned, gene = other.rotated(500).reverse_complement(), second.shifted(-500, other)
    found = compare_genomes(Record(one), Record(turned), MODEL)
    assert found.predicted
    assert [pair.second.exons for pair in found.onto_second] == [gene.mirrored(other).exons]


def test_the_band_and_linear_memory_keep_the_full_matrix_s_score():
    genomes = relative(1, [(241, TWO)])[0], relative(2, [(120, ONE)])[0]
    readings = [Reading(each, Span(0, len(each)), Strand.FORWARD) for each in genomes]
    sides = (free_side(each, genetic_code(4), MODEL, guided=False) for each in readings)
    machine, (rows, columns) = machine_for(*sides, MODEL, guided=False), map(len, genomes)
    full = Band(np.zeros(rows + 1, int), np.full(rows + 1, columns))
    _, chain = next(chains(dna_matches(*(each.bases for each in readings))))
    band = band_through(stones_of(chain), *map(len, genomes))
    whole = best_path(machine, full, most_stored=10**9)[:, 3].sum()
    assert whole > 0 and (band.high - band.low + 1).sum() < 0.6 * (rows + 1) * (columns + 1)
    assert best_path(machine, full, most_stored=10**5)[:, 3].sum() == whole
    assert best_path(machine, band)[:, 3].sum() == whole


def test_a_genome_against_itself_shows_its_direct_and_inverted_repeats():
    chance = random.Random(3)
    unit = dna(chance, 200)
    text = unit + dna(chance, 500) + unit + dna(chance, 500) + reverse_complement(unit)
    matches = find_matches(Genome("g", text))
    direct = sorted(matches.lines(Strand.FORWARD)[:, :4].tolist())
    assert np.allclose(direct, [[0, 700, 200, 900], [700, 0, 900, 200]], atol=12)
    inverted = matches.lines(Strand.REVERSE)[:, :4]
    assert np.isclose(inverted, [700, 1600, 900, 1400], atol=12).all(axis=1).any()


def test_hints_cover_the_gene_and_each_intron():
    genome, gene = relative(2, [(121, TWO), (241, TWO)])
    whole, *junctions = hints_for(genome, [gene])
    assert whole.span == gene.span and whole.opens and whole.closes
    assert tuple(hint.intervals[1].span for hint in junctions) == gene.introns


@pytest.mark.parametrize(("name", "weight"), [("COX1", 0.1), ("orf300", 1)])
def test_a_relative_has_little_say_in_a_gene_that_has_a_profile(name, weight):
    genome, gene = relative(2, [(121, TWO)])
    assert [hint.weight for hint in hints_for(genome, [replace(gene, name=name)])] == [weight] * 2


def test_a_relatives_orf_in_a_conserved_gene_gives_no_hint():
    genome, gene = relative(2, [(121, TWO)])
    host = replace(gene, name="cox1")
    fused = Gene("orf99", gene.strand, (Span(gene.span.start, gene.span.start + 150),))
    assert hints_for(genome, [fused, host]) == hints_for(genome, [host]) != ()


def test_progress_can_cancel():
    def cancel(step, done):
        if step == "Aligning":
            raise CancelledError

    with pytest.raises(CancelledError):
        compare_genomes(Record(relative(1)[0]), Record(relative(2)[0]), MODEL, progress=cancel)
