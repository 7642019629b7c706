"""Ranks an alignment's structures by what the aligner cannot see: neighbours and near references.

A structure's log-odds are a weighted sum of its StructureFeatures.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import compress
from typing import NamedTuple

import numpy as np

from cristae.alignment.proteins.alignment import Alignment
from cristae.alignment.proteins.end_rivals import end_rivals
from cristae.alignment.proteins.hinting import TEMPERATURE
from cristae.alignment.proteins.neighbours import Gaps, Neighbour
from cristae.alignment.proteins.paths import Candidate
from cristae.alignment.proteins.short_stops import resized
from cristae.genome import Gene, Genome, Span, Strand, genetic_code
from cristae.genome.bases import CODONS, UNKNOWN_CODON
from cristae.genome.codes import encode_protein
from cristae.genome.gene import ends_in_an_intron
from cristae.genome.runs import is_skip
from cristae.models import Model, Profile
from cristae.models.features import StructureFeature as Feature
from cristae.models.profile import REACH
from cristae.models.references import References, sketch

USUAL_INTRON = 1300
"""Bases: about the median in the yeasts and moulds."""
LEAST_RIVAL_LOSS = 0.5
"""Nats. An end rival is there to be weighed by evidence or a curator, and never wins by itself."""
SURE_EXONS = 10.0
"""Nats of matches. Records often read on into an intron's ORF, so the weights reward a long tail.
A structure that gives up this much for one is dubious."""
LEAST_BREAK_LEAD = 3.0
"""Nats. A broken structure is dubious unless the aligner prefers it by this much to each whole,
intact one. A frameshift can buy a usual length with a few chance matches."""
LEAST_DUBIOUS_LOSS = 2.5
"""Nats. The decoder would make up for less, as it too likes a long exon."""
MOST_VARIED, CLOSE_END = 4, 2.0
"""Structures that are also given the best other end, if that trails by less than these log-odds."""

_CONTEXT = 12
"""Bases before a start whose G+C counts."""
_UPSTREAM = 450
"""Bases before a start in which an earlier one is sought."""
_BESIDE, _NEAR, _FAR = 1.5, 20, 200
"""Bases: the scales of touching a neighbour and of following it, and a gap that says nothing."""
_RARE_START = 0.02
"""Added to a start codon's share among the nearest references."""
_RESIDUES_A_UNIT = 30
_NUMBERS = {codon: number for number, codon in enumerate(CODONS)}
_AT_THE_START = (
    (Feature.START_IN_A_GENE, Feature.START_AFTER_A_GENE, Feature.START_AT_A_GENE),
    (Feature.START_IN_A_TRNA, Feature.START_AFTER_A_TRNA, Feature.START_AT_A_TRNA),
)


class Described(NamedTuple):
    """For each candidate, a row of `features`, and the least that it must trail the best by."""

    alignment: Alignment
    features: np.ndarray
    handicaps: np.ndarray


def ranked(
    genome: Genome, model: Model, alignments: Sequence[Alignment], trnas: Sequence[Neighbour]
) -> tuple[Alignment, ...]:
    """As they are, if the model has no ranking."""
    if (weights := model.ranking) is None:
        return tuple(alignments)
    return tuple(
        rescored(each, weights) for each in described(genome, model, alignments, trnas, weights)
    )


def rescored(described: Described, weights: np.ndarray) -> Alignment:
    """The best keeps the aligner's best score, and the others trail it on the aligner's scale."""
    alignment, features, handicaps = described
    odds = features @ weights
    losses = np.maximum(odds[handicaps == 0].max() - odds, handicaps)
    scores = alignment.best.score - TEMPERATURE * losses
    order = np.argsort(losses, kind="stable")
    candidates = (replace(alignment.candidates[n], score=float(scores[n])) for n in order)
    return replace(alignment, candidates=tuple(candidates))


