"""Which genes differ between two predictions, and how, in a biologist's words."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cristae.curation.structure import nearest, ordinal
from cristae.evaluation import same_structure, shared_bases
from cristae.genome import Gene, Genome, Span, Strand
from cristae.genome.runs import is_skip
from cristae.reports.wording import counted

_MOST_CLAUSES = 3
"""More than this is no longer read at a glance."""


class Verbs(NamedTuple):
    """For a part that only the second structure has, and for one that only the first has."""

    more: str
    fewer: str


HAPPENED, CLAIMED = Verbs("gains", "loses"), Verbs("has", "lacks")


class Clause(NamedTuple):
    """Words that follow a gene's name, and the bases that they are about."""

    words: str
    span: Span


class GeneChange(NamedTuple):
    """None stands for no gene. `span` is where the first difference is."""

    before: Gene | None
    after: Gene | None
    text: str
    span: Span

    @property
    def label(self) -> str:
        """Its name alone, unless it is added or removed."""
        return self.after.name if self.before and self.after else self.text


def gene_changes(genome: Genome, before: Sequence[Gene], after: Sequence[Gene]) -> list[GeneChange]:
    """Along the genome."""
    changes = [_change(genome, old, new) for old, new in _paired(genome, before, after)]
    return sorted(changes, key=lambda change: genome.wrap(change.span.start))


def clauses(genome: Genome, gene: Gene, other: Gene, verbs: Verbs = HAPPENED) -> list[Clause]:
    """How another structure on the same strand departs from a gene, from 5' to 3'."""
    turn = nearest(genome, other.span.start, gene.span.start) - other.span.start
    ends = _ends(gene.span, gene.strand), _ends(other.span.shifted(turn), gene.strand)
    start, stop = (
        [Clause(f"{verb} {_moved(old, new, gene.strand)}", Span(*sorted((old, new))))]
        if old != new
        else []
        for verb, old, new in zip(("starts", "ends"), *ends, strict=True)
    )
    introns = [intron.shifted(turn) for intron in other.introns]
    inner = [_splicing(gene, *rivals, verbs) for rivals in _rival_introns(gene.introns, introns)]
    return [*start, *inner[:: gene.strand], *stop]


def structure_text(genome: Genome, gene: Gene, other: Gene, verbs: Verbs = HAPPENED) -> str:
    """What follows the gene's name, as "starts 9 bases earlier"."""
    words = [clause.words for clause in clauses(genome, gene, other, verbs)]
    if not words:
        return "has the same exons, read otherwise"
    if len(words) > _MOST_CLAUSES:
        words[_MOST_CLAUSES - 1 :] = [f"and {len(words) - _MOST_CLAUSES + 1} more differences"]
    silent = " (the protein is the same)" if same_structure(genome, gene, other) else ""
    return ", ".join(words) + silent


def _paired(
    genome: Genome, before: Sequence[Gene], after: Sequence[Gene]
) -> Iterator[tuple[Gene | None, Gene | None]]:
    """One to one, so that a gene that falls apart is one change and one addition."""
    kept = set(before) & set(after)
    lost, gained = ([gene for gene in side if gene not in kept] for side in (before, after))
    spans = [gene.span for gene in gained]
    starts, sizes = np.array([(span.start, len(span)) for span in spans], int).reshape(-1, 2).T

    def near(own: Span) -> list[int]:
        ahead, behind = (starts - own.start) % len(genome), (own.start - starts) % len(genome)
        return np.flatnonzero((ahead < len(own)) | (behind < sizes)).tolist()

    shares = [
        ((old.name == new.name, shared), old, new)
        for old in lost
        for new in map(gained.__getitem__, near(old.span))
        if (shared := shared_bases(genome, old, new))
        if old.name == new.name or 2 * shared >= min(old.coding_length, new.coding_length)
    ]
    taken: set[Gene] = set()
    for _, old, new in sorted(shares, key=lambda share: share[0], reverse=True):
        if taken.isdisjoint((old, new)):
            taken.update((old, new))
            yield old, new
    yield from ((gene, None) for gene in lost if gene not in taken)
    yield from ((None, gene) for gene in gained if gene not in taken)


