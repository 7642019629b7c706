"""ESTs and reads on a nuclear sequence, whose ends and first introns may be untranslated."""

import math

import pytest

from cristae import Genome, Label, read_hints
from formats.spliced_gene import commas, table

INTRON = "GT" + "C" * 56 + "AG"
DNA = "A" * 200 + INTRON + "G" + "A" * 99 + INTRON + "A" * 180
GENOME = Genome("2R", DNA, code=1, nuclear=True)
E, N, UNSPLICED = Label.EXON, Label.INTRON, Label.EXON | Label.INTERGENIC


def est(*blocks):
    starts, lengths = [a for a, _ in blocks], [b - a for a, b in blocks]
    firsts, size = [sum(lengths[:n]) for n in range(len(blocks))], sum(lengths)
    query, target = ("+", "est", size, 0, size), ("2R", len(DNA), blocks[0][0], blocks[-1][1])
    return size, *[0] * 7, *query, *target, len(blocks), *map(commas, (lengths, firsts, starts))


def weights(path):
    return {
        tuple((part.span.start, part.span.end, part.label) for part in hint.intervals): hint.weight
        for hint in read_hints(path, [GENOME]).hints["2R"]
    }


def test_a_transcript_gives_its_chain_of_introns_each_intron_and_its_covered_tiles(write):
    first, second = (200, 260, N), (360, 420, N)
    assert weights(write(table(est((120, 200), (260, 360), (420, 510))))) == {
        ((199, 200, E), first, (260, 360, E), second, (420, 421, E)): 1,
        ((199, 200, E), first, (260, 261, E)): 1,
        ((359, 360, E), second, (420, 421, E)): 1,
        ((150, 200, UNSPLICED),): 0.25,
        ((300, 350, UNSPLICED),): 0.25,
        ((450, 500, UNSPLICED),): 0.25,
    }


def test_transcripts_with_other_ends_merge_and_their_depth_counts_by_its_logarithm(write):
    found = weights(write(table(*(est((101 + n, 200), (260, 280 + n)) for n in range(10)))))
    assert found == {
        ((199, 200, E), (200, 260, N), (260, 261, E)): pytest.approx(1 + math.log(10), abs=1e-3),
        ((150, 200, UNSPLICED),): pytest.approx((1 + math.log(10)) / 4, abs=1e-3),
    }


def test_an_aligners_intron_slides_to_gt_ag(write):
    found = weights(write(table(est((180, 201), (261, 280)))))
    assert list(found) == [((199, 200, E), (200, 260, N), (260, 261, E))]


def test_adjoining_parts_of_augustus_cover_a_tile_at_their_least_depth(write):
    rows = [
        ("2R", "w2h", "ep", start + 1, start + 10, 0, ".", ".", f"src=W;mult={start // 100}")
        for start in range(150, 240, 10)
    ]
    assert weights(write(table(*rows))) == {((150, 200, UNSPLICED),): 0.25}