def described(
    genome: Genome,
    model: Model,
    alignments: Sequence[Alignment],
    trnas: Sequence[Neighbour],
    weights: np.ndarray,
) -> list[Described]:
    """Each alignment, with the end rivals of the structure that is best by `weights`."""
    genes = [(each.best.gene.span, each.best.gene.strand) for each in alignments]
    to_trnas = {
        way: (Gaps(genome, way, trnas), Gaps(genome, way, [t for t in trnas if t[1] is way]))
        for way in Strand
    }
    found = []
    for n, (each, (_, strand)) in enumerate(zip(alignments, genes, strict=True)):
        gaps = Gaps(genome, strand, genes[:n] + genes[n + 1 :]), *to_trnas[strand]
        if profile := each.profile or model.profile_of(each.family):
            found.append(_Describer(genome, model, profile, gaps).of(each, weights))
    return found


def residue_numbers(gene: Gene, positions: np.ndarray) -> np.ndarray:
    """For the first bases of some codons, their places in the protein, from 0."""
    exons = gene.exons[:: gene.strand]
    forward = gene.strand is Strand.FORWARD
    if len(exons) == 1:
        return (positions - exons[0].start if forward else exons[0].end - 1 - positions) // 3
    fives = np.array([exon.start if forward else 1 - exon.end for exon in exons])
    before = np.cumsum([0, *map(len, exons[:-1])])
    along = positions * int(gene.strand)
    exon = np.searchsorted(fives, along, side="right") - 1
    return (along - fives[exon] + before[exon]) // 3


def odd_intron_lengths(gene: Gene) -> list[float]:
    return [abs(math.log(len(each) / USUAL_INTRON)) for each in gene.introns if not is_skip(each)]


