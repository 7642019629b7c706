"""The paragraph of methods. It says only what was done."""

from collections import Counter
from collections.abc import Iterator, Sequence
from importlib.metadata import version

from cristae.curation.genome_set.members import Member
from cristae.genome import Status
from cristae.reports.paper import repeats
from cristae.reports.paper.specimens import is_unsure
from cristae.reports.paper.trees import RowTree
from cristae.reports.wording import counted


def methods_text(members: Sequence[Member], edits: int, tree: RowTree | None) -> str:
    """`edits` counts the curator's steps. With a `tree`, genomes were compared."""
    return " ".join([*_annotation(members, edits), *_analysis(tree)])


def _annotation(members: Sequence[Member], edits: int) -> Iterator[str]:
    cristae = f"Cristae {version('cristae')}"
    models = Counter(each.annotation.record.model for each in members if each.annotation)
    if recorded := len(members) - models.total():
        yield f"The annotation of {counted(recorded, 'sequence')} was taken as it was."
    if models:
        used = ", ".join(f"{name} ({count:,})" for name, count in models.items())
        used = f"models {used}" if len(models) > 1 else f"model {next(iter(models))}"
        sequences = counted(models.total(), "sequence")
        yield f"Genes were predicted in {sequences} by {cristae}, with the {used}."
        evidence = ["the protein profiles of the model", *_evidence(members)]
        yield f"The evidence was {'; '.join(evidence)}."
    else:
        yield f"No model or evidence was applied, and {cristae} made the tables and figures."
    standing = (gene for each in members if each.annotation for gene in each.genes)
    if taken := sum(g.status is Status.UNREVIEWED and g.feature.verbatim for g in standing):
        yield f"An earlier annotation gave {counted(taken, 'gene')}."
    *others, last = map(str, sorted({each.genome.code or 0 for each in members}))
    codes = f"codes {', '.join(others)} and {last}" if others else f"code {last}"
    yield f"Genes were translated by NCBI's genetic {codes}."
    genes = [gene for each in members for gene in each.genes]
    tally = Counter(each.status for each in genes)
    verdicts = (
        f", and accepted {counted(tally[Status.ACCEPTED], 'gene')}"
        if tally[Status.ACCEPTED]
        else ""
    )
    yield f"The curator made {counted(edits, 'edit')}{verdicts}."
    if bases := sum(len(each.document.corrections) for each in members):
        yield f"The sequences were corrected at {counted(bases, 'place')}."
    if left := tally[Status.PREDICTED]:
        yield f"Of {counted(len(genes), 'gene')}, {left:,} are unreviewed predictions."
    if unsure := sum(map(is_unsure, genes)):
        yield f"Genes that are not sure ({unsure:,}) have a question mark on the maps."


def _evidence(members: Sequence[Member]) -> Iterator[str]:
    documents = [each.document for each in members]
    libraries = Counter[str]()
    for reads in (reads for each in documents for reads in each.reads):
        libraries[reads.name] += reads.aligned
    yield from (f"the reads {name} ({count:,} aligned)" for name, count in libraries.items())
    hints = Counter(hint.group for each in documents for hint in each.hints)
    yield from (
        f"{counted(n, 'hint')} of {group}" for group, n in hints.items() if group not in libraries
    )
    if proteins := {own for each in documents for own in each.proteins}:
        yield f"{counted(len(proteins), 'protein')} of the curator's"
    if any(each.accepted or each.followed for each in documents):
        yield "the accepted genes of related genomes"
    if any(each.relatives for each in documents):
        yield "conservation among related genomes"


def _analysis(tree: RowTree | None) -> Iterator[str]:
    yield "AT skew is (A - T) / (A + T), and GC skew (G - C) / (G + C)."
    yield "Relative synonymous codon usage (RSCU) was counted over the named protein genes."
    yield (
        f"Perfect microsatellites needed {', '.join(map(str, repeats.LEAST_COPIES))} copies of "
        f"units of 1 to {len(repeats.LEAST_COPIES)} bases, and perfect tandem repeats of longer "
        f"units two copies and {repeats.SHORTEST_TANDEM} bases. Dispersed repeats needed "
        f"{repeats.SHORTEST_DISPERSED} bases at {repeats.LEAST_IDENTITY:.0%} identity, with no gap."
    )
    if not tree:
        return
    yield (
        "Proteins were aligned by FAMSA after any RNA editing, and their codons to match. Ka and "
        "Ks are means over pairs of genomes, by the method of Nei and Gojobori with the correction "
        "of Jukes and Cantor. Nucleotide diversity is the mean share of differing bases over "
        "pairs. Breakpoint distances are over the single-copy genes that a pair shares."
    )
    if tree.given:
        yield "Figures are ordered by a tree that was supplied."
    else:
        yield "Figures are ordered by UPGMA on protein distances, which is no phylogeny."
