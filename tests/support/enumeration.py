"""An oracle for the decoder: list every annotation of a tiny genome, and score each from scratch.

It reads a model's tables, but calls no scoring or decoding code.
"""

import random
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
from Bio.Data import CodonTable
from Bio.Seq import reverse_complement

from cristae.decoding.sites import SKIP_REFUND
from cristae.genome import Genome, Span, Strand
from cristae.hints import Hint, Interval, Label
from cristae.models import (
    ContentModel,
    CrfFeature,
    LengthModel,
    Model,
    Segment,
    Signal,
    SignalModel,
)

E, I, X = Label.EXON, Label.INTRON, Label.INTERGENIC  # noqa: E741
JUNCTION_THRESHOLD = 1.1


class Structure(NamedTuple):
    strand: int
    exons: tuple
    groups: tuple
    phase: int
    partial_start: bool
    partial_stop: bool


def structure(gene):
    exons = tuple((exon.start, exon.end) for exon in gene.exons)
    groups = tuple(group and group.value for group in gene.groups)
    return Structure(gene.strand, exons, groups, gene.phase, gene.partial_start, gene.partial_stop)


def random_model(seed):
    rng = np.random.default_rng(seed)

    def log_probabilities(*shape):
        return np.log(rng.dirichlet([3] * 4, shape))

    def signal(kind):
        parents = np.array([[0, 0], [0, 1], [0, 1], [1, 3]])
        threshold = -99.0 if kind is Signal.START else JUNCTION_THRESHOLD
        tables = log_probabilities(4, 4, 4)
        return SignalModel(-2, parents, tables, np.log(np.full(4, 0.25)), threshold, "random")

    weights = rng.uniform(0.1, 0.8, len(CrfFeature))
    weights[[CrfFeature.GENES, CrfFeature.GROUP_I_INTRONS, CrfFeature.GROUP_II_INTRONS]] = 2
    weights[CrfFeature.PARTIAL_ENDS] = -2
    return Model(
        name="random",
        codes={4: 1},
        content=ContentModel(
            log_probabilities(3, 64).reshape(3, -1),
            log_probabilities(64).ravel(),
            log_probabilities(64).ravel(),
        ),
        signals={kind: signal(kind) for kind in Signal},
        start_codons=np.log(rng.dirichlet([3] * 64)),
        lengths={
            segment: LengthModel(
                rng.uniform(-4, -1, rng.integers(1, 8)), -rng.uniform(0.05, 0.4), ""
            )
            for segment in Segment
        },
        profiles=(),
        weights=weights,
        bonuses={},
    )


def random_genome(rng, *, circular):
    pieces = ["ATG", "TAA", "CAT", "TTA", "TAG", "AGA", "TGA", "T", "A", "G", "C", "TA", "GC"]
    size, dna = rng.randint(16, 25), ""
    while len(dna) < size:
        dna += rng.choice(pieces) if rng.random() > 0.02 else "N"
    return Genome("tiny", dna, circular=circular, code=rng.choice([1, 2, 3, 4]))


def random_hints(rng, genome, structures):
    """Parts of real annotations, loosened or not, and random runs; some twice."""
    size, hints = len(genome), []
    for _ in range(rng.randint(0, 7)):
        if structures and rng.random() < 0.65:
            hint = _hint_from(rng, rng.choice(structures), size)
        else:
            edges = sorted(rng.sample(range(size + 1), rng.randint(2, 4)))
            shift = rng.randrange(size - edges[0]) if genome.circular else 0
            labels = [rng.choice([E, I, X, X, E | I, I | X, E | X]) for _ in edges]
            parts = [
                Interval(Span(a + shift, b + shift), label)
                for (a, b), label in zip(pairwise(edges), labels, strict=False)
            ]
            hint = Hint(tuple(parts), rng.choice("ab"), rng.uniform(-2, 3))
        hints += [hint] * rng.choice([1, 1, 1, 2])
    return hints


def _hint_from(rng, gene, size):
    strand = rng.choice([Strand(gene.strand), Strand(gene.strand), None])
    framed = strand and rng.random() < 0.6
    first, last = gene.exons[0][0], gene.exons[-1][1]
    low, high = first, last
    if rng.random() < 0.6:
        low, high = sorted(rng.sample(range(max(first - 3, 0), min(last + 3, size) + 1), 2))
    places = _labels(gene)
    edges = sorted(
        {low, high, *(edge for exon in gene.exons for edge in exon if low < edge < high)}
    )
    parts = []
    for a, b in pairwise(edges):
        label, _, place = places.get(a if gene.strand > 0 else b - 1, (X, 0, 0))
        phase = -place % 3 if framed and label is E else None
        parts.append(Interval(Span(a, b), label, strand, phase))
    opens = rng.random() < (0.6 if low == first else 0.05) and parts[0].label is E
    closes = rng.random() < (0.6 if high == last else 0.05) and parts[-1].label is E
    return Hint(tuple(parts), rng.choice("ab"), rng.uniform(-2, 3), opens, closes)