class _Describer:
    def __init__(
        self, genome: Genome, model: Model, profile: Profile, gaps: tuple[Gaps, Gaps, Gaps]
    ) -> None:
        """`gaps` are to the other genes, to the tRNAs, and to those of the gene's own strand."""
        self.genome, self.model, self.profile = genome, model, profile
        self.code = genetic_code(genome.code or model.usual_code)
        self.gaps = gaps
        self.start, self.stop = cache(self._start), cache(self._stop)
        self._kin: np.ndarray | None = None

    def of(self, alignment: Alignment, weights: np.ndarray) -> Described:
        candidates, best = alignment.candidates, alignment.best
        features = np.zeros((len(candidates), len(Feature)))
        whole = np.array([not (c.gene.partial_start or c.gene.partial_stop) for c in candidates])
        if whole[0]:
            own = self._features([candidates[n] for n in np.flatnonzero(whole)])
            features[whole] = own - own[0]
        features[:, Feature.ALIGNMENT] = [each.score - best.score for each in candidates]
        handicaps = self._handicaps(candidates, whole)
        ranks = np.argsort(np.where(handicaps, np.inf, -features @ weights), kind="stable")
        if varied := [n for n in ranks[:MOST_VARIED] if whole[n] and candidates[n].other_ends]:
            ended, rows = self._other_ends(candidates, features, varied, weights)
            candidates, features = (*candidates, *ended), np.concatenate([features, rows])
            whole, handicaps = np.append(whole, [True] * len(ended)), handicaps + [0.0] * len(ended)
        first = int(np.where(handicaps, -np.inf, features @ weights).argmax())
        leader, listed = candidates[first], {each.gene for each in candidates}
        tables, rivals, rivals_lose = [features], [], []
        intact = whole[first] and not leader.frameshifts
        for kind, rival in end_rivals(self.genome, self.code, leader) if intact else ():
            if rival.gene not in listed:
                row = features[first].copy()
                lost = max(float(leader.gains.sum() - rival.gains.sum()), 0)
                row[kind], row[Feature.MATCHES_LOST] = 1, math.log1p(lost)
                if kind is Feature.LAST_INTRON_READ_INTO and rival.gene.span == leader.gene.span:
                    row[kind], row[Feature.LAST_INTRON_IS_OPEN] = 0, 1
                tables.append(row[None])
                rivals_lose.append(0 if row[Feature.LAST_INTRON_IS_OPEN] else LEAST_RIVAL_LOSS)
                rivals.append(rival)
        every = replace(alignment, candidates=(*candidates, *rivals))
        return Described(every, np.concatenate(tables), np.array(handicaps + rivals_lose))

    def _other_ends(
        self,
        candidates: Sequence[Candidate],
        features: np.ndarray,
        varied: Sequence[int],
        weights: np.ndarray,
    ) -> tuple[list[Candidate], np.ndarray]:
        """Each other end of the first of the `varied`, and the best of those ends on the rest."""
        leader, listed = candidates[varied[0]], {each.gene for each in candidates}
        ended = [resized(self.genome, leader, change) for change in leader.other_ends]
        own = self._features([leader, *ended])
        changes = own[1:] - own[0]
        changes[:, Feature.OTHER_END] = 1
        rows, top = list(features[varied[0]] + changes), int((changes @ weights).argmax())
        for number in varied[1:] if changes[top] @ weights > -CLOSE_END else ():
            if (other := candidates[number]).other_ends == leader.other_ends:
                ended.append(resized(self.genome, other, leader.other_ends[top]))
                rows.append(features[number] + changes[top])
        new = [each.gene not in listed for each in ended]
        return list(compress(ended, new)), np.array(rows)[new]

    def _handicaps(self, candidates: Sequence[Candidate], whole: np.ndarray) -> list[float]:
        """At least one candidate has none."""
        intact = (each for each in compress(candidates, whole) if not each.frameshifts)
        least = max((each.score for each in intact), default=-math.inf) + LEAST_BREAK_LEAD
        needless = [bool(each.frameshifts) and each.score < least for each in candidates]
        best = candidates[needless.index(False)]

        def drops_sure_exons(other: Candidate) -> bool:
            lost = float(best.gains.sum() - other.gains.sum())
            return lost >= SURE_EXONS and ends_in_an_intron(self.genome, other.gene, best.gene)

        pairs = zip(needless, candidates, strict=True)
        return [LEAST_DUBIOUS_LOSS * (own or drops_sure_exons(each)) for own, each in pairs]

    def _features(self, candidates: Sequence[Candidate]) -> np.ndarray:
        genes, start, stop = [c.gene for c in candidates], self.start, self.stop
        starts = [start(_five_prime(gene), gene.strand) for gene in genes]
        stops = [stop(_three_prime(gene), gene.strand, gene.coding_length % 3) for gene in genes]
        features = np.array([row for row, _ in starts]) + stops
        introns = [odd_intron_lengths(gene) if len(gene.exons) > 1 else [] for gene in genes]
        features[:, Feature.INTRONS] = list(map(len, introns))
        features[:, Feature.ODD_INTRON_LENGTHS] = list(map(sum, introns))
        features[:, Feature.MATCHED_RESIDUES] = [each.gains.sum() for each in candidates]
        heads, tails = np.array(list(map(self._reaches, candidates))).T
        features[:, Feature.HEAD] = heads.clip(0, REACH) / _RESIDUES_A_UNIT
        features[:, Feature.LOG_HEAD] = np.log(heads.clip(0, REACH) + 5)
        features[:, Feature.TAIL] = tails.clip(0, REACH) / _RESIDUES_A_UNIT
        if references := self.profile.references:
            kinship = self._kinship(references, candidates[0])
            for end, (reaches, nearest, usual) in enumerate(
                (
                    (heads, Feature.START_OF_THE_NEAREST, Feature.USUAL_HEAD),
                    (tails, Feature.END_OF_THE_NEAREST, Feature.USUAL_TAIL),
                )
            ):
                near, every = references.chances(kinship, end, reaches)
                features[:, nearest], features[:, usual] = near - every, every
            shares = references.start_counts(kinship)[[codon for _, codon in starts]]
            features[:, Feature.START_CODON_OF_THE_NEAREST] = np.log(shares + _RARE_START)
        return features

    def _kinship(self, references: References, best: Candidate) -> np.ndarray:
        """By the first structure that is asked about."""
        if self._kin is None:
            protein = encode_protein(best.gene.protein(self.genome, self.code))
            residues = protein.take(residue_numbers(best.gene, best.positions), mode="clip")
            self._kin = references.kinship(sketch(best.columns, residues), len(self.profile))
        return self._kin

    def _reaches(self, candidate: Candidate) -> tuple[int, int]:
        """The residues before the profile's first landmark, and after its second."""
        landmarks, columns = self.profile.landmarks, candidate.columns
        near = np.minimum(columns.searchsorted(landmarks), len(columns) - 1)
        numbers = residue_numbers(candidate.gene, candidate.positions[near])
        first, last = (numbers + landmarks - columns[near]).tolist()
        return first, (candidate.gene.coding_length - 1) // 3 - 1 - last

    def _start(self, at: int, strand: Strand) -> tuple[np.ndarray, int]:
        """The features and the number of a start codon whose 5' edge is at this boundary."""
        genome, code, row = self.genome, self.code, np.zeros(len(Feature))
        around = Span(at - _UPSTREAM, at + 3) if strand > 0 else Span(at - 3, at + _UPSTREAM)
        dna = genome.fetch(around, strand)
        before, codon = dna[:-3], dna[-3:]
        number, priors = _NUMBERS.get(codon, UNKNOWN_CODON), self.model.start_codons
        row[Feature.START_CODON] = priors[number] if codon in _NUMBERS else priors.min()
        row[Feature.START_IS_ATG] = codon == "ATG"
        row[Feature.START_OUTSIDE_THE_CODE] = codon not in code.starts
        met, back = "", 0
        while back < _UPSTREAM and met not in code.stops and met not in code.starts:
            back += 3
            met = dna[-back - 3 : -back]
        row[Feature.FIRST_START_IN_FRAME] = met not in code.starts
        row[Feature.GC_BEFORE_START] = sum(map(before[-_CONTEXT:].count, "GC")) / 3
        *gaps, own = (each.before(at) for each in self.gaps)
        for gap, (inside, after, beside) in zip(gaps, _AT_THE_START, strict=True):
            row[inside], row[after] = math.log1p(max(-gap, 0)), math.exp(-abs(gap) / _NEAR)
            row[beside] = math.exp(-abs(gap) / _BESIDE)
        row[Feature.START_IN_A_TRNA_OF_ITS_STRAND] = math.log1p(max(-own, 0))
        first = met not in code.starts or back > min(gaps)
        row[Feature.FIRST_START_AFTER_A_NEIGHBOUR] = first and min(gaps) >= 0
        row[Feature.LOG_GAP_BEFORE] = math.log1p(min(max(min(gaps), 0), _FAR))
        return row, number

    def _stop(self, at: int, strand: Strand, spare: int) -> np.ndarray:
        """The features of an end at this boundary, with `spare` bases after its whole codons."""
        genome, row = self.genome, np.zeros(len(Feature))
        codon = genome.fetch(Span(at - 3, at) if strand > 0 else Span(at, at + 3), strand)
        gene, trna, own = (each.after(at) for each in self.gaps)
        row[Feature.SHORT_STOP] = spare > 0 or codon not in self.code.stops
        row[Feature.STOP_AT_A_TRNA] = math.exp(-abs(own) / _BESIDE)
        row[Feature.STOP_AT_A_GENE] = math.exp(-abs(gene) / _BESIDE)
        beside = math.exp(-min(abs(gene), abs(trna)) / _BESIDE)
        row[Feature.SHORT_STOP_AT_A_NEIGHBOUR] = row[Feature.SHORT_STOP] * beside
        row[Feature.STOP_IN_A_TRNA] = math.log1p(max(-trna, 0))
        row[Feature.STOP_IN_A_TRNA_OF_ITS_STRAND] = math.log1p(max(-own, 0))
        row[Feature.STOP_IN_A_GENE] = math.log1p(max(-gene, 0))
        row[Feature.LOG_GAP_AFTER] = math.log1p(min(max(min(gene, trna), 0), _FAR))
        return row


def _five_prime(gene: Gene) -> int:
    return gene.span.start if gene.strand is Strand.FORWARD else gene.span.end


def _three_prime(gene: Gene) -> int:
    return gene.span.end if gene.strand is Strand.FORWARD else gene.span.start
