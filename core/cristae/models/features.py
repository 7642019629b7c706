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


class StructureFeature(IntEnum):
    """What ranks the structures of one alignment. Model files store weights by name."""

    ALIGNMENT = 0
    MATCHED_RESIDUES = 1
    HEAD = 2
    LOG_HEAD = 3
    TAIL = 4
    START_OF_THE_NEAREST = 5
    END_OF_THE_NEAREST = 6
    START_CODON = 7
    FIRST_START_IN_FRAME = 8
    GC_BEFORE_START = 9
    START_IN_A_GENE = 10
    START_AFTER_A_GENE = 11
    START_IN_A_TRNA = 12
    START_AFTER_A_TRNA = 13
    INTRONS = 14
    ODD_INTRON_LENGTHS = 15
    LAST_INTRON_READ_INTO = 16
    FIRST_EXON_LEFT_OUT = 17
    LATER_START = 18
    MATCHES_LOST = 19
    USUAL_HEAD = 20
    USUAL_TAIL = 21
    START_CODON_OF_THE_NEAREST = 22
    START_IS_ATG = 23
    START_OUTSIDE_THE_CODE = 24
    FIRST_START_AFTER_A_NEIGHBOUR = 25
    START_AT_A_TRNA = 26
    START_AT_A_GENE = 27
    START_IN_A_TRNA_OF_ITS_STRAND = 28
    LOG_GAP_BEFORE = 29
    SHORT_STOP = 30
    STOP_AT_A_TRNA = 31
    STOP_IN_A_TRNA = 32
    STOP_IN_A_TRNA_OF_ITS_STRAND = 33
    STOP_IN_A_GENE = 34
    LOG_GAP_AFTER = 35
    LAST_INTRON_IS_OPEN = 36
    STOP_AT_A_GENE = 37
    SHORT_STOP_AT_A_NEIGHBOUR = 38
    OTHER_END = 39


class TrustFeature(IntEnum):
    """What turns a gene's posterior probability into its confidence.

    The last two are oddities. They lower the confidence however sure the decoder is.
    """

    CONSTANT = 0
    POSTERIOR = 1
    SPLICED = 2
    SHORT_LAST_EXON = 3
    ODD_INTRON_LENGTH = 4
    START_OTHER_THAN_ATG = 5
    WEAK_MATCH = 6
    ODD_LENGTH = 7
    POOR_STRETCH = 8


class EditFeature(IntEnum):
    """What gives the log-odds that a C of a coding sequence is edited to U."""

    CONSTANT = 0
    EDITED_IN_OTHERS = 1
    UNEDITED_IN_OTHERS = 2
    BETTER_RESIDUE = 3
    SILENT = 4
    SECOND_BASE = 5
    AFTER_A_T = 6
    AFTER_A_PURINE = 7
