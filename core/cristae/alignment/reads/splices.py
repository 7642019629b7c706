"""From the jumps of single reads to the introns that explain them.

Jumps of about one length and place form a cluster. Each parse of its consensus is priced in bits:
for its short exons, for introns that fit no splicing rule, and for bases left unexplained.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from math import log2
from typing import NamedTuple

import numpy as np

from cristae.alignment.reads.known import KnownGenes
from cristae.alignment.reads.mismatches import letters
from cristae.alignment.reads.parses import Parse, with_one_intron, with_short_exons
from cristae.alignment.reads.pileup import Jump, Pileup
from cristae.alignment.reads.spellings import consensus, differences, distance, errors
from cristae.genome import Genome, Span, Strand
from cristae.genome.bases import reverse_complement
from cristae.hints.reads import Mismatch
from cristae.progress import Progress

UNRULY_BITS = 8.0
"""Few introns fit neither rule, and there are many more such places."""
EXON_BITS = 11.0
"""One junction in a hundred hides a short exon, which may be at any of some twenty places."""
RIVAL_BITS = 4.0
"""A parse within this of the cheapest is kept, for the decoder to choose."""
MOST_RIVALS = 100
"""With more, the reads do not tell where the introns are."""
MOST_UNEXPLAINED = 3
"""Bases of the consensus, as where the reads are of another strain."""
LEAST_SHARE = 0.01
"""Of the reads at a place. Chimeras and the polymerase's own jumps stay below it."""
LEAST_FIRM = 0.1
"""Of a cluster's reads. What follows an RNA's end, be it a tail, an adapter or the start of a ring,
is the same in many reads, and a dozen of its bases match somewhere by chance."""
MOST_CLUSTERS = 2000
DRIFT, REACH = 6, 12
"""Bases by which the jumps of a cluster may differ in length, and lie apart."""
FLANK = 14
MOST_SPELLINGS = 12


class Prices(NamedTuple):
    """Bits for an error in one read, and for a base at which all reads differ from the genome."""

    error: float
    variant: float

    @classmethod
    def of(cls, error_rate: float, divergence: float) -> "Prices":
        return cls(-log2(error_rate / 4), -log2(divergence / 3))


class Placing(NamedTuple):
    """Introns from left to right, and the bits by which they lose to the best placing."""

    introns: tuple[Span, ...]
    strand: Strand
    unruly: int
    loss: float


@dataclass(frozen=True)
class Splice:
    """A cluster of jumps, and its placings, best first. It has none if nothing explains it.

    `jumps` has each as it was counted, with the distance that brings it to the cluster's turn of
    the circle. `edits` are the differences that remain under the best placing.
    """

    span: Span
    jumps: Mapping[Jump, int]
    reads: int
    placings: tuple[Placing, ...] = ()
    edits: tuple[Mismatch, ...] = ()


def find_splices(
    pileup: Pileup, depth: np.ndarray, known: KnownGenes, prices: Prices, progress: Progress
) -> list[Splice]:
    """The firm clusters that have a fair share of the reads at one of their ends."""
    genome, jumps, clusters = pileup.genome, pileup.jumps, []
    for members in _clusters(genome, jumps):
        first, reads = next(iter(members)), sum(jumps[each] for each in members)
        firm = sum(pileup.firm[each] for each in members) >= LEAST_FIRM * reads
        if (
            firm
            and reads >= LEAST_SHARE * depth.take([first.left - 1, first.right], mode="wrap").min()
        ):
            clusters.append(Splice(Span(first.left, first.right), members, reads))
    clusters = sorted(clusters, key=lambda each: -each.reads)[:MOST_CLUSTERS]
    splices: list[Splice] = []
    # Short ones first, so that a jump over two introns can be told by them.
    for cluster in sorted(clusters, key=lambda each: len(each.span)):
        progress("Placing introns", len(splices) / len(clusters))
        splices.append(_Window(genome, cluster, jumps, prices).placed(known, splices))
    return splices


def _clusters(genome: Genome, jumps: Counter[Jump]) -> list[dict[Jump, int]]:
    """The commonest jump first in each."""
    size, clusters = len(genome), []
    by_shift: defaultdict[int, list[tuple[Jump, dict[Jump, int]]]] = defaultdict(list)
    for jump in sorted(jumps, key=lambda each: (-jumps[each], len(each.between), each)):
        shifts = sorted(range(-DRIFT, DRIFT + 1), key=abs)
        for first, members in (pair for drift in shifts for pair in by_shift[jump.shift + drift]):
            turn = round((first.left - jump.left) / size) * size if genome.circular else 0
            apart = jump.left + turn - first.left
            if -len(jump.between) - REACH <= apart <= len(first.between) + REACH:
                members[jump] = turn
                break
        else:
            clusters.append({jump: 0})
            by_shift[jump.shift].append((jump, clusters[-1]))
    return clusters


