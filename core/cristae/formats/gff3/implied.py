"""CDS rows for the protein genes that MITOS and Geneious give only as `gene` or `exon` rows."""

from collections import defaultdict
from collections.abc import Sequence

from cristae.formats.gff3.terms import IMPLIED, KEY
from cristae.formats.gff3.text import GffRow, escape
from cristae.genome.clade import general_clade
from cristae.genome.spellings import NAMING, family_meant

_BELOW_A_PROTEIN_GENE = ("exon", "mrna", "transcript", "intron")


def with_implied_cds(rows: Sequence[GffRow]) -> Sequence[GffRow]:
    """Of one sequence. A conserved gene that no CDS overlaps has its exons as CDS, or else itself.

    Exons with no `gene` row need a phase, for a transcript's exons have untranslated ends.
    """
    free = [row for row in rows if row.kind.lower() in ("gene", "exon")]
    named = [(row, family) for row in free if (family := _family(row))]
    if not named:
        return rows
    below: defaultdict[str, list[GffRow]] = defaultdict(list)
    for row in rows:
        for parent in _value(row, "Parent").split(","):
            below[parent].append(row)
    below.pop("", None)
    coding = [row for row in rows if row.kind.lower() == "cds"]
    exons = [(row, family) for row, family in named if row.kind.lower() == "exon"]
    made: dict[int, GffRow] = {}
    for gene, family in (each for each in named if each[0].kind.lower() == "gene"):
        children = below[_value(gene, "ID")]
        children = children + [row for each in children for row in below[_value(each, "ID")]]
        if _meets(gene, coding) or any(
            r.kind.lower() not in _BELOW_A_PROTEIN_GENE for r in children
        ):
            continue
        own = [row for row in children if row.kind.lower() == "exon"]
        # MITOS's exons name a transcript that has no row.
        own = own or [row for row, its in exons if its == family and _meets(row, [gene])]
        parent = _value(gene, "ID") or f"line {gene.line}"
        made |= {row.line: _as_cds(row, family, parent) for row in own or [gene]}
    for exon, family in exons:
        if exon.line not in made and exon.phase != "." and not _meets(exon, coding):
            parent = _value(exon, "Parent") or f"line {exon.line}"
            made[exon.line] = _as_cds(exon, family, parent)
    kept = [row for row in rows if row.line not in made or row.kind.lower() == "gene"]
    return sorted([*kept, *made.values()], key=lambda row: row.line)


def _value(row: GffRow, key: str) -> str:
    """Rows of evidence have their keys in lower case."""
    return row.attributes.get(key) or row.attributes.get(key.lower(), "")


def _family(row: GffRow) -> str | None:
    kind = _value(row, "gene_biotype") or "protein_coding"
    if kind != "protein_coding" or any(_value(row, key) for key in (KEY, IMPLIED, "pseudo")):
        return None
    names = (row.get(key) or row.get(key.lower()) for key in (*NAMING, "ID"))
    return next(filter(None, (family_meant(general_clade(), name) for name in names if name)), None)


def _meets(row: GffRow, others: Sequence[GffRow]) -> bool:
    """Whether half of it, or of one of them, is shared. Neighbours overlap by some bases."""

    def shares(other: GffRow) -> bool:
        if row.last < row.first or other.last < other.first:  # One is over the origin.
            return other.first == row.first or other.last == row.last
        shared = min(row.last, other.last) - max(row.first, other.first) + 1
        return 2 * shared > min(row.last - row.first, other.last - other.first)

    return any(shares(other) for other in others if other.strand == row.strand)


def _as_cds(row: GffRow, family: str, parent: str) -> GffRow:
    ends = {
        key: row.attributes[key] for key in ("start_range", "end_range") if key in row.attributes
    }
    attributes = {"Parent": parent, "gene": escape(family), **ends}
    return row._replace(kind="CDS", phase=row.phase.replace(".", "0"), attributes=attributes)
