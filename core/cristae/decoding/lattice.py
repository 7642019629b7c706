"""A lattice is built once and decoded often; each decoding has a posterior."""

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from cristae.decoding.base_odds import CONSERVATION, BaseOdds
from cristae.decoding.breaks import across, skips_of
from cristae.decoding.calibration import Judge, calibrated
from cristae.decoding.cut import choose_cut
from cristae.decoding.naming import Namer
from cristae.decoding.posterior import Marginals
from cristae.decoding.sweeps import Scores
from cristae.decoding.trellis import Trellis
from cristae.errors import InputError, LimitError, PinConflictError
from cristae.genome import Confidence, Gene, Genome, Span
from cristae.genome.frameshift import Frameshift
from cristae.genome.sequence import LONGEST_GENOME
from cristae.hints import Bonuses, Hint, Labelling, Pin, Scale
from cristae.models import Model

PIN_STRENGTH = 1e6
"""A pin is a hint with this bonus, plus more than all other bonuses together."""
_SCOUTING_MARGIN = 500
"""Genes near a first, blind cut may be damaged, so the final cut keeps this far from it."""
_TIE_BREAK = 1e-7
"""The model's say in posterior decoding: enough to choose an intron's group, and no more."""


@dataclass(frozen=True, eq=False)
class Decoding:
    """An annotation under some bonuses and pins: the best, if `Lattice.decode` gave it.

    `respected` has a flag for each of the lattice's hints. Genes are sorted by position.
    `path` is its edges in `trellis`, the graph with the pins, whose parts are worth `scores`.
    """

    lattice: "Lattice" = field(repr=False)
    bonuses: Bonuses = field(repr=False)
    pins: tuple[Pin, ...]
    genes: tuple[Gene, ...]
    score: float
    respected: np.ndarray = field(repr=False)
    trellis: Trellis = field(repr=False)
    scores: Scores = field(repr=False)
    path: np.ndarray = field(repr=False)

    @property
    def genome(self) -> Genome:
        """The lattice's genome, with its genetic code filled in."""
        return self.lattice.genome

    @property
    def respected_hints(self) -> tuple[Hint, ...]:
        return tuple(self.lattice.hints[index] for index in np.flatnonzero(self.respected))

    @property
    def conservation(self) -> float:
        """What the genes' bases earn for each unit of the conservation bonus."""
        return self.trellis.conservation(self.trellis.usage(self.path))

    def slope(self, group: str) -> float:
        """What this annotation earns for each unit of a group's bonus."""
        hints = float(self.lattice.slopes(self.bonuses, group)[self.respected].sum())
        return hints + self.conservation if group == CONSERVATION else hints

    def first_break(self, hint: Hint) -> int | None:
        """The leftmost base, unwrapped, at which the genes leave a hint; None if they do not."""
        return self._labelling.first_break(across(hint, self.lattice.skips))

    def posterior(self) -> "Posterior":
        """Probabilities under the same bonuses and pins."""
        return Posterior(self)

    def along(self, path: np.ndarray) -> "Decoding":
        """The annotation of another path through the same graph."""
        lattice, trellis = self.lattice, self.trellis
        usage = trellis.usage(path)
        respected = trellis.hint_counts(usage)[: len(lattice.hints)] > 0.5
        score = trellis.feature_counts(usage) @ lattice.model.weights
        score += lattice.earnings(self.bonuses)[respected].sum()
        score += lattice.conservation_bonus(self.bonuses) * trellis.conservation(usage)
        genes = lattice.genes_on(trellis, path)
        return replace(self, genes=genes, score=float(score), respected=respected, path=path)

    @cached_property
    def _labelling(self) -> Labelling:
        return Labelling(self.genome, self.genes)


