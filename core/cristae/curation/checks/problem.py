"""What a check reports."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum

from cristae.curation.document import Change, Document
from cristae.genome import Span
from cristae.genome.frameshift import Frameshift


class Reason(Enum):
    INNER_STOP = "inner-stop"
    NO_START = "no-start"
    NO_STOP = "no-stop"
    OPEN_END = "open-end"
    BROKEN_FRAME = "broken-frame"
    FRAMESHIFT = "frameshift"
    IN_FRAME_STOP = "in-frame-stop"
    JUNCTION = "junction"
    LENGTH = "odd-length"
    LOST_RESIDUES = "lost-residues"
    TRANSLATION = "translation"
    MISSING_GENE = "missing-gene"
    REPEATED_GENE = "repeated-gene"
    WRONG_CODE = "wrong-code"
    ANTICODON = "anticodon"
    NO_FOLD = "no-fold"
    AMBIGUOUS_BASES = "ambiguous-bases"


@dataclass(frozen=True)
class Fix:
    """`edit` is for the document that was checked."""

    title: str
    edit: Callable[[Document], Change] = field(compare=False)


@dataclass(frozen=True)
class Problem:
    """`span` begins on the genome, and is all of it where no nearer place can be named.

    `subject` is the id of the curated feature at fault, if one is. `frameshift` is given with
    the reasons FRAMESHIFT and IN_FRAME_STOP.
    """

    reason: Reason
    message: str
    span: Span
    subject: int | None = None
    fix: Fix | None = None
    frameshift: Frameshift | None = None
