"""The related genomes that a user brings, and their files."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from io import StringIO

from cristae.errors import InputError, LimitError
from cristae.formats.records import read_records
from cristae.formats.text import FilePath, located, read_text
from cristae.genome import Genome
from cristae.genome.bases import IUPAC
from cristae.phylogeny.substitution import Substitution
from cristae.phylogeny.tree import Tree, parse_newick

MOST_RELATIVES = 100
"""Neighbour joining is cubic in them, and the rest linear."""
USUAL_SUBSTITUTION = Substitution.GY94
"""It finds the most exons where there are no hints: see docs/accuracy.md."""

_FORMATS = {
    ">": "fasta",
    r"(CLUSTAL|MUSCLE).*\n\s*\S": "clustal",
    "# STOCKHOLM": "stockholm",
    r"0*[1-9]\d*[ \t]+\d+": "phylip-relaxed",
}
"""Biopython never returns from a Clustal header alone, or from PHYLIP with no rows."""
_STRAY = re.compile(f"[^{IUPAC}-]")


@dataclass(frozen=True)
class Relatives:
    """Either bare `genomes`, or an `alignment` of names and rows, of which one is the genome's.

    Without a `tree`, one is built. The paths serve only to name the file in an error.
    """

    genomes: tuple[Genome, ...] = ()
    alignment: tuple[tuple[str, str], ...] = field(default=(), repr=False)
    tree: Tree | None = None
    substitution: Substitution = USUAL_SUBSTITUTION
    alignment_path: FilePath | None = field(default=None, compare=False)
    tree_path: FilePath | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        if self.genomes and self.alignment:
            raise InputError("give related genomes or an alignment of them, not both")
        if not self.names:
            raise InputError("a tree needs related genomes or an alignment", self.tree_path)
        with located(self.alignment_path):
            if len(self.names) > MOST_RELATIVES:
                raise LimitError(
                    f"there are {len(self.names)} relatives; the limit is {MOST_RELATIVES}"
                )
            if twice := [name for name, count in Counter(self.names).items() if count > 1]:
                raise InputError(f"more than one of the relatives is named {twice[0]}")
            self._check_rows()
        if self.tree and (absent := [name for name in self.names if name not in self.tree.names]):
            raise InputError(f"the tree has no leaf named {absent[0]}", self.tree_path)

    @property
    def names(self) -> tuple[str, ...]:
        return (*(each.name for each in self.genomes), *(name for name, _ in self.alignment))

    def _check_rows(self) -> None:
        if len(self.alignment) == 1:
            raise InputError("the alignment has one row; it needs the genome and a relative")
        for name, row in self.alignment:
            first, width = self.alignment[0][0], len(self.alignment[0][1])
            if len(row) != width:
                raise InputError(
                    f"this is not aligned: {name} has {len(row)} columns, and {first} has {width}"
                )
            if stray := _STRAY.search(row):
                raise InputError(
                    f"{name} has {stray[0]!r} in column {stray.end()}, which is not a base or a gap"
                )


def load_relatives(
    genomes: Iterable[FilePath] = (),
    *,
    alignment: FilePath | None = None,
    tree: FilePath | None = None,
    substitution: Substitution = USUAL_SUBSTITUTION,
) -> Relatives | None:
    """Each record of the `genomes` files is one relative. None if no file is given."""
    found: dict[str, Genome] = {}
    for path in genomes:
        for genome in (record.genome for record in read_records(path)):
            if found.setdefault(genome.name, genome).sequence != genome.sequence:
                raise InputError(f"another relative is already named {genome.name}", path)
    if not found and alignment is None and tree is None:
        return None
    with located(alignment):
        rows = () if alignment is None else _parse_alignment(read_text(alignment))
    with located(tree):
        parsed = None if tree is None else parse_newick(read_text(tree))
    return Relatives(tuple(found.values()), rows, parsed, substitution, alignment, tree)


def _parse_alignment(text: str) -> tuple[tuple[str, str], ...]:
    # Imported here, for most runs have no relatives and Bio.SeqIO is slow to load.
    from Bio import SeqIO

    text = text.lstrip()
    kind = next((kind for start, kind in _FORMATS.items() if re.match(start, text)), None)
    if kind is None:
        raise InputError("this is not an alignment in FASTA, Clustal, Stockholm or PHYLIP format")
    try:
        rows = [(each.id, str(each.seq)) for each in SeqIO.parse(StringIO(text), kind)]
    except (ValueError, AssertionError, IndexError) as error:
        raise InputError(f"this {kind} alignment is malformed: {error}") from None
    if not rows:
        raise InputError("the alignment has no rows")
    return tuple((name, row.upper().translate(str.maketrans("U.~?", "T--N"))) for name, row in rows)
