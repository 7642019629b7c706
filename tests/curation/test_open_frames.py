import pytest

from cristae import Genome, Span, Strand, genetic_code
from cristae.curation.open_frames import frame_around, orf_in
from cristae.errors import EditError

CODE = genetic_code(4)
FRAME = "GCT" + "TTA" + "GCT" + "ATG" + "GGT" * 6 + "TAG"
DNA = "CCCCTAA" + FRAME + "CCCCC"


@pytest.mark.parametrize("strand", Strand)
@pytest.mark.parametrize("origin", [0, 8, 20, 39])
def test_each_codon_leads_to_its_frame_and_cds_on_either_strand_and_over_the_origin(strand, origin):
    genome = Genome("g", DNA).rotated(origin)
    genome = genome if strand is Strand.FORWARD else genome.reverse_complement()
    for at in range(7 - origin, 7 - origin + len(FRAME), 3):
        codon = Span(at, at + 3) if strand is Strand.FORWARD else Span(-at - 3, -at)
        frame = frame_around(genome, CODE, codon, strand)
        assert frame.dna(genome) == FRAME and genome.holds(frame.span)
        orf = orf_in(genome, CODE, frame)
        assert (orf.name, orf.cds(genome)) == ("orf9", FRAME[3:])


def test_a_usual_start_goes_before_an_earlier_rare_one():
    genome = Genome("g", DNA)
    frame = frame_around(genome, CODE, Span(7, 10), Strand.FORWARD)
    assert orf_in(genome, CODE, frame, {"ATG"}).cds(genome) == FRAME[9:]
    assert orf_in(genome, CODE, frame, {"GTG"}).cds(genome) == FRAME[3:]


@pytest.mark.parametrize("end", ["G", "NNNGGTTAA"])
def test_a_frame_that_meets_the_end_or_a_gap_gives_an_open_cds(end):
    genome = Genome("g", "CGCTATGGGTGGT" + end, circular=False)
    frame = frame_around(genome, CODE, Span(7, 10), Strand.FORWARD)
    orf = orf_in(genome, CODE, frame)
    assert (frame.span, orf.cds(genome), orf.partial_stop) == (Span(1, 13), "ATGGGTGGT", True)
    with pytest.raises(EditError, match="no whole codon"):
        frame_around(genome, CODE, Span(13, 16), Strand.FORWARD)


def test_a_circle_with_no_stop_and_no_start_has_one_turn_and_no_cds():
    genome = Genome("g", "GCC" * 10)
    frame = frame_around(genome, CODE, Span(6, 9), Strand.FORWARD)
    assert len(frame.span) == 30
    with pytest.raises(EditError, match="no start codon"):
        orf_in(genome, CODE, frame)