class Posterior(Marginals):
    """The distribution over annotations under a decoding's bonuses and pins."""

    def __init__(self, decoding: Decoding) -> None:
        super().__init__(decoding.trellis, decoding.scores)
        self.decoding = decoding

    def confidence(self, gene: Gene) -> Confidence:
        """Calibrated, if the lattice has a judge."""
        decoding = self.decoding
        if (judge := decoding.lattice.judge) is None:
            return super().confidence(gene)
        return calibrated(decoding.genome, gene, decoding.genes, super().confidence, judge)

    @cached_property
    def genes(self) -> tuple[Gene, ...]:
        """The decoding's genes, each with its confidence."""
        return tuple(replace(g, confidence=self.confidence(g)) for g in self.decoding.genes)

    @cached_property
    def hints(self) -> np.ndarray:
        """For each of the lattice's hints, the probability that it is respected."""
        return self._trellis.hint_counts(self._usage)[: len(self.decoding.respected)].clip(0, 1)

    def decode(self) -> Decoding:
        """The annotation with the fewest wrong and missed sites expected. Pins still hold."""
        trellis, lattice, bonuses = self._trellis, self.decoding.lattice, self.decoding.bonuses
        forces = lattice.pin_forces(bonuses, self.decoding.pins)
        scores = trellis.rewarded(
            trellis.weighed(lattice.model.weights * _TIE_BREAK),
            np.append(lattice.earnings(bonuses) * _TIE_BREAK, forces),
            lattice.conservation_bonus(bonuses) * _TIE_BREAK,
        )
        scores.joints[:-1] += self.site_gains()
        return self.decoding.along(trellis.best_path(scores)[1])


