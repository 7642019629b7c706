"""A pileup summed up, once all its reads are counted."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from cristae.alignment.reads.gaps import END, READ_END, READ_START, START
from cristae.alignment.reads.known import KnownGenes
from cristae.alignment.reads.mismatches import called, leftmost, letters
from cristae.alignment.reads.pileup import Jump, Pileup
from cristae.alignment.reads.sample import SampledRead
from cristae.alignment.reads.splices import Placing, Prices, Splice, find_splices
from cristae.genome import Gene, Genome, Span, Strand
from cristae.genome.sequence import wrapped
from cristae.hints.reads import DEPTH, AlignedRead, Junction, Mismatch, ReadSet, same_splices
from cristae.progress import Progress, silent

LEAST_ERROR_RATE = 0.002
"""Even of reads that seem to have none."""
JUDGED_DEPTH = 5
"""Bases with fewer reads do not count towards how far the reads are from the genome."""
FOREIGN = 0.01
"""Of bases that most reads differ at. Assemblies are better, and editing is mostly rarer."""
DISTANT = 0.03
"""From this share on, so many bases differ beside an intron that its place is in doubt."""
SCANT = 0.1
"""Reads that cover less of a genome, while as many more only resemble it, are not its own."""
OVERHANG = 25
"""Bases at an intron's end, into which a spliced read may run on if they resemble the exon."""
MOST_AGAINST_ONE = 10
"""Unspliced reads at a junction that only one read shows."""
STRAY = 0.05
"""A junction with under this share of the reads of one that it overlaps is a misalignment."""


@dataclass(frozen=True)
class Findings:
    """A library's `reads`, and what else its hints and its report need.

    `through` is the depth without the reads' ends. `divergence` is the share of the well covered
    bases at which most reads differ from the genome. `unlike` reads resemble it and do not align.
    """

    reads: ReadSet
    splices: tuple[Splice, ...]
    known: KnownGenes
    through: np.ndarray
    divergence: float
    unlike: int = 0

    @property
    def scant(self) -> bool:
        return int(np.count_nonzero(self.reads.coverage)) < SCANT * len(self.through)

    @property
    def distant(self) -> bool:
        """Whether the reads are so far from the genome that they give no hint."""
        return self.divergence >= DISTANT or (self.scant and self.unlike > self.reads.aligned)

    @property
    def foreign(self) -> bool:
        return self.divergence >= FOREIGN or self.distant


def sum_up(
    pileup: Pileup, genes: Sequence[Gene], name: str, total: int, progress: Progress = silent
) -> Findings:
    """`genes` are the genome's conserved ones, and `total` counts the library's reads."""
    genome, depths = pileup.genome, pileup.depths()
    known = KnownGenes(genome, genes, depths)
    coverage, through = depths.forward + depths.reverse, depths.inner.copy()
    error_rate = max(pileup.errors / max(pileup.bases, 1), LEAST_ERROR_RATE)
    edits = pileup.edits.frequent(through)
    fixed = [each for each in edits if 2 * each.reads > through[each.position] >= JUDGED_DEPTH]
    judged = np.count_nonzero(through >= JUDGED_DEPTH)
    # Editing is no sign of another genome, and nearly all of it makes C a U or U a C.
    unedited = sum(each.genome_bases + each.read_bases not in ("CT", "GA") for each in fixed)
    prices = Prices.of(error_rate, (len(fixed) + 0.5) / (judged + 1000))

    splices = find_splices(pileup, coverage, known, prices, progress)
    placed = [each for each in splices if each.placings]
    for splice in placed:
        edits += splice.edits
        for jump, turn in splice.jumps.items():
            for start, end in _rest_of(jump, turn, splice.placings[0].introns):
                for depth in (coverage, through):
                    bases = np.arange(min(start, end), max(start, end)) % len(genome)
                    depth[bases] += pileup.jumps[jump] * (1 if start < end else -1)
    coverage, through = coverage.clip(0), through.clip(0)
    placed = _settled(genome, [each for each in placed if _is_credible(each, through)])
    junctions = _junctions(genome, placed, through)
    mismatches = _outside_overhangs(genome, called(genome, edits, through, error_rate), junctions)
    by_jump = {jump: (each, turn) for each in placed for jump, turn in each.jumps.items()}
    sample = (_aligned_read(genome, read, by_jump) for read in pileup.sampler.reads)
    reads = ReadSet(
        name,
        known.molecule(coverage, junctions),
        known.strandedness,
        total,
        pileup.aligned,
        coverage.astype(DEPTH).tobytes(),
        tuple(junctions),
        tuple(mismatches),
        tuple(sorted(sample, key=lambda read: read.blocks[0].start)),
    )
    kept = {next(iter(each.jumps)): each for each in placed}
    every = tuple(kept.get(next(iter(each.jumps)), replace(each, placings=())) for each in splices)
    return Findings(reads, every, known, through, unedited / (judged + 100), pileup.unlike)


def canonical(genome: Genome, intron: Span) -> Span:
    """One name for all the places at which an intron gives the same RNA."""
    return wrapped(same_splices(genome, intron)[0], genome)


