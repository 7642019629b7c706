"""The versions of one gene in all genomes of a set, and their alignment."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from cristae.alignment.multiple import GAP, side_by_side
from cristae.curation.genome_set.members import GeneKind, Member, StandingGene
from cristae.curation.genome_set.rows import SequenceRow, row_of
from cristae.genome import Feature, Gene, Genome
from cristae.genome.frameshift import Frameshift
from cristae.hints import Pin

_NEAREST, _KIN_MARGIN, _LEAST_IDENTITY = 3, 0.1, 0.4
"""Kin are about as alike as the third nearest row, so that distant genomes in a set have no say."""
_WORD, _WORD_STARTS = 6, "LI"
"""ORFs are compared by the words that begin with these common residues: a fifth of all."""
_SHARED_WORDS = 0.25
"""Of an ORF's words, to join a family. It is what proteins of about 80% identity share."""


@dataclass(frozen=True)
class Copy:
    """A gene of the member with this `index`, and all that its doubts depend on.

    A loaded relative has no index. `flaw` is what is amiss with the gene beside the others.
    """

    index: int | None
    genome: Genome
    gene: StandingGene
    rivals: tuple[Gene, ...] = ()
    frameshifts: tuple[Frameshift, ...] = ()
    pins: tuple[Pin, ...] = ()
    flaw: str = ""
    chances: tuple[float, ...] = field(default=(), repr=False)
    """Those of the rivals, which their own equality leaves out."""

    @cached_property
    def row(self) -> SequenceRow:
        return row_of(self.genome, self.gene.feature)


class Aligned:
    """Rows side by side. `places` is as `side_by_side` gives it."""

    def __init__(self, rows: Sequence[SequenceRow]) -> None:
        self.rows = rows
        letters = [each.letters for each in rows]
        # That of middling length is seldom the broken one.
        centre = letters.index(sorted(letters, key=lambda each: (len(each), each))[len(rows) // 2])
        self.places = side_by_side(letters, protein=rows[0].protein, centre=centre)
        self._identities: dict[int, np.ndarray] = {}

    @cached_property
    def letters(self) -> np.ndarray:
        """By row and column, in ASCII, with - for a gap."""
        texts = (np.frombuffer(f"{each.letters}-".encode(), np.uint8) for each in self.rows)
        return np.array([text[places] for text, places in zip(texts, self.places, strict=True)])

    @cached_property
    def inside(self) -> np.ndarray:
        """Whether a cell holds a letter of the gene itself."""
        ends = np.array([(each.first, each.end) for each in self.rows])
        return (self.places >= ends[:, :1]) & (self.places < ends[:, 1:])

    @cached_property
    def columns(self) -> list[np.ndarray]:
        """For each row, the column of each letter."""
        return [np.flatnonzero(places != GAP) for places in self.places]

    def column(self, row: int, letter: int) -> int:
        """Letters beyond the row's ends run on, a column each."""
        columns = self.columns[row]
        nearest = min(max(letter, 0), len(columns) - 1)
        return int(columns[nearest]) + letter - nearest if len(columns) else letter

    @cached_property
    def start_columns(self) -> np.ndarray:
        return np.array([self.column(at, row.first) for at, row in enumerate(self.rows)])

    def identities(self, row: int) -> np.ndarray:
        """The share of the shorter gene's letters that each row has alike with this one."""
        if row not in self._identities:
            alike = (self.letters == self.letters[row]) & self.inside & self.inside[row]
            sizes = self.inside.sum(axis=1)
            self._identities[row] = alike.sum(axis=1) / np.minimum(sizes, sizes[row]).clip(1)
        return self._identities[row]


class Homologues:
    """`copies` are the rows of `aligned`, which is made on first use."""

    def __init__(self, copies: Sequence[Copy]) -> None:
        self.copies = tuple(copies)
        self.name, self.kind = copies[0].gene.name, copies[0].gene.kind

    @cached_property
    def aligned(self) -> Aligned:
        return Aligned([each.row for each in self.copies])

    def kin(self, row: int) -> list[int]:
        """The near relatives of a row in other genomes, the nearest first."""
        genome = self.copies[row].genome
        others = [at for at, each in enumerate(self.copies) if each.genome is not genome]
        if not others:
            return []
        identities = self.aligned.identities(row).tolist()
        others.sort(key=lambda at: -identities[at])
        least = max(identities[others[:_NEAREST][-1]] - _KIN_MARGIN, _LEAST_IDENTITY)
        return [at for at in others if identities[at] >= least]


def copies_of(index: int | None, member: Member, flaws: dict[Feature, str]) -> list[Copy]:
    genome, annotation, copies = member.genome, member.annotation, []
    for gene in (*member.genes, *member.other_features):
        rivals: tuple[Gene, ...] = ()
        shifts: tuple[Frameshift, ...] = ()
        pins: tuple[Pin, ...] = ()
        if annotation and gene.prediction and (predicted := gene.prediction.gene):
            rivals = tuple(each for each in annotation.rivals if _on(genome, each, predicted))
            shifts = tuple(each for each in annotation.frameshifts if each.gene == predicted)
            pins = tuple(p for p in member.document.pins if p.pattern.name == predicted.name)
        chances = tuple(each.confidence.gene if each.confidence else 0 for each in rivals)
        flaw = flaws.get(gene.feature, "")
        copies.append(Copy(index, genome, gene, rivals, shifts, pins, flaw, chances))
    return copies


def in_families(copies: Iterable[Copy]) -> list[tuple[Copy, ...]]:
    """Genes go by their names, and ORFs by their likeness. A chromosome's genes stay alone."""
    families: dict[object, list[Copy]] = defaultdict(list)
    founders: dict[str, int] = {}
    for number, copy in enumerate(copies):
        key: object = copy.gene.kind, copy.gene.name
        if copy.genome.nuclear:
            key = number
        elif copy.gene.kind is GeneKind.ORF:
            words = _words(copy.row.own)
            votes = Counter(founders[word] for word in words if word in founders).most_common(1)
            key = votes[0][0] if votes and votes[0][1] >= _SHARED_WORDS * len(words) else number
            if key == number:
                founders |= {word: number for word in words if word not in founders}
        families[key].append(copy)
    return list(map(tuple, families.values()))


def _on(genome: Genome, rival: Gene, gene: Gene) -> bool:
    alike = rival.name == gene.name and rival.strand is gene.strand
    return alike and bool(genome.overlap(rival.span, gene.span))


@lru_cache(maxsize=8192)
def _words(protein: str) -> tuple[str, ...]:
    places = range(len(protein) - _WORD + 1)
    return tuple(protein[at : at + _WORD] for at in places if protein[at] in _WORD_STARTS)
