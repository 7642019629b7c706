"""The table that sums up a batch, with a row for each record."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping

from cristae.annotation.fit_words import fit_warning
from cristae.annotation.kinds import FeatureKind
from cristae.annotation.result import Annotation
from cristae.curation.checklist.presence import family_named
from cristae.curation.checklist.tally import State, checklist
from cristae.formats.cells import tab_separated
from cristae.genome import cds_of
from cristae.genome.runs import Gap, is_skip

COLUMNS = (
    "file genome status bases code model genes found missing partial introns trnas rrnas orfs "
    "least_confidence least_sure_gene messages fit split doubled missing_rnas"
)
"""New ones go last, for programs may read by position."""


def summary_row(annotation: Annotation, sought: Collection[str]) -> dict[str, object]:
    """All but the file. `genes` counts the conserved ones, and the least confidence is theirs.

    In a nuclear sequence they all count, and none is listed. `sought` has the kinds of feature.
    """
    record, genome, clade = annotation.record, annotation.record.genome, annotation.clade
    conserved = [gene for gene in annotation.genes if genome.nuclear or gene.name in clade]
    features = () if genome.nuclear else annotation.described
    if FeatureKind.PROTEINS not in sought:
        features += tuple(cds_of(gene, genome, clade=clade) for gene in conserved)
    items = () if genome.nuclear else checklist(features, clade, sought)
    found = sorted(filter(None, (family_named(each, clade) for each in features if each.codes)))

    def names(*states: State, proteins: bool = True) -> str:
        own = (each for each in items if (each.kind == "CDS") == proteins)
        return ",".join(each.name for each in own if each.state in states)

    unfit = fit_warning(annotation.warnings)
    kinds = Counter(feature.kind for feature in record.features)
    confidences = [(gene.confidence.gene, gene.name) for gene in conserved if gene.confidence]
    confidences += [(cds.confidence.gene, cds.name) for cds in annotation.pieced if cds.confidence]
    gaps = [gap for cds in annotation.pieced for gap in cds.gaps]
    least, weakest = min(confidences, default=(None, ""))
    return {
        "genome": genome.name,
        "status": "done",
        "fit": "poor" if unfit else "",
        "bases": len(genome),
        "code": genome.code,
        "model": record.model,
        "genes": len(conserved) if genome.nuclear else len(found),
        "found": ",".join(found),
        "missing": names(State.MISSING),
        "partial": ",".join(sorted(g.name for g in conserved if g.partial_start or g.partial_stop)),
        "split": names(State.SPLIT, State.FRAGMENTS),
        "doubled": names(State.DOUBLED),
        "missing_rnas": names(State.MISSING, proteins=False),
        "introns": sum(not is_skip(gap) for gene in conserved for gap in gene.introns)
        + gaps.count(Gap.INTRON)
        + gaps.count(Gap.TRANS),
        "trnas": kinds["tRNA"],
        "rrnas": kinds["rRNA"],
        "orfs": 0 if genome.nuclear else sum(gene.name not in clade for gene in record.genes),
        "least_confidence": "" if least is None else f"{least:.3f}",
        "least_sure_gene": weakest,
        "messages": " | ".join(sorted(annotation.warnings, key=lambda each: each != unfit)),
    }


def summary_table(rows: Iterable[Mapping[str, object]]) -> str:
    return tab_separated(COLUMNS, ([row.get(key, "") for key in COLUMNS.split()] for row in rows))