class _Window:
    """The DNA around one cluster, and its reads' spellings of the RNA, on the forward strand."""

    def __init__(
        self, genome: Genome, cluster: Splice, jumps: Counter[Jump], prices: Prices
    ) -> None:
        self.genome, self.cluster, self.prices = genome, cluster, prices
        chosen = list(cluster.jumps.items())[:MOST_SPELLINGS]
        self.start = min(jump.left + turn for jump, turn in chosen) - FLANK
        end = max(jump.right + turn for jump, turn in chosen) + FLANK
        self.dna = dna = genome.fetch(Span(self.start, end))
        self.reverse = reverse_complement(dna)
        self.spellings: Counter[str] = Counter()
        for jump, turn in chosen:
            left, right = jump.left + turn - self.start, jump.right + turn - self.start
            self.spellings[dna[:left] + letters(jump.between) + dna[right:]] += jumps[jump]
        self.rna = consensus(self.spellings)
        self.least_errors = errors(self.rna, self.spellings)
        self.price_of_text = cache(self._price_of_text)

    def placed(self, known: KnownGenes, earlier: Sequence[Splice]) -> Splice:
        strands = known.strands_at(self.cluster.span)
        priced = {
            (strand, parse): self._price(parse, strand)
            for strand in strands
            for parse in with_one_intron(*self._as_read(strand))
        }
        for strand, parse in self._of_earlier(earlier, strands):
            priced[strand, parse] = self._price(parse, strand) - EXON_BITS
        for count in (1, 2) if self.cluster.reads > 1 else (1,):
            if min(priced.values()) + RIVAL_BITS >= count * EXON_BITS:
                for strand in strands:
                    for parse in with_short_exons(*self._as_read(strand), count):
                        priced.setdefault((strand, parse), self._price(parse, strand))
        least = min(priced.values())
        rivals = sorted(
            (price - least, key) for key, price in priced.items() if price < least + RIVAL_BITS
        )
        if not 0 < len(rivals) <= MOST_RIVALS:
            return self.cluster
        placings = tuple(
            Placing(self._introns(parse, strand), strand, parse.unruly, loss)
            for loss, (strand, parse) in rivals
        )
        cluster, best = self.cluster, placings[0].introns
        span = Span(best[0].start, best[-1].end)
        return Splice(span, cluster.jumps, cluster.reads, placings, tuple(self._edits(best)))

    def _as_read(self, strand: Strand) -> tuple[str, str]:
        if strand is Strand.FORWARD:
            return self.dna, self.rna
        return self.reverse, reverse_complement(self.rna)

    def _price(self, parse: Parse, strand: Strand) -> float:
        text = parse.spliced(self.dna if strand is Strand.FORWARD else self.reverse)
        price = self.price_of_text(text if strand is Strand.FORWARD else reverse_complement(text))
        return price + UNRULY_BITS * parse.unruly + EXON_BITS * (len(parse.introns) - 1)

    def _price_of_text(self, text: str) -> float:
        """Where it is not the consensus, either the reads are wrong or the genome is."""
        apart = distance(text, self.rna)
        if apart > MOST_UNEXPLAINED + len(text) // 20:
            return float("inf")
        more = errors(text, self.spellings) - self.least_errors if apart else 0
        return min(more * self.prices.error, apart * self.prices.variant)

    def _introns(self, parse: Parse, strand: Strand) -> tuple[Span, ...]:
        spans = [Span(*intron) for intron in parse.introns]
        if strand is Strand.REVERSE:
            spans = [span.mirrored(len(self.dna)) for span in reversed(spans)]
        return tuple(span.shifted(self.start) for span in spans)

    def _of_earlier(
        self, earlier: Sequence[Splice], strands: Sequence[Strand]
    ) -> Iterator[tuple[Strand, Parse]]:
        """Pairs of splices that other reads show apart, and that together make this jump."""
        size, inside = len(self.dna), []
        for best in (each.placings[0] for each in earlier if each.placings):
            turn = self.genome.wrap(best.introns[0].start - self.start) - best.introns[0].start
            spans = [span.shifted(turn) for span in best.introns]
            if spans[0].start > 0 and spans[-1].end < size:
                inside.append(spans)
        for first in (spans for spans in inside if spans[0].start < len(self.rna)):
            for spans in (first + each for each in inside if each[0].start > first[-1].end):
                if abs(size - sum(map(len, spans)) - len(self.rna)) <= DRIFT:
                    for strand in strands:
                        own = (
                            spans if strand is Strand.FORWARD else [s.mirrored(size) for s in spans]
                        )
                        introns = sorted((span.start, span.end) for span in own)
                        yield strand, Parse.of(self._as_read(strand)[0], *introns)

    def _edits(self, introns: Sequence[Span]) -> Iterator[Mismatch]:
        places = np.arange(self.start, self.start + len(self.dna) + 1)
        for intron in introns:
            places = places[(places < intron.start) | (places >= intron.end)]
        text = "".join(self.dna[at - self.start] for at in places[:-1])
        total = self.spellings.total()
        shared: Counter[tuple[int, int, str]] = Counter()
        for spelling, reads in self.spellings.items():
            shared.update(dict.fromkeys(differences(text, spelling), reads))
        for (start, end, bases), reads in shared.items():
            if "N" not in bases and places[max(end - 1, start)] - places[start] <= end - start:
                share = round(self.cluster.reads * reads / total)
                yield Mismatch(int(places[start]), text[start:end], bases, share)
