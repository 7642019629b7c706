"""Profiles of rRNAs: FAMSA aligns the spliced genes, and HMMER's builder estimates."""

import re
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
import pyfamsa
from pyhmmer import easel, plan7
from scoring_matrices import ScoringMatrix

from cristae.alignment.famsa import aligned
from cristae.genome import Feature, Record
from cristae.genome.clade import Clade
from cristae.rna.library import RibosomalProfile
from cristae.training.multiple_alignment import build_hmm

LEAST_GENERA = 3
"""A profile of fewer would be little more than their sequences."""
MOST_GENERA = 120
"""More would take long to align, and add little."""
OCCUPANCY = 0.5
"""The share of genes that must have a base in a column for it to be a match."""
EFFECTIVE_GENES = 5.0
"""The most that the builder counts, which leaves room for the changes of another class."""
MATCH, TRANSITION, TRANSVERSION = 5, -1, -3
"""For FAMSA, on the scale of the protein matrix that its gap costs are made for."""

_NAMES = {
    "rrn5": re.compile(r"\brrn5\b|(?<![.0-9])5 ?s", re.IGNORECASE),
    "rns": re.compile(r"\br?rn_?s\b|small|ssu|s-?rrna|rnr1|\b1[258]s|rrn18", re.IGNORECASE),
    "rnl": re.compile(r"\br?rn_?l\b|large|lsu|l-?rrna|rnr2|\b2[1368]s|16s|rrn2[36]", re.IGNORECASE),
}


class _Member(NamedTuple):
    dna: str
    junctions: tuple[int, ...]  # the bases before each intron


def rrna_name(feature: Feature) -> str:
    """rns, rnl or rrn5, under any of their usual names. Empty for any other feature."""
    for text in (feature.get("gene"), feature.get("product")) if feature.kind == "rRNA" else ():
        for name, pattern in _NAMES.items():
            if pattern.search(text):
                return name
    return ""


def train_rrna_profile(
    records: Sequence[Record], name: str, clade: Clade, lineage: str = ""
) -> RibosomalProfile | None:
    """From the gene of each genus whose length is nearest the usual. None with too few genera."""
    genera: dict[str, list[_Member]] = {}
    for record in records:
        for feature in record.features:
            if rrna_name(feature) == name:
                junctions = tuple(accumulate(len(part.span) for part in feature.parts[:-1]))
                dna = re.sub("[^ACGT]", "N", feature.bases(record.genome))
                genera.setdefault(record.genus, []).append(_Member(dna, junctions))
    if not genera:
        return None
    usual = np.median([np.median([len(each.dna) for each in kin]) for kin in genera.values()])
    least, most = clade.shortest_rrna, clade.longest_rrna
    nearest = (min(kin, key=lambda each: abs(len(each.dna) - usual)) for kin in genera.values())
    members = [each for each in nearest if least <= len(each.dna) / usual <= most]
    if len(members) < LEAST_GENERA:
        return None
    members = members[:: -(-len(members) // MOST_GENERA)]
    rows = _aligned([member.dna for member in members])
    present = np.array([list(row) for row in rows]) != "-"
    matches = present.mean(axis=0) >= OCCUPANCY
    introns = np.zeros(matches.sum(), np.float32)
    for member, has in zip(members, present, strict=True):
        columns = (np.cumsum(matches) - 1)[has].clip(0)
        introns[columns[np.array(member.junctions, int) - 1]] += 1
    effective = min(EFFECTIVE_GENES, float(len(rows)))
    builder = plan7.Builder(easel.Alphabet.dna(), architecture="hand", effective_number=effective)
    hmm = build_hmm(builder, "rrna", rows, matches)
    emissions, transitions = (
        np.array(getattr(hmm, table))[1:].clip(1e-6, 1)
        for table in ("match_emissions", "transition_probabilities")
    )
    # pyhmmer 0.12 raises on reading these by name.
    calibration = np.array(hmm.evalue_parameters.as_vector(), np.float32)
    return RibosomalProfile(name, clade.name, emissions, transitions, introns, calibration, lineage)


def _aligned(genes: Sequence[str]) -> list[str]:
    def score(pair: set[str]) -> int:
        if not pair <= set("ACGT"):
            return 0
        return MATCH if len(pair) == 1 else TRANSITION if pair in kinds else TRANSVERSION

    kinds, letters = ({"A", "G"}, {"C", "T"}), pyfamsa.FAMSA_ALPHABET
    matrix = ScoringMatrix([[score({a, b}) for a in letters] for b in letters], letters)
    return aligned(genes, refine=False, scoring_matrix=matrix)
