"""ORFs, each with a family: those that a missing gene could be, or one ORF with its best."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from cristae.curation.checklist.matches import (
    LONGEST_PROTEIN,
    MOST_MATCHES,
    FamilyMatch,
    identify,
    judged,
    match_of,
)
from cristae.curation.checklist.presence import family_named
from cristae.errors import EditError, InputError
from cristae.genome import Clade, Feature, Gene, Genome, cds_of, genetic_code
from cristae.genome.marks import is_plastid
from cristae.genome.soundness import ASSUMED_CODE
from cristae.genome.translation import translate
from cristae.models import Profile
from cristae.orfs.frames import OpenFrame, frames_of, stop_of
from cristae.progress import Progress, portion, silent

SHORTEST_SHARE, SHORTEST, LONG_ENOUGH = 0.3, 25, 60
"""An ORF is tried if its free residues are this share of the family's, within these bounds."""
MOST_CELLS = 3e8
"""Residues times columns, which take about two seconds. Beyond it, the longest ORFs are tried."""

_OVERLAP = 20
"""Residues of an ORF that are read inside each neighbour. atp8 shares 15 with atp6."""
_FINALISTS = 8
"""The ORFs that best match the profiles that could be afforded meet the family's others too."""
_LATEST_START, _ATG_LEAD = 10, 15
"""Residues: how far into the match a start may lie, and how much further off an ATG may be."""


@dataclass(frozen=True, eq=False)
class Candidate:
    """A CDS, and a family that it matches. Only a curated CDS has an id.

    `sought` is whether the family was asked for, and not picked from among all.
    """

    cds: Feature
    residues: int
    match: FamilyMatch
    sought: bool = False

    @property
    def nameable(self) -> bool:
        """A curator who seeks a gene may know it by more than its match, as atp8 by its place."""
        return self.sought or self.match.names


def identities(
    cds: Feature, genome: Genome, profiles: Sequence[Profile], progress: Progress = silent
) -> tuple[Candidate, ...]:
    """What a CDS could be, best first."""
    if cds.kind != "CDS":
        raise EditError(f"{cds.name} codes for no protein, so it cannot be identified")
    protein = translate(cds, genome).removesuffix("*")
    return tuple(Candidate(cds, len(protein), m) for m in identify(protein, profiles, progress))


def search_again(
    family: str,
    genome: Genome,
    features: Sequence[Feature],
    clade: Clade,
    profiles: Sequence[Profile],
    progress: Progress = silent,
) -> tuple[Candidate, ...]:
    """The ORFs outside the named genes that match a family best, however weakly; best first."""
    own = [each for each in profiles if each.family == family]
    if not own:
        raise InputError(f"no model has a profile of {family}, so it cannot be sought")
    taken = _taken(genome, features, clade)
    tried = sorted(_free_frames(genome, taken, min(map(len, own))), key=lambda f: -len(f[1]))
    tried = tried[: _within_budget([len(free) * len(own[0]) for _, free in tried])]
    residues = sum(len(free) for _, free in tried)
    trials, scouts = len(own) * residues, own[: _within_budget([residues * len(p) for p in own])]
    hopeful = []
    for number, (frame, free) in enumerate(tried):
        progress(f"Searching for {family}", number / len(tried) / 2)
        first = _best(frame.protein[free.start : free.stop], scouts, trials)
        hopeful.append((first.worth_showing, first.lead, number))
    found = []
    for *_, index in sorted(hopeful, reverse=True)[:_FINALISTS]:
        frame, free = tried[index]
        rough = _best(frame.protein[free.start : free.stop], own, trials)
        gene = _gene(genome, frame, free.start, rough)
        cds = _curated_alike(genome, gene, features, clade) or cds_of(gene, genome, clade=clade)
        protein = translate(cds, genome).removesuffix("*")
        found.append(Candidate(cds, len(protein), _best(protein, own, trials), sought=True))
    shown = (each for each in found if each.match.worth_showing)
    found = sorted(shown, key=lambda each: -each.match.lead)[:MOST_MATCHES]
    return tuple(_against_all(e, genome, profiles, portion(progress, 0.5, 1)) for e in found)