class Lattice:
    """Every annotation that a model and some hints allow on a genome.

    Building it is the slow part; `decode` is one sweep. Any number of threads may decode at once.
    `defaults` has the model's bonuses, then the given ones, and 1 for each other group among the
    hints. A `region` of a linear sequence is decoded as if intergenic DNA lay beyond it. Hints and
    pins that reach outside it are left out, and positions remain those of the whole sequence.
    A gene may skip the bases, or read through the stop, of each of the aligner's `frameshifts`.
    A `judge` calibrates the confidences of genes.
    """

    def __init__(
        self,
        genome: Genome,
        model: Model,
        hints: Iterable[Hint] = (),
        *,
        defaults: Mapping[str, float] | None = None,
        region: Span | None = None,
        frameshifts: Iterable[Frameshift] = (),
        judge: Judge | None = None,
    ) -> None:
        self.region = region or Span(0, len(genome))
        check_size(genome, region)
        self.genome = genome if genome.code else replace(genome, code=model.usual_code)
        self.model, self.judge = model, judge
        self.frameshifts = tuple(frameshifts)
        self.skips = skips_of(genome, self.frameshifts)
        hints = tuple(hints)
        self.hints = hints_within(genome, self.region, hints)
        self.groups = tuple(dict.fromkeys(hint.group for hint in hints))
        usual = {**dict.fromkeys(self.groups, 1.0), **(defaults or {}), **model.bonuses}
        self.defaults = Bonuses(usual)
        self.odds: BaseOdds | None = None
        self._plain: Lattice | None = None
        numbers = {group: number for number, group in enumerate(self.groups)}
        self._group_numbers = np.array([numbers[hint.group] for hint in self.hints], np.int64)
        self._weights = np.array([hint.weight for hint in self.hints], float)
        sizes = [len(hint.intervals) for hint in self.hints]
        self._factors = {scale: np.array(list(map(scale.factor, sizes))) for scale in Scale}
        self.namer = Namer(self.genome, self.hints, by_place=model.nuclear)
        self._avoid = self._likely_genes() if genome.circular else []
        self._free = self._build(())
        self._pinned: tuple[tuple[Hint, ...], tuple[Trellis, Scores]] = ((), self._free)

    @property
    def trellis(self) -> Trellis:
        """The graph without pins."""
        return self._free[0]

    @property
    def cut(self) -> int:
        """The boundary of a circle that no gene touches, unless pins move it."""
        return self.trellis.cut

    @property
    def plain(self) -> "Lattice":
        """This lattice as it was before `with_odds`."""
        return self._plain or self

    def with_odds(self, odds: BaseOdds, default: float) -> "Lattice":
        """A lattice on the same graph with one more group, CONSERVATION, that weighs the odds."""
        if len(odds) != len(self.genome):
            raise ValueError(f"there are odds for {len(odds)} bases, not for {len(self.genome)}")
        lattice = copy(self.plain)
        Lattice._add_odds(lattice, self.plain, odds, default)
        return lattice

    def _add_odds(self, plain: "Lattice", odds: BaseOdds, default: float) -> None:
        self.odds, self._plain = odds, plain
        self.groups = tuple(dict.fromkeys((*self.groups, CONSERVATION)))
        self.defaults = self.defaults.updated({CONSERVATION: default})
        self._free = self._free[0].with_odds(odds), self._free[1]
        self._pinned = (), self._free

    def decode(self, bonuses: Bonuses | None = None, pins: Iterable[Pin] = ()) -> Decoding:
        """The best annotation. Other pins rebuild the graph; other bonuses do not."""
        bonuses = bonuses or self.defaults
        pins = tuple(pin for pin in pins if hints_within(self.genome, self.region, [pin.pattern]))
        trellis, weighed = self._built_for(tuple(pin.pattern for pin in pins))
        earnings = self.earnings(bonuses)
        required = np.array([pin.required for pin in pins], bool)
        forces = self.pin_forces(bonuses, pins)
        conservation = self.conservation_bonus(bonuses)

        def sweep(heeded: np.ndarray) -> tuple[Scores, float, np.ndarray, np.ndarray]:
            scores = trellis.rewarded(weighed, np.append(earnings, forces * heeded), conservation)
            score, path = trellis.best_path(scores)
            return scores, score, path, trellis.hint_counts(trellis.usage(path)) > 0.5

        heeded = np.ones(len(pins), bool)
        scores, score, path, respected = sweep(heeded)
        if (respected[len(earnings) :] != required).any():
            # Drop each pin that the conflict does not need, so that the message names only it.
            for index in range(len(pins)):
                heeded[index] = False
                heeded[index] = (sweep(heeded)[3][len(earnings) :] == required)[heeded].all()
            raise _conflict([pins[index] for index in np.flatnonzero(heeded)])
        score -= forces[required].sum()
        genes = self.genes_on(trellis, path)
        respected = respected[: len(earnings)]
        return Decoding(self, bonuses, pins, genes, score, respected, trellis, scores, path)

    def slopes(self, bonuses: Bonuses, group: str) -> np.ndarray:
        """What each hint earns for each unit of one group's bonus: 0 outside the group."""
        number = self.groups.index(group) if group in self.groups else -1
        return self._units(bonuses) * (self._group_numbers == number)

    def pin_forces(self, bonuses: Bonuses, pins: Sequence[Pin]) -> np.ndarray:
        """What each pin earns if respected: more than all else if required, else as much less."""
        signs = np.array([1.0 if pin.required else -1.0 for pin in pins])
        return signs * (PIN_STRENGTH + 2 * self.stakes(bonuses))

    def stakes(self, bonuses: Bonuses) -> float:
        """A bound on what the bonuses can add to a score or take from it."""
        spread = 0.0 if self.odds is None else self.odds.spread
        hints = float(np.abs(self.earnings(bonuses)).sum())
        return hints + abs(self.conservation_bonus(bonuses)) * spread

    def conservation_bonus(self, bonuses: Bonuses) -> float:
        """The weight of the odds, or 0 if the lattice has none."""
        return 0.0 if self.odds is None else bonuses.of_group(CONSERVATION)

    def genes_on(self, trellis: Trellis, path: np.ndarray) -> tuple[Gene, ...]:
        """The genes of a path, named after the hints that they overlap."""
        return tuple(map(self.namer.named, trellis.genes(path)))

    def earnings(self, bonuses: Bonuses) -> np.ndarray:
        """What each hint earns if respected."""
        groups = np.array([bonuses.of_group(group) for group in self.groups], float)
        return groups[self._group_numbers] * self._units(bonuses)

    def _units(self, bonuses: Bonuses) -> np.ndarray:
        """What each hint earns for each unit of its group's bonus."""
        weights = self._weights.copy()
        for hint, weight in bonuses.weights.items():
            weights[self._places.get(hint, [])] = weight
        return weights * self._factors[bonuses.scale]

    @cached_property
    def _places(self) -> dict[Hint, list[int]]:
        places: dict[Hint, list[int]] = {}
        for index, hint in enumerate(self.hints):
            places.setdefault(hint, []).append(index)
        return places

    def _built_for(self, patterns: tuple[Hint, ...]) -> tuple[Trellis, Scores]:
        known, built = self._pinned
        if patterns != known:
            built = self._build(patterns) if patterns else self._free
            self._pinned = patterns, built
        return built

    def _build(self, patterns: Sequence[Hint]) -> tuple[Trellis, Scores]:
        genome = self.genome
        # The far part of a gene over the origin lies beyond the genome's length.
        patterns = [pattern.shifted(0, genome) for pattern in patterns]
        cut = choose_cut(genome, self.hints, patterns, self._avoid) if genome.circular else 0
        every = [across(hint, self.skips) for hint in (*self.hints, *patterns)]
        trellis = Trellis.build(
            genome, self.model, every, self.region.shifted(cut), self.frameshifts
        ).with_odds(self.odds)
        return trellis, trellis.weighed(self.model.weights)

    def _likely_genes(self) -> list[Span]:
        """Where not to cut: the genes that hints give whole, or else those of a trial decoding."""
        if whole := [hint.span for hint in self.hints if hint.opens and hint.closes]:
            return whole
        cut = choose_cut(self.genome, self.hints, (), ())
        trellis = Trellis.build(self.genome, self.model, self.hints, self.region.shifted(cut))
        scores = trellis.rewarded(trellis.weighed(self.model.weights), self.earnings(self.defaults))
        spans = [gene.span for gene in trellis.genes(trellis.best_path(scores)[1])]
        if len(self.genome) > 8 * _SCOUTING_MARGIN:
            start = self.genome.wrap(cut - _SCOUTING_MARGIN)
            spans.append(Span(start, start + 2 * _SCOUTING_MARGIN))
        return spans


