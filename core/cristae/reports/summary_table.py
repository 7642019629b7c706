"""The table that sums up a batch, with a row for each record."""

from collections import Counter
from collections.abc import Iterable, Mapping

from cristae.annotation.result import Annotation
from cristae.formats.cells import tab_separated
from cristae.genome.runs import is_skip

COLUMNS = (
    "file genome status bases code model genes found missing partial introns trnas rrnas orfs "
    "least_confidence least_sure_gene messages"
)


def summary_row(annotation: Annotation, families: Iterable[str]) -> dict[str, object]:
    """All but the file. `genes` counts the conserved ones, and the least confidence is theirs.

    In a nuclear sequence they all count, and none is listed. `families` are those sought.
    """
    record, genome, clade = annotation.record, annotation.record.genome, annotation.clade
    conserved = [gene for gene in annotation.genes if genome.nuclear or gene.name in clade]
    found = sorted(gene.name for gene in conserved if gene.name in clade)
    kinds = Counter(feature.kind for feature in record.features)
    confidences = [(gene.confidence.gene, gene.name) for gene in conserved if gene.confidence]
    least, weakest = min(confidences, default=(None, ""))
    return {
        "genome": genome.name,
        "status": "done",
        "bases": len(genome),
        "code": genome.code,
        "model": record.model,
        "genes": len(conserved),
        "found": ",".join(found),
        "missing": ",".join(family for family in families if family not in found),
        "partial": ",".join(sorted(g.name for g in conserved if g.partial_start or g.partial_stop)),
        "introns": sum(not is_skip(gap) for gene in conserved for gap in gene.introns),
        "trnas": kinds["tRNA"],
        "rrnas": kinds["rRNA"],
        "orfs": 0 if genome.nuclear else sum(gene.name not in clade for gene in record.genes),
        "least_confidence": "" if least is None else f"{least:.3f}",
        "least_sure_gene": weakest,
        "messages": " | ".join(annotation.warnings),
    }


def summary_table(rows: Iterable[Mapping[str, object]]) -> str:
    return tab_separated(COLUMNS, ([row.get(key, "") for key in COLUMNS.split()] for row in rows))
