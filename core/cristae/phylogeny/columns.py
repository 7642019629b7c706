"""The alignment and the tree of one genome, whichever of them the user gave."""

from dataclasses import dataclass, field

import numpy as np

from cristae.errors import InputError
from cristae.genome import Genome, Span, Strand
from cristae.genome.bases import UNKNOWN_BASE, encode, reverse_complement
from cristae.phylogeny.anchoring import laid_over
from cristae.phylogeny.relatives import Relatives
from cristae.phylogeny.tree import Tree, distances, neighbour_joining
from cristae.progress import Progress, silent

FEWEST_ALIGNED = 100
"""A relative with fewer bases on the genome has no distance worth the name."""


@dataclass(frozen=True, eq=False)
class Columns:
    """`rows` has one for each leaf, with a column for each base of the genome, which is row `own`.

    Gaps and unaligned bases are UNKNOWN_BASE. There is no tree if no relative is of use.
    """

    tree: Tree | None
    rows: np.ndarray = field(repr=False)
    own: int
    warnings: tuple[str, ...] = ()


def columns_of(genome: Genome, relatives: Relatives, progress: Progress = silent) -> Columns:
    name, others = (
        _projected(genome, relatives)
        if relatives.alignment
        else _anchored(genome, relatives, progress)
    )
    rows, warnings = {name: encode(genome.sequence)}, []
    if any(each.name == name and each.sequence != genome.sequence for each in relatives.genomes):
        warnings.append(f"the relative {name} is left out: it has the genome's own name")
    for other, row in others.items():
        if (row < UNKNOWN_BASE).sum() < FEWEST_ALIGNED:
            warnings.append(f"the relative {other} is left out: under {FEWEST_ALIGNED} bases align")
        else:
            rows[other] = row
    matrix = np.array(list(rows.values()))
    if len(rows) == 1:
        return Columns(None, matrix, 0, (*warnings, f"no relative of {genome.name} is of use"))
    tree = relatives.tree or neighbour_joining(list(rows), distances(matrix))
    if name not in tree.names:
        raise InputError(f"the tree has no leaf named {name}", relatives.tree_path)
    absent = np.full(len(genome), UNKNOWN_BASE, np.uint8)
    matrix = np.array([rows.get(leaf, absent) for leaf in tree.names])
    return Columns(tree, matrix, tree.names.index(name), tuple(warnings))


def _anchored(
    genome: Genome, relatives: Relatives, progress: Progress
) -> tuple[str, dict[str, np.ndarray]]:
    """The genome may be among its own relatives, as when one file serves a whole batch."""
    rows = {}
    for number, relative in enumerate(relatives.genomes):
        progress(f"Aligning {relative.name}", number / len(relatives.genomes))
        if relative.name != genome.name:
            rows[relative.name] = laid_over(genome, relative)
    return genome.name, rows


def _projected(genome: Genome, relatives: Relatives) -> tuple[str, dict[str, np.ndarray]]:
    """The genome's row may be any stretch of it, on either strand."""
    named = [each for each in relatives.alignment if each[0] == genome.name]
    text = genome.fetch(Span(0, len(genome) * (2 if genome.circular else 1)))
    for name, own in named or sorted(relatives.alignment, key=lambda each: each[1].count("-")):
        for strand in Strand:
            turned = str if strand is Strand.FORWARD else reverse_complement
            bases = turned(own).replace("-", "")
            if 0 < len(bases) <= len(genome) and (start := text.find(bases)) >= 0:
                kept = np.frombuffer(turned(own).encode(), np.uint8) != ord("-")
                places = np.arange(start, start + len(bases)) % len(genome)
                others = {other: row for other, row in relatives.alignment if other != name}
                rows = np.full((len(others), len(genome)), UNKNOWN_BASE, np.uint8)
                rows[:, places] = [encode(turned(row))[kept] for row in others.values()]
                return name, dict(zip(others, rows, strict=True))
    cause = f"the row {genome.name} differs from" if named else "no row of the alignment is"
    raise InputError(
        f"{cause} the sequence of {genome.name}, or a part of it", relatives.alignment_path
    )