def check_size(genome: Genome, region: Span | None = None) -> None:
    """Refuse a genome, or a region of it, that cannot be decoded at once."""
    size = len(region or genome)
    if size < len(genome) and genome.circular:
        raise InputError(f"{genome.name} is circular, so it is decoded whole")
    if region and not 0 <= region.start < region.end <= len(genome):
        raise InputError(f"the region is outside {genome.name}, which has {len(genome):,} bases")
    if size > LONGEST_GENOME:
        advice = "" if genome.nuclear else ". A nuclear sequence needs a nuclear model, such as fly"
        raise LimitError(
            f"{genome.name} has {size:,} bases to decode at once; the limit is {LONGEST_GENOME:,}"
            + advice
        )


def hints_within(genome: Genome, region: Span, hints: Iterable[Hint]) -> tuple[Hint, ...]:
    """The hints that lie wholly inside the region."""
    if len(region) == len(genome):
        return tuple(hints)
    start, end = region.start, region.end
    return tuple(
        hint
        for hint in hints
        if start <= hint.intervals[0].span.start and hint.intervals[-1].span.end <= end
    )


def _conflict(pins: Sequence[Pin]) -> PinConflictError:
    if len(pins) > 1:
        return PinConflictError(f"these pins cannot all hold: {'; '.join(map(str, pins))}")
    return PinConflictError(
        f"this pin cannot hold: {pins[0]}. No gene with a start, a stop and an open reading "
        "frame between them fits it"
    )