def _best(protein: str, profiles: Sequence[Profile], trials: int) -> FamilyMatch:
    every = (match_of(protein, each, trials) for each in profiles)
    return max(every, key=lambda each: (each.worth_showing, each.lead))


def _against_all(
    found: Candidate, genome: Genome, profiles: Sequence[Profile], progress: Progress
) -> Candidate:
    """A stray piece of nad4 matches nad2 far better than chance, and is still no nad2."""
    match = judged(found.match, ())
    if match.names:
        rivals = identities(found.cds, genome, profiles, progress)
        match = judged(match, [each.match for each in rivals])
    return replace(found, match=match)


def _taken(genome: Genome, features: Sequence[Feature], clade: Clade) -> np.ndarray:
    """For each base, whether an RNA, a named gene's exon or plastid DNA has it."""
    taken = np.zeros(len(genome), bool)
    for each in features:
        named = each.codes and family_named(each, clade)
        if named or each.kind in ("tRNA", "rRNA") or is_plastid(each):
            for part in each.local_parts:
                taken[np.arange(part.span.start, part.span.end) % len(genome)] = True
    return taken


def _free_frames(
    genome: Genome, taken: np.ndarray, columns: int
) -> Iterator[tuple[OpenFrame, range]]:
    """Each with its longest run of free residues, and a little of the neighbours."""
    shortest = min(max(int(SHORTEST_SHARE * columns), SHORTEST), LONG_ENOUGH)
    for frame in frames_of(genome, genetic_code(genome.code or ASSUMED_CODE), shortest):
        size = len(frame.protein)
        bases = np.arange(frame.span.start, frame.span.end)[:: frame.strand] % len(genome)
        walls = np.concatenate([[-1], np.flatnonzero(taken[bases[: 3 * size : 3]]), [size]])
        widest = int(np.diff(walls).argmax())
        first, last = int(walls[widest]) + 1, int(walls[widest + 1])
        if last - first >= shortest and size <= LONGEST_PROTEIN:
            yield frame, range(max(first - _OVERLAP, 0), min(last + _OVERLAP, size))


def _within_budget(cells: Sequence[int]) -> int:
    """How many of these alignments can be made, from the first on."""
    return max(int(np.searchsorted(np.cumsum(cells), MOST_CELLS)), 1)


def _gene(genome: Genome, frame: OpenFrame, offset: int, match: FamilyMatch) -> Gene:
    """From the start codon nearest to where the family begins. With none, its start is open.

    The match is of the frame's protein from `offset` on.
    """
    starts = genetic_code(genome.code or ASSUMED_CODE).starts
    dna, first = genome.fetch(frame.span, frame.strand), offset + match.residues.start
    usual = first - 1 - int(match.alignment.columns[match.cells[0]])
    latest = min(first + _LATEST_START, len(frame.protein) - 1)
    choices = [
        (abs(at - usual) - _ATG_LEAD * (codon == "ATG"), at)
        for at in range(offset, latest + 1)
        if (codon := dna[3 * at : 3 * at + 3]) in starts
    ]
    begin = min(choices)[1] if choices else first
    name, exons = f"orf{len(frame.protein) - begin}", (frame.tail(begin, genome),)
    return Gene(name, frame.strand, exons, partial_start=not choices)


def _curated_alike(
    genome: Genome, gene: Gene, features: Sequence[Feature], clade: Clade
) -> Feature | None:
    """The curated ORF with the same stop, whose start the curator may have chosen."""
    stop = stop_of(genome, gene.span, gene.strand)
    alike = (
        each
        for each in features
        if each.id and each.gene and stop_of(genome, each.span, each.strand) == stop
    )
    return next((each for each in alike if not family_named(each, clade)), None)