def _labels(gene):
    """By base: the label, the strand and the place in the codon."""
    coding = [base for a, b in gene.exons for base in range(a, b)][:: gene.strand]
    labels = dict.fromkeys(range(gene.exons[0][0], gene.exons[-1][1]), (I, gene.strand, 0))
    labels.update({base: (E, gene.strand, (n - gene.phase) % 3) for n, base in enumerate(coding)})
    return labels


def respects(annotation, hint, size):
    labels = [{base % size: own for base, own in _labels(gene).items()} for gene in annotation]
    for part in hint.intervals:
        for base in range(part.span.start, part.span.end):
            here = [each[base % size] for each in labels if base % size in each] or [(X, 0, 0)]
            depth = base - part.span.start if part.strand == 1 else part.span.end - 1 - base
            if not any(
                label in part.label
                and (label is X or part.strand in (None, strand))
                and (label is not E or part.phase is None or place == (depth - part.phase) % 3)
                for label, strand, place in here
            ):
                return False
    ends = [((g.partial_start, g.partial_stop)[:: g.strand], g.exons) for g in annotation]
    lefts = {exons[0][0] for partial, exons in ends if not partial[0]}
    rights = {exons[-1][1] % size for partial, exons in ends if not partial[1]}
    return (not hint.opens or hint.span.start in lefts) and (
        not hint.closes or hint.span.end % size in rights
    )


