"""What an import may leave out, and its account of what it did."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from cristae.errors import InputError
from cristae.formats.names import listing

LEAST_IDENTITY = 0.4
"""Below this, the ends and junctions of a protein alignment are mostly guesses."""
MOST_GAPS = 0.1
"""Of the aligned length. Conserved genes stay well below it; a chance alignment does not."""


@dataclass(frozen=True)
class Filters:
    """Identity and gaps are shares, and apply where the format states them.

    `splice_signals` demands that every intron fits group I or II, or if nuclear GT-AG or GC-AG.
    `exact` takes each gene or protein alignment at its word, as one hint. Otherwise it becomes
    several, for what its source can know.
    """

    identity: float = LEAST_IDENTITY
    gaps: float = MOST_GAPS
    splice_signals: bool = False
    exact: bool = False

    def __post_init__(self) -> None:
        for what, share in (("identity", self.identity), ("gaps", self.gaps)):
            if not 0 <= share <= 1:
                raise InputError(f"the filter for {what} is a share from 0 to 1, not {share}")


@dataclass(frozen=True)
class ImportReport:
    """What became of one file of evidence.

    `kept` entries became `hints` hints, `shown` are features that give none, such as RNAs, and
    `dropped` counts the rest by cause. `others` names the sequences that the file speaks of and
    that are not among the genomes.
    """

    path: Path
    format: str
    kept: int
    hints: int
    groups: tuple[str, ...] = ()
    dropped: Mapping[str, int] = field(default_factory=dict)
    others: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    shown: int = 0

    @property
    def read(self) -> int:
        return self.kept + self.shown + sum(self.dropped.values())

    @property
    def heeds_filters(self) -> bool:
        """Reads that Cristae aligns itself do not."""
        return not self.format.endswith(" reads")

    @property
    def lines(self) -> tuple[str, ...]:
        """A summary, and then a line for each cause and note. They are plain text."""
        groups = f" in {listing(self.groups)}" if self.groups else ""
        summary = (
            f"{self.path.name} ({self.format}): kept {self.kept + self.shown:,} of {self.read:,}, "
            f"as {self.hints:,} hint{'' if self.hints == 1 else 's'}{groups}"
        )
        shown = f"{self.shown:,} shown without a hint: RNAs, ORFs in introns and other features"
        causes = (f"{count:,} left out: {cause}" for cause, count in self.dropped.items())
        others = [f"the other sequences are {listing(self.others)}"] if self.others else []
        return (summary, *([shown] if self.shown else []), *causes, *others, *self.notes)

    def __str__(self) -> str:
        return "\n  ".join(self.lines)
