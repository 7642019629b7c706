"""The features of the CRF. A model has one weight for each."""

from enum import IntEnum


class CrfFeature(IntEnum):
    """The value is a column in feature matrices. Model files store weights by name."""

    CODING_CONTENT = 0
    CODING_BASES = 1
    INTRON_CONTENT = 2
    INTRON_BASES = 3
    EXON_LENGTH = 4
    INTRON_LENGTH = 5
    START_SIGNAL = 6
    START_CODON = 7
    START_OTHER_THAN_ATG = 8
    START_AFTER_AN_ATG = 9
    STOP_SIGNAL = 10
    GROUP_I_DONOR = 11
    GROUP_I_ACCEPTOR = 12
    GROUP_II_DONOR = 13
    GROUP_II_ACCEPTOR = 14
    GENES = 15
    GROUP_I_INTRONS = 16
    GROUP_II_INTRONS = 17
    OVERLAPS = 18
    OVERLAPPING_BASES = 19
    PARTIAL_ENDS = 20
    INCOMPLETE_STOPS = 21
    DONOR = 22
    ACCEPTOR = 23
    BEFORE_ACCEPTOR = 24
    INTRONS = 25

    @property
    def title(self) -> str:
        keep = {"I", "II", "ATG"}
        return " ".join(word if word in keep else word.lower() for word in self.name.split("_"))


BASES_PER_UNIT = 100
"""Coding and intron bases count in hundreds, so that all weights are of a like size."""
