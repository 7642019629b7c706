import random
from dataclasses import replace

import pytest

from cristae.genome import Gene, Genome, Span, Strand
from cristae.hints.reads import AlignedRead, Junction, Molecule
from cristae_workbench.state.read_layout import JunctionLayout, Pile, introns_of
from cristae_workbench.state.read_words import percent
from support import curating, read_sets


@pytest.mark.parametrize("seed", range(20))
def test_no_two_reads_of_a_row_share_a_base_on_a_circle(seed):
    chance, size = random.Random(seed), 300
    starts = sorted(chance.randrange(size) for _ in range(60))
    reads = [AlignedRead((Span(at, at + chance.randint(1, 120)),), Strand.FORWARD) for at in starts]
    pile = Pile.of(reads, Genome("g", "A" * size))
    cells = [(row, at % size) for start, end, row in pile.spans for at in range(start, end)]
    assert len(cells) == len(set(cells)) == sum(len(read.span) for read in reads)
    assert set(pile.spans[:, 2]) == set(range(pile.depth))


def test_a_pile_has_a_gap_for_each_intron_alone():
    pile = Pile.of(read_sets.read_set().sample, curating.document().genome)
    assert pile.gaps[:, :2].tolist() == [[160, 200], [860, 940]]


def test_a_junction_agrees_with_an_intron_that_gives_the_same_rna():
    genome = Genome("g", "ACAC" + "GTAAAAAAAA" + "GTCC" + "A" * 882)
    reads = replace(read_sets.read_set(), junctions=(Junction(Span(4, 14), None, 9),))

    def drawn(start):
        gene = Gene("cob", Strand.FORWARD, (Span(0, start), Span(start + 10, 30)))
        (arc,) = JunctionLayout(reads, genome).arcs(introns_of([gene], genome))
        return arc.span.start, arc.intron is not None

    assert [drawn(start) for start in (3, 4, 6, 7)] == [
        (4, False),
        (4, True),
        (6, True),
        (4, False),
    ]


def test_of_places_that_fit_the_same_reads_the_annotations_stands_alone():
    document = curating.document()
    places = tuple(Junction(Span(160, end), None, 9, places=3) for end in (180, 190, 200))
    layout = JunctionLayout(replace(read_sets.read_set(), junctions=places), document.genome)
    assert len(layout.arcs({})) == 3
    arcs = layout.arcs(introns_of(document.genes, document.genome))
    assert [arc.span for arc in arcs if arc.level] == [Span(160, 200)]


def test_dna_reads_do_not_speak_against_an_intron():
    document = curating.document()
    reads = replace(read_sets.read_set(), junctions=(), molecule=Molecule.DNA)
    introns = introns_of(document.genes, document.genome)
    assert JunctionLayout(reads, document.genome).arcs(introns) == []


def test_a_share_is_not_rounded_to_none_or_all():
    assert [percent(x) for x in (0, 0.001, 0.5, 0.999, 1)] == ["0%", "<1%", "50%", ">99%", "100%"]