def _rest_of(jump: Jump, turn: int, introns: Sequence[Span]) -> Iterator[tuple[int, int]]:
    """The exon bases between a jump's anchors. They run backwards where an anchor overshot."""
    edges = jump.left + turn, *(at for i in introns for at in (i.start, i.end)), jump.right + turn
    return zip(edges[::2], edges[1::2], strict=True)


def _is_credible(splice: Splice, through: np.ndarray) -> bool:
    """One read can jump by its errors, as between repeats. It needs a rule, and few against it."""
    against = through.take([splice.span.start, splice.span.end - 1], mode="wrap").max()
    return splice.reads > 1 or (not splice.placings[0].unruly and against <= MOST_AGAINST_ONE)


def _settled(genome: Genome, splices: Sequence[Splice]) -> list[Splice]:
    """Half-spliced molecules show where a short exon is, which its own bases may leave open."""
    shown = {
        canonical(genome, each.span)
        for each in splices
        if len(each.placings[0].introns) == 1 and not each.placings[0].unruly
    }

    def settled(splice: Splice) -> Splice:
        backed = tuple(
            each
            for each in splice.placings
            if len(each.introns) > 1 and any(canonical(genome, i) in shown for i in each.introns)
        )
        return replace(splice, placings=backed) if backed else splice

    return list(map(settled, splices))


def _junctions(genome: Genome, splices: Sequence[Splice], through: np.ndarray) -> list[Junction]:
    counts: Counter[Span] = Counter()
    found: dict[Span, Junction] = {}
    for splice in sorted(splices, key=lambda each: -each.reads):
        places: dict[tuple[Span, ...], list[Placing]] = {}
        for each in splice.placings:
            if each.loss == splice.placings[0].loss:
                names = tuple(canonical(genome, intron) for intron in each.introns)
                places.setdefault(names, []).append(each)
        for name in {name for names in places for name in names}:
            counts[name] += splice.reads
        for names, (best, *others) in places.items():
            strand = best.strand if all(each.strand is best.strand for each in others) else None
            for name, intron in zip(names, best.introns, strict=True):
                ends = through.take([intron.start, intron.end - 1], mode="wrap")
                junction = Junction(
                    wrapped(intron, genome), strand, 0, round(ends.mean()), len(places)
                )
                found.setdefault(name, junction)
    junctions = [replace(each, reads=counts[name]) for name, each in found.items()]
    kept = (
        each for each in junctions if each.reads >= STRAY * rival_reads(genome, each, junctions)
    )
    return sorted(kept, key=lambda each: each.span)


def rival_reads(genome: Genome, junction: Junction, junctions: Sequence[Junction]) -> int:
    """Those of the best junction that overlaps this one, which may be itself."""
    return max(each.reads for each in junctions if genome.overlap(each.span, junction.span))


def _outside_overhangs(
    genome: Genome, mismatches: Sequence[Mismatch], junctions: Sequence[Junction]
) -> list[Mismatch]:
    doubtful = np.zeros(len(genome), bool)
    for each in junctions:
        if each.reads > each.unspliced / 10 and each.places == 1:
            for start in (each.span.start, each.span.end - OVERHANG):
                doubtful[np.arange(start, start + OVERHANG) % len(genome)] = True
    return [each for each in mismatches if not doubtful[each.position]]


def _aligned_read(
    genome: Genome, read: SampledRead, splices: dict[Jump, tuple[Splice, int]]
) -> AlignedRead:
    """With its jumps as the whole library places them."""
    rows, size = read.blocks.tolist(), len(genome)
    back = rows[0][START] - rows[0][START] % size
    edges, mismatches = [rows[0][START] - back], []
    for one, other in pairwise(rows):
        left, right = one[END] - back, other[START] - back
        laps = left - left % size
        jump = Jump(left - laps, right - laps, read.bases[one[READ_END] : other[READ_START]])
        introns = [Span(left, right)]
        if jump in splices:
            splice, turn = splices[jump]
            own = [each.shifted(laps - turn) for each in splice.placings[0].introns]
            if edges[-1] < own[0].start and own[-1].end < other[END] - back:
                introns = own
                mismatches += _shared_edits(jump, splice, laps - turn)
        edges += [at for intron in introns for at in (intron.start, intron.end)]
    edges.append(rows[-1][END] - back)
    for _, start, end, first, last in read.edits.tolist():
        bases = genome.fetch(Span(start - back, end - back)) if end > start else ""
        edit = Mismatch(start - back, bases, letters(read.bases[first:last]))
        moved = leftmost(genome, edit)
        at = edit.position - (edit.position - moved.position) % size
        mismatches.append(replace(moved, position=at) if at > edges[0] else edit)
    return AlignedRead(
        tuple(
            Span(*pair) for pair in zip(edges[::2], edges[1::2], strict=True) if pair[0] < pair[1]
        ),
        Strand.REVERSE if read.turned else Strand.FORWARD,
        tuple(sorted(mismatches, key=lambda each: each.position)),
    )


def _shared_edits(jump: Jump, splice: Splice, distance: int) -> list[Mismatch]:
    """What a read has beside an intron, if it is one of those that most there agree with."""
    if jump != next(iter(splice.jumps)):
        return []
    usual = (each for each in splice.edits if 2 * each.reads > splice.reads)
    return [replace(each, position=each.position + distance, reads=1) for each in usual]
