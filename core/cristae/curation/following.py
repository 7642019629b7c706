"""Which of a project's accepted genes each of its other genomes follows.

Kinship is read from the bases alone, so that it is known before any prediction, and the same in
the window and on the command line.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cristae.curation.document import Document
from cristae.genome import genetic_code
from cristae.genome.bases import codon_numbers, encode, reverse_complement
from cristae.genome.codes import STOP_RESIDUE
from cristae.genome.soundness import ASSUMED_CODE, is_whole

Proteins = tuple[tuple[str, str], ...]
"""Each after its family."""

_WORD = 7
"""Residues: too many to be met by chance in a mitochondrion, and the most that fit 32 bits."""
LEAST_KINSHIP = 0.4
"""The share of a gene's words that a genome must have to follow it. Proteins that differ evenly at
one residue in eight share so many."""


class _Offer(NamedTuple):
    family: str
    protein: str
    cds: str


class Following:
    """For each family, a genome follows the accepted gene that is most like its own bases.

    It remembers its comparisons, so that an edit costs only those of the genes that it accepts.
    """

    def __init__(self) -> None:
        self._asked: list[tuple[object, ...]] = []
        self._offers: list[list[_Offer]] = []
        self._answer: list[Proteins] = []
        self._words: dict[str, np.ndarray] = {}
        self._sequences: list[str] = []
        self._kinships: dict[str, np.ndarray] = {}

    def filled(self, documents: Sequence[Document]) -> list[Document]:
        """With their `followed`. One that needs no change is the same object."""
        if len(documents) < 2:
            return [replace(each, followed=()) if each.followed else each for each in documents]
        asked: list[tuple[object, ...]] = [(d.genome, d.features, d.model) for d in documents]
        if asked != self._asked:
            if len(asked) != len(self._asked):
                self._asked, self._offers = [()] * len(asked), [[]] * len(asked)
            known = zip(documents, asked, self._asked, self._offers, strict=True)
            self._offers = [
                offers if new == old else _offers(document) for document, new, old, offers in known
            ]
            self._asked, self._answer = asked, self._nearest(documents)
        return [
            each if each.followed == followed else replace(each, followed=followed)
            for each, followed in zip(documents, self._answer, strict=True)
        ]

    def _nearest(self, documents: Sequence[Document]) -> list[Proteins]:
        families = defaultdict(list)
        for giver, offers in enumerate(self._offers):
            for offer in offers:
                families[offer.family].append((giver, offer))
        self._compare(documents, {offer.cds for offers in self._offers for offer in offers})
        followed: list[list[tuple[str, str]]] = [[] for _ in documents]
        for family, offered in sorted(families.items()):
            kinships = np.array([self._kinships[offer.cds] for _, offer in offered])
            kinships[range(len(offered)), [giver for giver, _ in offered]] = 0
            for taker in np.flatnonzero(kinships.max(axis=0) >= LEAST_KINSHIP):
                followed[taker].append((family, offered[kinships[:, taker].argmax()][1].protein))
        return list(map(tuple, followed))

    def _compare(self, documents: Sequence[Document], genes: set[str]) -> None:
        """Find the share of each gene's words that each genome has."""
        sequences = ["" if each.genome.nuclear else each.genome.sequence for each in documents]
        known = self._kinships if sequences == self._sequences else {}
        self._sequences = sequences
        self._kinships = {cds: known[cds] for cds in genes if cds in known}
        if not (new := [cds for cds in genes if cds not in known]):
            return
        self._words = {
            each: self._words[each] if each in self._words else _words_of_genome(each)
            for each in sequences
        }
        own = [_words_in_frame(cds) for cds in new]
        sizes = np.array(list(map(len, own)))
        owners = np.repeat(np.arange(len(new)), sizes)
        words, places = np.unique(np.concatenate(own), return_inverse=True)
        shares = np.zeros((len(new), len(sequences)))
        for column, there in enumerate(map(self._words.__getitem__, sequences)):
            if len(there):
                found = there.take(np.searchsorted(there, words), mode="clip") == words
                shares[:, column] = np.bincount(owners, found[places], len(new)) / sizes.clip(1)
        self._kinships |= dict(zip(new, shares, strict=True))


def _offers(document: Document) -> list[_Offer]:
    """Its accepted genes that are whole, and of a family."""
    genome, genes = document.genome, document.accepted_genes
    if genome.nuclear or not genes:
        return []
    clade, code = document.clade, genetic_code(genome.code or ASSUMED_CODE)
    return [
        _Offer(family, gene.protein(genome, code), gene.cds(genome))
        for gene in genes
        if (family := clade.family_of(gene.name)) and is_whole(genome, gene, clade)
    ]


def _words_of_genome(dna: str) -> np.ndarray:
    """Those of its six frames, sorted."""
    frames = (strand[at:] for strand in (dna, reverse_complement(dna)) for at in range(3))
    return np.sort(np.concatenate(list(map(_words_in_frame, frames))))


def _words_in_frame(dna: str) -> np.ndarray:
    """Those with no stop. One code reads every genome, for its own may not be chosen yet."""
    residues = genetic_code(ASSUMED_CODE).residues[codon_numbers(encode(dna))[::3]]
    count = max(len(residues) - _WORD + 1, 0)
    words, whole = np.zeros(count, np.uint32), np.ones(count, bool)
    for at in range(_WORD):
        letters = residues[at : at + count].astype(np.uint32)
        words = words * np.uint32(STOP_RESIDUE) + letters
        whole &= letters < STOP_RESIDUE
    return words[whole]
