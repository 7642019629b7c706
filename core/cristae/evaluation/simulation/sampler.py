"""Drawing bases, codons, signals and lengths from the parts of a model."""

from bisect import bisect
from collections.abc import Mapping, Sequence

import numpy as np

from cristae.genome import GeneticCode
from cristae.genome.bases import BASES, CODONS
from cristae.models import Model, Segment, Signal
from cristae.models.reading import ORDER

_CONTEXTS = 4**ORDER


class Sampler:
    """One stream of random draws from a model. Not for sharing between threads."""

    def __init__(self, model: Model, code: GeneticCode, seed: int) -> None:
        self.model, self.code = model, code
        self.random = np.random.default_rng(seed)

    def choose(self, log_weights: Sequence[float] | np.ndarray) -> int:
        """An index, by the Gumbel-max trick, which needs no normalising."""
        return int(np.argmax(log_weights + self.random.gumbel(size=len(log_weights))))

    def dna(self, table: np.ndarray, length: int) -> str:
        """Bases from one of the content model's chains."""
        sums = np.exp(table).reshape(_CONTEXTS, 4).cumsum(axis=1)
        bounds = (sums[:, :3] / sums[:, 3:]).tolist()
        context, bases = 0, []
        for draw in self.random.random(ORDER + length).tolist():
            base = bisect(bounds[context], draw)
            context = (context * 4 + base) % _CONTEXTS
            bases.append(BASES[base])
        return "".join(bases[ORDER:])

    def codon(self, previous: str, allowed: np.ndarray) -> str:
        """One of the codons that `allowed` marks, as the coding chain has it follow another."""
        words = CODONS.index(previous) * 64 + np.arange(64)
        scores = sum(
            row[(words >> 2 * (2 - place)) % len(row)]
            for place, row in enumerate(self.model.content.coding)
        )
        return CODONS[self.choose(np.where(allowed, scores, -np.inf))]

    def start_codon(self) -> str:
        scores = np.where(self.code.is_start[:64], self.model.start_codons, -np.inf)
        return CODONS[self.choose(scores)]

    def around(self, signal: Signal, known: Mapping[int, str]) -> tuple[str, str, float]:
        """A signal's bases before and after its site, and the log-probability of those known.

        `known` has bases by their distance from the site: -1 is the last one before it.
        """
        model = self.model.signals[signal]
        bases, fit = [0] * len(model.parents), 0.0
        for place in model.sampling_order():
            first, second = model.parents[place]
            scores = model.tables[place, bases[first], bases[second]]
            if letter := known.get(place + model.offset):
                bases[place] = BASES.index(letter)
                fit += float(scores[bases[place]])
            else:
                bases[place] = self.choose(scores)
        text = "".join(BASES[base] for base in bases)
        return text[: -model.offset], text[-model.offset :], fit

    def length(self, segment: Segment, least: int, most: int) -> int:
        lengths = np.arange(least, most + 1)
        return least + self.choose(self.model.lengths[segment].log_probabilities(lengths))
