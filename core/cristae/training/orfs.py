"""Profiles of the proteins that introns encode, from the CDS that records label as such."""

import io
import re
from collections.abc import Iterator, Sequence

from pyhmmer import easel, plan7

from cristae.alignment.famsa import aligned
from cristae.errors import InputError
from cristae.genome import Feature, Record, genetic_code
from cristae.genome.soundness import ASSUMED_CODE
from cristae.orfs import OrfClass, OrfProfiles
from cristae.orfs.profiles import WELL_MATCHED
from cristae.progress import Progress, silent
from cristae.training.multiple_alignment import build_hmm

SHORTEST_EXAMPLE = 150
"""Residues. Shorter ones are mostly fragments, which blur an alignment."""
MOST_PROFILES = 4
"""For a class. Each costs a search of every genome, and a fifth would have few examples."""
FEWEST_FOR_ANOTHER = 10
"""Examples that no profile matches well go to make the next one.
Fewer are as likely mislabelled as a subfamily."""

_WORD, _LIKE = 5, 0.5
"""Proteins that share this part of their words of this length count as one."""
_LABELS = {
    OrfClass.LAGLIDADG: re.compile("lagli", re.IGNORECASE),
    OrfClass.GIY_YIG: re.compile("giy", re.IGNORECASE),
    # A bare "maturase" is said of LAGLIDADG proteins too.
    OrfClass.MATURASE: re.compile("reverse.transcriptase|rna.d[a-z]+ dna polym", re.IGNORECASE),
}


def stated_class(cds: Feature) -> OrfClass | None:
    """The one class that a CDS's product or notes name."""
    words = " ".join(text or "" for key, text in cds.qualifiers if key in ("product", "note"))
    named = [kind for kind, label in _LABELS.items() if label.search(words)]
    return named[0] if len(named) == 1 else None


def train_orf_profiles(records: Sequence[Record], progress: Progress = silent) -> OrfProfiles:
    examples = [each for record in records for each in _examples(record)]
    if not examples:
        raise InputError(
            f"no record has a CDS of {SHORTEST_EXAMPLE} residues or more whose product or note "
            "says LAGLIDADG, GIY-YIG or reverse transcriptase"
        )
    profiles, counts = [], []
    for number, kind in enumerate(OrfClass):
        progress(f"Training profiles of {kind.value}", number / len(OrfClass))
        proteins = [protein for own, protein in examples if own is kind]
        counts.append(f"{len(proteins)} {kind.value}")
        left = _distinct(proteins)
        for rank in range(MOST_PROFILES):
            if len(left) < (FEWEST_FOR_ANOTHER if rank else 1):
                break
            profiles.append((kind, _profile(f"{kind.name}-{rank + 1}", left)))
            matches = OrfProfiles((profiles[-1],)).matches(left)
            poor = [p for p, m in zip(left, matches, strict=True) if not m or m.bits < WELL_MATCHED]
            left = poor if len(poor) < len(left) else []
    return OrfProfiles(tuple(profiles), f"{', '.join(counts)}, from {len(records)} records")


def _examples(record: Record) -> Iterator[tuple[OrfClass, str]]:
    """Without the host's exons, which some records make part of an intron's CDS."""
    genome = record.genome
    code = genetic_code(genome.code or ASSUMED_CODE)
    for feature in record.features:
        if (gene := feature.gene) and (kind := stated_class(feature)):
            last = gene.exons[:: gene.strand][-1]
            phase = gene.phases[:: gene.strand][-1]
            protein = code.translate(genome.fetch(last, gene.strand)[phase:]).removesuffix("*")
            if len(protein) >= SHORTEST_EXAMPLE and "*" not in protein:
                yield kind, protein


def _distinct(proteins: Sequence[str]) -> list[str]:
    kept: dict[str, set[str]] = {}
    for protein in sorted(proteins, key=lambda each: (-len(each), each)):
        words = {protein[at : at + _WORD] for at in range(len(protein) - _WORD + 1)}
        if all(len(words & other) < _LIKE * len(words) for other in kept.values()):
            kept[protein] = words
    return list(kept)


def _profile(name: str, proteins: Sequence[str]) -> str:
    # By default short rows count as fragments, and every long tail then gains match columns.
    builder = plan7.Builder(easel.Alphabet.amino(), fragthresh=0.0)
    hmm = build_hmm(builder, name, aligned(proteins, refine=False))
    hmm.creation_time = hmm.command_line = None
    text = io.BytesIO()
    hmm.write(text)
    return text.getvalue().decode()
