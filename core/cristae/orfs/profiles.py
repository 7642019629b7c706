"""The classes of protein that introns encode, and the profiles that tell them."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from pyhmmer import plan7

LEAST_BITS = 20.0
"""About one chance match in a thousand genomes, at a few hundred open frames each."""


class OrfClass(Enum):
    """The value is the product's name."""

    LAGLIDADG = "LAGLIDADG endonuclease"
    GIY_YIG = "GIY-YIG endonuclease"
    MATURASE = "reverse transcriptase/maturase"


class Match(NamedTuple):
    """`first` and `last` bound the matched residues, half-open."""

    kind: OrfClass
    bits: float
    first: int
    last: int


@dataclass(frozen=True, repr=False)
class OrfProfiles:
    """Profile HMMs in HMMER's text format, several to a class."""

    profiles: tuple[tuple[OrfClass, str], ...]
    provenance: str = ""

    def __post_init__(self) -> None:
        for _, text in self.profiles:
            _parsed(text)

    def matches(self, proteins: Sequence[str]) -> list[Match | None]:
        """Each protein's best match, if it has one."""
        from pyhmmer import easel, plan7

        best: list[Match | None] = [None] * len(proteins)
        alphabet = easel.Alphabet.amino()
        named = (easel.TextSequence(name=str(n), sequence=p) for n, p in enumerate(proteins))
        targets = easel.DigitalSequenceBlock(alphabet, (each.digitize(alphabet) for each in named))
        # Parsed afresh, for a search changes its query and threads may share these profiles.
        for kind, text in self.profiles if proteins else ():
            pipeline = plan7.Pipeline(alphabet, T=LEAST_BITS)
            for hit in pipeline.search_hmm(_parsed(text), targets):
                rival, domain = best[int(hit.name)], hit.best_domain
                if hit.score >= LEAST_BITS and (rival is None or hit.score > rival.bits):
                    best[int(hit.name)] = Match(kind, hit.score, domain.env_from - 1, domain.env_to)
        return best


def _parsed(text: str) -> "plan7.HMM":
    # Imported late, so that a run for proteins alone does not load HMMER.
    from pyhmmer import plan7

    with plan7.HMMFile(io.BytesIO(text.encode())) as file:
        hmm = file.read()
    if hmm is None or not hmm.alphabet.is_amino() or "STATS LOCAL MSV" not in text:
        raise ValueError("a profile is not a calibrated protein HMM")
    return hmm