class Oracle:
    """Works on a genome that is linear, or already cut: no gene touches a circle's ends.

    `named` lists further candidate junctions as (position, strand, "donor" or "acceptor", group).
    Along a strand, `skips` are (strand, start, end, bases of the codon before it), and `passable`
    has the (strand, start) of each stop that a gene may read through.
    """

    def __init__(self, genome, model, named=(), skips=(), passable=()):
        self.skips, self.passable = set(skips), set(passable)
        self.genome, self.model, self.size, self.named = genome, model, len(genome), set(named)
        self.table = CodonTable.unambiguous_dna_by_id[genome.code]
        self.text = {1: genome.sequence, -1: reverse_complement(genome.sequence)}
        self.genes = {}
        for strand in (1, -1):
            for phase, partial in [(0, False), *((phase, True) for phase in range(3))]:
                for start in range(self.size) if not partial else [0] * (not genome.circular):
                    self._grow(strand, start, [], [], phase, partial)

    def _base(self, strand, at):
        inside = self.genome.circular or 0 <= at < self.size
        return "ACGT".find(self.text[strand][at % self.size]) if inside else -1

    def _signal(self, name, strand, at):
        model = self.model.signals[Signal(name)]
        window = [self._base(strand, at + model.offset + k) for k in range(len(model.parents))]
        return sum(
            model.tables[k, window[a], window[b], window[k]] - model.background[window[k]]
            for k, (a, b) in enumerate(model.parents)
            if min(window[a], window[b], window[k]) >= 0
        )

    def _is_junction(self, kind, group, strand, at):
        place = at if strand > 0 else self.size - at
        return (place, strand, kind, group) in self.named or (
            self._signal(f"{kind} {group}", strand, at) >= JUNCTION_THRESHOLD
        )

    def _grow(self, strand, start, exons, groups, phase, partial):
        text, margin = self.text[strand], int(self.genome.circular)
        if not exons and not partial and text[start : start + 3] not in self.table.start_codons:
            return
        for end in range(start + 3, self.size + 1 - margin) if start >= margin else ():
            more = [*exons, (start, end)]
            cds = "".join(text[a:b] for a, b in more)[phase:]
            codons = [cds[k : k + 3] for k in range(0, len(cds) - 2, 3)]
            places = [at for a, b in more for at in range(a, b)][phase:]
            stops = [3 * k for k, codon in enumerate(codons) if codon in self.table.stop_codons]
            whole = [k for k in stops if places[k + 2] - places[k] == 2]
            barred = set(stops) - {k for k in whole if (strand, places[k]) in self.passable}
            if len(cds) - 3 in stops and barred <= {len(cds) - 3}:
                self._add(strand, more, groups, phase, partial, False)
            if barred:
                return
            for way, first, resume, before in self.skips:
                if (way, first, before) == (strand, end, len(cds) % 3):
                    self._grow(strand, resume, more, [*groups, None], phase, partial)
            if end == self.size:
                self._add(strand, more, groups, phase, partial, True)
            for group in ("I", "II"):
                if self._is_junction("donor", group, strand, end):
                    for resume in range(end + 1, self.size):
                        if self._is_junction("acceptor", group, strand, resume):
                            self._grow(strand, resume, more, [*groups, group], phase, partial)

    def _content(self, table, strand, at):
        word = [self._base(strand, k) for k in range(at - 3, at + 1)]
        number = int("".join(map(str, word)), 4) if min(word) >= 0 else None
        return 0 if number is None else table[number] - self.model.content.intergenic[number]

    def _length(self, name, length):
        model = self.model.lengths[Segment(name)]
        extra = max(length - len(model.head), 0)
        return model.head[length - extra - 1] + extra * model.slope

    def _add(self, strand, exons, groups, phase, no_start, no_stop):
        counts, text, content = np.zeros(len(CrfFeature)), self.text[strand], self.model.content
        counts[CrfFeature.GENES], counts[CrfFeature.PARTIAL_ENDS] = 1, no_start + no_stop
        for n, at in enumerate(at for a, b in exons for at in range(a, b)):
            place = (n - phase) % 3
            counts[CrfFeature.CODING_CONTENT] += self._content(content.coding[place], strand, at)
            counts[CrfFeature.CODING_BASES] += 0.01
        names = ["first", *["inner"] * (len(exons) - 2), "last"] if groups else ["single"]
        for name, (a, b) in zip(names, exons, strict=True):
            counts[CrfFeature.EXON_LENGTH] += self._length(f"{name} exon", b - a)
        for group, ((_, a), (b, _)) in zip(groups, pairwise(exons), strict=True):
            if group is None:
                counts[CrfFeature.EXON_LENGTH] += SKIP_REFUND
                continue
            for at in range(a, b):
                counts[CrfFeature.INTRON_CONTENT] += self._content(content.intron, strand, at)
                counts[CrfFeature.INTRON_BASES] += 0.01
            counts[CrfFeature.INTRON_LENGTH] += self._length(f"intron {group}", b - a)
            counts[CrfFeature[f"GROUP_{group}_DONOR"]] += self._signal(f"donor {group}", strand, a)
            counts[CrfFeature[f"GROUP_{group}_ACCEPTOR"]] += self._signal(
                f"acceptor {group}", strand, b
            )
            counts[CrfFeature[f"GROUP_{group}_INTRONS"]] += 1
        start = exons[0][0]
        if not no_start:
            codon = text[start : start + 3]
            number = ["".join(c) for c in product("ACGT", repeat=3)].index(codon)
            counts[CrfFeature.START_SIGNAL] = self._signal("start", strand, start)
            counts[CrfFeature.START_CODON] = self.model.start_codons[number]
            counts[CrfFeature.START_OTHER_THAN_ATG] = codon != "ATG"
            earlier = [at for at in range(start - 3, -1, -3) if (strand, at) not in self.passable]
            upstream = [text[at : at + 3] for at in earlier]
            marks = [c for c in upstream if c == "ATG" or c in self.table.stop_codons]
            counts[CrfFeature.START_AFTER_AN_ATG] = marks[:1] == ["ATG"]
        if not no_stop:
            counts[CrfFeature.STOP_SIGNAL] = self._signal("stop", strand, exons[-1][1])
        if strand < 0:
            exons = [(self.size - b, self.size - a) for a, b in reversed(exons)]
        gene = Structure(strand, tuple(exons), tuple(groups[::strand]), phase, no_start, no_stop)
        self.genes[gene] = counts

    def annotations(self, overlap_allowed):
        """Every annotation, with its feature counts."""

        def extend(chosen, counts, free_from):
            yield chosen, counts
            for gene, more in self.genes.items():
                start, total = gene.exons[0][0], counts + more
                shared = chosen[-1].exons[-1][1] - start if chosen else -1
                if shared >= 0:
                    # Shared bases lie inside both terminal exons, and in no third gene.
                    edge = start + shared
                    inside = max(chosen[-1].exons[-1][0], free_from) < start
                    if not (
                        inside and edge < gene.exons[0][1] and overlap_allowed(chosen[-1], gene)
                    ):
                        continue
                    total[CrfFeature.OVERLAPS] += shared > 0
                    total[CrfFeature.OVERLAPPING_BASES] += shared
                yield from extend((*chosen, gene), total, start + max(shared, 0))

        return extend((), np.zeros(len(CrfFeature)), -1)


def random_case(seed):
    """A model, a genome and hints that are small enough to enumerate."""
    rng = random.Random(seed)
    model, genome = random_model(seed % 7), random_genome(rng, circular=seed % 3 == 0)
    hints = random_hints(rng, genome, list(Oracle(genome, model).genes))
    origin = rng.randrange(len(genome)) if genome.circular else 0
    return model, genome.rotated(origin), [hint.shifted(-origin, genome) for hint in hints]