def _change(genome: Genome, old: Gene | None, new: Gene | None) -> GeneChange:
    if not (old and new):
        gene = old or new
        assert gene
        return GeneChange(old, new, f"{gene.name} {'removed' if old else 'added'}", gene.span)
    if old.exons == new.exons and old.name != new.name:
        return GeneChange(old, new, f"{old.name} is now named {new.name}", new.span)
    name = new.name if old.name == new.name else f"{new.name} (was {old.name})"
    span = next((clause.span for clause in clauses(genome, old, new)), new.span)
    return GeneChange(old, new, f"{name} {structure_text(genome, old, new)}", span)


def _rival_introns(
    old: Sequence[Span], new: Sequence[Span]
) -> Iterator[tuple[list[Span], list[Span]]]:
    """The introns that only one side has, in clusters that overlap, from the left."""
    cluster: list[Span] = []
    for intron in (*sorted({*old} ^ {*new}), None):
        if cluster and (intron is None or intron.start >= max(each.end for each in cluster)):
            yield [each for each in cluster if each in old], [e for e in cluster if e in new]
            cluster = []
        if intron:
            cluster.append(intron)


def _splicing(gene: Gene, old: list[Span], new: list[Span], verbs: Verbs) -> Clause:
    every = [*old, *new]
    span = Span(min(each.start for each in every), max(each.end for each in every))
    if len(every) == 1 and is_skip(span):
        return Clause(f"{verbs.more if new else verbs.fewer} a frameshift", span)
    if not old:
        return Clause(f"{verbs.more} an intron of {counted(len(span), 'base')}", span)
    index = gene.introns.index(old[0])
    title = ordinal(gene, "intron", index)
    beside = _moved_flanks(gene, index, old, new) if new else ""
    match len(old), len(new):
        case 1, 0:
            return Clause(f"{verbs.fewer} {title}", span)
        case 1, 1:
            return _moved_intron(title, old[0], new[0], gene.strand)
        case 1, 2:
            exon = Span(new[0].end, new[1].start)
            size = counted(len(exon), "base")
            return Clause(f"{verbs.more} an exon of {size} in {title}{beside}", exon)
        case 2, 1:
            exon = gene.exons[index + 1]
            return Clause(f"{verbs.fewer} {ordinal(gene, 'exon', index + 1)}{beside}", exon)
    return Clause(f"has {counted(len(new), 'intron')} in place of {len(old)}", span)


def _moved_flanks(gene: Gene, index: int, old: list[Span], new: list[Span]) -> str:
    """What the exons on each side give to a small exon between them, or take from it."""
    sides = [(index, old[0].start, new[0].start), (index + len(old), old[-1].end, new[-1].end)]
    moves = " and ".join(
        f"{ordinal(gene, 'exon', exon)} {verb} {_moved(own, other, gene.strand)}"
        for verb, (exon, own, other) in zip(("ends", "begins"), sides[:: gene.strand], strict=True)
        if own != other
    )
    return moves and f" ({moves})"


def _moved_intron(title: str, old: Span, new: Span, strand: Strand) -> Clause:
    ends = zip(("begins", "ends"), _ends(old, strand), _ends(new, strand), strict=True)
    moves = [(verb, own, other) for verb, own, other in ends if own != other]
    if len(old) == len(new):
        moves = [("lies", *moves[0][1:])]
    words = " and ".join(f"{verb} {_moved(own, other, strand)}" for verb, own, other in moves)
    return Clause(f"{title} {words}", Span(*sorted(moves[0][1:])))


def _ends(span: Span, strand: Strand) -> tuple[int, int]:
    """The 5' and the 3' boundary."""
    return (span.start, span.end) if strand is Strand.FORWARD else (span.end, span.start)


def _moved(old: int, new: int, strand: Strand) -> str:
    distance = (new - old) * strand
    return f"{counted(abs(distance), 'base')} {'later' if distance > 0 else 'earlier'}"
