"""The classes of protein that introns encode, and the profiles that tell them."""

import io
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from pyhmmer import easel, plan7

LEAST_BITS = 20.0
"""About one chance match in a thousand genomes, at a few hundred open frames each."""
WELL_MATCHED = 80.0
"""Bits. A protein with one domain this good is not searched for more, which would double the time.
A weaker one may owe its class to several domains together."""
_STRONG_ONLY = {"F1": 1e-4, "F3": 1e-24}
"""P-values for HMMER's ungapped and forward filters that pass little below WELL_MATCHED."""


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


class _Query(NamedTuple):
    """One profile, set up to find a single domain and to find several."""

    kind: OrfClass
    single: "plan7.OptimizedProfile"
    several: "plan7.OptimizedProfile"


@dataclass(frozen=True, repr=False)
class OrfProfiles:
    """Profile HMMs in HMMER's text format, several to a class."""

    profiles: tuple[tuple[OrfClass, str], ...]
    provenance: str = ""
    _queries: tuple[_Query, ...] = field(init=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "_queries", tuple(_query(*each) for each in self.profiles))

    def matches(self, proteins: Sequence[str]) -> list[Match | None]:
        """Each protein's best match, if it has one."""
        from pyhmmer import easel

        alphabet = easel.Alphabet.amino()
        named = (easel.TextSequence(name=str(n), sequence=p) for n, p in enumerate(proteins))
        targets = [each.digitize(alphabet) for each in named]
        strong = [each for query in self._queries for each in _strong_domains(query, targets)]
        settled = {n for n, _ in strong}
        rest = [target for n, target in enumerate(targets) if n not in settled]
        weak = []
        for query in self._queries:
            weak += _search(query.kind, query.several, rest, LEAST_BITS)
        best: list[Match | None] = [None] * len(proteins)
        for n, match in sorted(strong + weak, key=lambda each: -each[1].bits):
            best[n] = best[n] or match
        return best


def _strong_domains(
    query: _Query, targets: "Sequence[easel.DigitalSequence[Any]]"
) -> list[tuple[int, Match]]:
    try:
        return _search(query.kind, query.single, targets, WELL_MATCHED, **_STRONG_ONLY)
    except OverflowError:
        # HMMER's way of saying that a protein has two strong domains where it was to find one.
        return _search(query.kind, query.several, targets, WELL_MATCHED, **_STRONG_ONLY)


def _search(
    kind: OrfClass,
    profile: "plan7.OptimizedProfile",
    targets: "Sequence[easel.DigitalSequence[Any]]",
    least: float,
    **filters: Any,
) -> list[tuple[int, Match]]:
    """Each match, after the number in its target's name."""
    from pyhmmer import easel, plan7

    if not targets:
        return []
    block = easel.DigitalSequenceBlock(profile.alphabet, targets)
    # A search changes its query, and threads may share these profiles.
    hits = plan7.Pipeline(profile.alphabet, T=least, **filters).search_hmm(profile.copy(), block)
    return [
        (int(hit.name), Match(kind, hit.score, domain.env_from - 1, domain.env_to))
        for hit in hits.reported
        for domain in [hit.best_domain]
    ]


def _query(kind: OrfClass, text: str) -> _Query:
    # Imported late, so that a run for proteins alone does not load HMMER.
    from pyhmmer import plan7

    with plan7.HMMFile(io.BytesIO(text.encode())) as file:
        hmm = file.read()
    if hmm is None or not hmm.alphabet.is_amino() or "STATS LOCAL MSV" not in text:
        raise ValueError("a profile is not a calibrated protein HMM")
    background = plan7.Background(hmm.alphabet)
    single, several = (hmm.to_profile(background, multihit=each) for each in (False, True))
    return _Query(kind, single.to_optimized(), several.to_optimized())
