import math
import random

import pytest

from cristae import Genome, Span, Strand
from cristae.alignment.proteins.neighbours import MOST_OVERLAP, Gaps

SIZE = 2000


def walked(spans, at, step, circular):
    """The least gap back to a neighbour, from the bases that each has before the boundary."""
    gaps = [math.inf]
    for span in spans:
        for turn in (-2 * SIZE, -SIZE, 0, SIZE) if circular else (0,):
            bases = list(range(span.start + turn, span.end + turn))[::step][-MOST_OVERLAP:]
            if (bases[0] < at) if step > 0 else (bases[0] >= at):
                gaps.append(at - bases[-1] - 1 if step > 0 else bases[-1] - at)
    return min(gaps)


@pytest.mark.parametrize("circular", [True, False])
@pytest.mark.parametrize("strand", Strand)
@pytest.mark.parametrize("seed", range(5))
def test_gaps_are_those_of_a_walk_along_the_strand(seed, strand, circular):
    rng = random.Random(seed)
    starts = [rng.randrange(SIZE - 500 * (not circular)) for _ in range(seed)]
    spans = [Span(start, start + rng.choice([60, 70, 500])) for start in starts]
    gaps = Gaps(Genome("g", "A" * SIZE, circular), strand, [(span, strand) for span in spans])
    for at in [*range(0, SIZE, 37), *starts]:
        assert gaps.before(at) == walked(spans, at, int(strand), circular)
        assert gaps.after(at) == walked(spans, at, -int(strand), circular)
