import random
from dataclasses import replace

import pytest

from cristae import Gene, Genome, InputError, Record, Span, Strand, compare
from cristae.evaluation import Accuracy, Counts, conserved_only, cross_validate


def gene(*edges, name="cox1", strand=Strand.FORWARD, **more):
    return Gene(name, strand, tuple(map(Span, edges[::2], edges[1::2])), **more)


def by_hand(genes, size):
    """Every level as a set of sets of bases."""

    def bases(one, span):
        return frozenset((one.strand, at % size) for at in range(span.start, span.end))

    return {
        "base": {base for g in genes for exon in g.exons for base in bases(g, exon)},
        "exon": {bases(g, exon) for g in genes for exon in g.exons},
        "intron": {bases(g, intron) for g in genes for intron in g.introns},
        "gene": {(g.name, tuple(bases(g, exon) for exon in g.exons)) for g in genes},
    }


@pytest.mark.parametrize("seed", range(30))
def test_counts_agree_with_sets_of_bases(seed):
    # Every intron has an odd length, so its ends lie on different letters and it cannot slide.
    genome, draw = Genome("g", "AC" * 12), random.Random(seed)

    def some_gene():
        edges = [2 * draw.randrange(12)]
        for _ in range(draw.choice([1, 3, 5])):
            edges.append(edges[-1] + draw.choice([1, 3]))
        return gene(*edges, name=draw.choice(["cob", "cox1"]), strand=draw.choice(list(Strand)))

    pool = [some_gene() for _ in range(7)]
    reference, predicted = draw.sample(pool, 4), draw.sample(pool, 5)
    want, got = by_hand(reference, 24), by_hand(predicted, 24)
    for level, counts in compare(genome, reference, predicted).levels.items():
        assert counts == Counts(len(want[level] & got[level]), len(want[level]), len(got[level]))


@pytest.mark.parametrize("origin", range(24))
def test_an_intron_that_slides_silently_is_the_same_intron(origin):
    plain = Genome("g", "ATGCCAGTTTTTTCAGGCATAACC")
    genome = plain.rotated(origin)
    drawn, slid, moved = (
        gene(0, 5 + step, 14 + step, 22).shifted(-origin, genome) for step in (0, 2, 3)
    )
    assert drawn.cds(genome) == slid.cds(genome) != moved.cds(genome)
    levels = compare(genome, [drawn], [slid]).levels.values()
    assert {(counts.sensitivity, counts.precision) for counts in levels} == {(1, 1)}
    assert compare(genome, [drawn], [moved]).intron == Counts(0, 1, 1)


def test_names_count_only_as_families():
    genome = Genome("g", "ACGT" * 5)
    assert compare(genome, [gene(0, 9, name="ai1")], [gene(0, 9, name="orf2")]).gene.right == 1
    assert compare(genome, [gene(0, 9, name="cob")], [gene(0, 9, name="orf2")]).gene.right == 0


def test_counts_add_and_an_empty_ratio_is_none():
    total = sum([Accuracy(gene=Counts(1, 2, 1)), Accuracy(gene=Counts(2, 2, 5))], Accuracy())
    assert (total.gene.sensitivity, total.gene.precision) == (0.75, 0.5)
    assert (total.intron.sensitivity, total.intron.precision) == (None, None)


def test_a_record_judges_only_families_that_it_has_whole():
    genome = Genome("g", "ATGAAATAA" * 2 + "ATGTAATAA" + "ATGCCCTAA", code=4)
    whole, copy, stopped = gene(0, 9), gene(9, 18), gene(18, 27, name="cob")
    orf, stray = gene(27, 36, name="orf2"), gene(27, 36)
    cut = replace(orf, name="atp6", partial_start=True)
    reference = [whole, stopped, orf, cut]
    assert conserved_only(genome, reference, [*reference, copy, stray]) == (
        (whole,),
        (whole, stray),
    )


def test_no_record_is_predicted_by_a_model_that_saw_its_fold():
    records = [Record(Genome(name, "ACGT")) for name in "abcd"]

    def train(seen):
        return "".join(record.genome.name for record in seen)

    made = cross_validate(records, [1, 2, 1, 3], train, lambda seen, at: (at, seen), jobs=2)
    assert made == [(0, "bd"), (1, "acd"), (2, "bd"), (3, "abc")]
    with pytest.raises(InputError, match="two folds"):
        cross_validate(records, [1] * 4, train, lambda seen, at: at)


def test_a_right_nuclear_exon_counts_whatever_the_exon_after_it():
    genome = Genome("g", "ATGCAGGTTTCAGTTTTAGGCATAA", False, nuclear=True)
    assert compare(genome, [gene(0, 6, 13, 25)], [gene(0, 6, 19, 25)]).exon == Counts(1, 2, 2)
