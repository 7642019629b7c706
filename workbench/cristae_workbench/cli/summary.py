"""The table that sums up a batch, with a row for each record."""

from collections import Counter
from collections.abc import Iterable, Mapping

from cristae.formats.cells import tab_separated
from cristae.genome import FAMILIES
from cristae_workbench.cli.prediction import Prediction

COLUMNS = (
    "file genome status bases code model genes found missing partial introns trnas rrnas orfs "
    "least_confidence least_sure_gene messages"
)


def summary_row(prediction: Prediction) -> dict[str, object]:
    """All but the file. `genes` counts the conserved ones, and the least confidence is theirs.

    In a nuclear sequence they all count, and none is listed.
    """
    record, genome = prediction.record, prediction.record.genome
    conserved = [gene for gene in prediction.genes if genome.nuclear or gene.name in FAMILIES]
    found = sorted(gene.name for gene in conserved if gene.name in FAMILIES)
    kinds = Counter(feature.kind for feature in record.features)
    confidences = [(gene.confidence.gene, gene.name) for gene in conserved if gene.confidence]
    least, weakest = min(confidences, default=(None, ""))
    return {
        "genome": genome.name,
        "status": "done",
        "bases": len(genome),
        "code": genome.code,
        "model": prediction.model,
        "genes": len(conserved),
        "found": ",".join(found),
        "missing": ",".join(family for family in prediction.families if family not in found),
        "partial": ",".join(sorted(g.name for g in conserved if g.partial_start or g.partial_stop)),
        "introns": sum(len(gene.introns) for gene in conserved),
        "trnas": kinds["tRNA"],
        "rrnas": kinds["rRNA"],
        "orfs": sum(gene.name not in FAMILIES for gene in record.genes) * (not genome.nuclear),
        "least_confidence": "" if least is None else f"{least:.3f}",
        "least_sure_gene": weakest,
        "messages": " | ".join(prediction.warnings),
    }


def summary_table(rows: Iterable[Mapping[str, object]]) -> str:
    return tab_separated(COLUMNS, ([row.get(key, "") for key in COLUMNS.split()] for row in rows))
