"""The kinds of intron that a model tells apart, and which of its parts score each."""

from typing import NamedTuple

from cristae.genome import IntronGroup
from cristae.models.features import CrfFeature
from cristae.models.lengths import Segment
from cristae.models.signals import Signal


class Splicing(NamedTuple):
    """One end of an intron. Its first signal decides which sites are candidates.

    With `words`, a site that no hint names must have one of them as the intron's outer bases.
    """

    signals: tuple[tuple[Signal, CrfFeature], ...]
    words: tuple[str, ...] = ()

    @property
    def signal(self) -> Signal:
        return self.signals[0][0]


class IntronKind(NamedTuple):
    """`group` is None for the spliceosome's introns. `counter` is the feature that counts them."""

    group: IntronGroup | None
    donor: Splicing
    acceptor: Splicing
    segment: Segment
    counter: CrfFeature


SELF_SPLICING = (
    IntronKind(
        IntronGroup.ONE,
        Splicing(((Signal.DONOR_I, CrfFeature.GROUP_I_DONOR),)),
        Splicing(((Signal.ACCEPTOR_I, CrfFeature.GROUP_I_ACCEPTOR),)),
        Segment.INTRON_I,
        CrfFeature.GROUP_I_INTRONS,
    ),
    IntronKind(
        IntronGroup.TWO,
        Splicing(((Signal.DONOR_II, CrfFeature.GROUP_II_DONOR),)),
        Splicing(((Signal.ACCEPTOR_II, CrfFeature.GROUP_II_ACCEPTOR),)),
        Segment.INTRON_II,
        CrfFeature.GROUP_II_INTRONS,
    ),
)
SPLICEOSOMAL = IntronKind(
    None,
    Splicing(((Signal.DONOR, CrfFeature.DONOR),), ("GT", "GC")),
    Splicing(
        (
            (Signal.ACCEPTOR, CrfFeature.ACCEPTOR),
            (Signal.BEFORE_ACCEPTOR, CrfFeature.BEFORE_ACCEPTOR),
        ),
        ("AG",),
    ),
    Segment.INTRON,
    CrfFeature.INTRONS,
)

EXONS = (Segment.SINGLE_EXON, Segment.FIRST_EXON, Segment.INNER_EXON, Segment.LAST_EXON)


def signals_for(kinds: tuple[IntronKind, ...]) -> tuple[Signal, ...]:
    """Those that a model with these introns has."""
    ends = (end for kind in kinds for end in (kind.donor, kind.acceptor))
    return Signal.START, Signal.STOP, *(signal for end in ends for signal, _ in end.signals)


def segments_for(kinds: tuple[IntronKind, ...]) -> tuple[Segment, ...]:
    return *EXONS, *(kind.segment for kind in kinds)
