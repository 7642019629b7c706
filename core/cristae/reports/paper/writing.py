"""A whole report, written into a folder."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from operator import call
from pathlib import Path
from typing import Any

from cristae.curation.genome_set.members import Member
from cristae.formats.cells import table_text
from cristae.formats.folders import ResultFolder
from cristae.formats.names import listing
from cristae.formats.spreadsheets import workbook
from cristae.formats.text import Content, FilePath
from cristae.genome import Status
from cristae.phylogeny.tree import Tree
from cristae.progress import Progress, silent
from cristae.reports.paper import alignments, page, set_parts
from cristae.reports.paper.alignments import Coding, GeneAlignment
from cristae.reports.paper.divergence import protein_distances
from cristae.reports.paper.genome_part import GenomePart, genome_part
from cristae.reports.paper.methods import methods_text
from cristae.reports.paper.parts import FigureOptions, ReportPart
from cristae.reports.paper.set_parts import OrderedSet
from cristae.reports.paper.specimens import Caption, Specimen, is_unsure, only_curated, specimens_of
from cristae.reports.paper.tables import HEADERS, Table
from cristae.reports.paper.trees import RowTree, given_tree, quick_tree
from cristae.reports.wording import counted

PAGE, WORKBOOK = "index.html", "tables.xlsx"
MOST_AT_ONCE = 50
"""Genomes whose pictures a browser reads on opening the page. Each takes it about 70 ms."""
_TABLES = (*HEADERS, "introns", "order", "breakpoints", "divergence")

Mapper = Callable[[Callable[[Any], Any], Iterable[Any]], Iterable[Any]]
"""As `map`, which may work in other processes."""


class PaperReport:
    """`edits` counts the curator's steps. A `tree` that lacks a genome raises InputError.

    Unless `predicted`, the features that have no verdict are left out.
    """

    def __init__(
        self,
        members: Sequence[Member],
        options: FigureOptions,
        *,
        edits: int = 0,
        tree: Tree | None = None,
        predicted: bool = True,
    ) -> None:
        members = members if predicted else list(map(only_curated, members))
        self._members, self._options, self._edits = members, options, edits
        self._specimens, self._tree = specimens_of(members), None
        self.warnings: list[str] = []
        if tree:
            self._tree, others = given_tree(tree, self._specimens)
            if others:
                self.warnings.append(
                    f"no genome is called {listing(others)}, as leaves of the tree are"
                )

    def write(
        self,
        path: Path,
        inputs: Iterable[FilePath] = (),
        progress: Progress = silent,
        mapper: Mapper = map,
    ) -> Path:
        """Gives the page, which is written last. No file among the `inputs` is replaced."""
        folder = ResultFolder(path, "report", inputs)
        folder.protect([PAGE, WORKBOOK, *(f"{name}.tsv" for name in _TABLES)])
        genes, by_id = self._work_apart(folder, progress, mapper)
        joined = alignments.supermatrix(genes, list(by_id))
        genomes = self._ordered(joined)
        own = [by_id[each.id] for each in genomes.specimens]
        progress("Comparing the genomes", 0.9)
        parts = {
            "Composition": set_parts.composition_part(genomes),
            "Gene order": set_parts.order_part(genomes),
            "Introns": set_parts.intron_part(genomes),
            "Ka/Ks and diversity": set_parts.divergence_part(genomes, genes),
            "Repeats": set_parts.repeat_part(genomes, [each.repeats for each in own]),
        }
        progress("Writing the tables", 0.95)
        tables = _tables([*(each.part for each in own), *parts.values()])
        methods = methods_text(self._members, self._edits, genomes.tree)
        files: dict[str, Content] = {f"{n}.tsv": _tsv(rows) for n, rows in tables.items()}
        files |= {WORKBOOK: workbook(tables), "methods.txt": f"{methods}\n"}
        files |= alignments.alignment_files(genes, joined) if genes else {}
        files |= {"tree.nwk": genomes.tree.newick()} if genomes.tree and not self._tree else {}
        sections: dict[str, Iterable[str]] = {
            "Genomes": [page.table(tables["genomes"]), *_each_genome(genomes.specimens, own)],
            **{title: part.html for title, part in parts.items()},
            "Methods": [page.paragraph(methods)],
            "Files": list(_links(list(files))),
        }
        for part in parts.values():
            files |= part.files
        folder.write(files | {PAGE: page.page(self._title(), self._notice(), sections)})
        folder.finish()
        return path / PAGE

    def _work_apart(
        self, folder: ResultFolder, progress: Progress, mapper: Mapper
    ) -> tuple[list[GeneAlignment], dict[str, GenomePart]]:
        """Each gene's alignment and each genome's part, in one pass: processes start once."""
        unaligned = alignments.unaligned_genes(self._specimens)
        tasks = [partial(alignments.align, each) for each in unaligned]
        drawings = [
            partial(genome_part, each, self._options, number >= MOST_AT_ONCE)
            for number, each in enumerate(self._specimens)
        ]
        genes, parts = list[GeneAlignment](), list[GenomePart]()
        for done, result in enumerate(mapper(call, [*tasks, *drawings]), 1):
            step = "Aligning the genes" if done <= len(tasks) else "Drawing the genomes"
            progress(step, 0.9 * done / (len(tasks) + len(drawings)))
            if isinstance(result, GeneAlignment):
                genes.append(result)
            else:
                folder.write(result.part.files)
                result.part.files.clear()
                parts.append(result)
        return genes, {each.id: part for each, part in zip(self._specimens, parts, strict=True)}

    def _ordered(self, joined: dict[str, Coding]) -> OrderedSet:
        """A genome with no protein gene is in no tree of Cristae's, and comes last."""
        tree: RowTree | None = self._tree if self._specimens[1:] else None
        if not tree and len(joined) > 1:
            tree = quick_tree(list(joined), protein_distances([r.protein for r in joined.values()]))
        if bare := [each.name for each in self._specimens if each.id not in joined]:
            self.warnings += (
                f"{name} has no named protein gene, so no row in the supermatrix" for name in bare
            )
        rows = {id: row for row, id in enumerate(tree.tree.names if tree else ())}
        specimens = sorted(self._specimens, key=lambda each: rows.get(each.id, len(rows)))
        return OrderedSet(specimens, tree, self._options)

    def _title(self) -> Caption:
        if self._specimens[1:]:
            return Caption(f"{len(self._specimens):,} mitochondrial genomes")
        text, italic = self._specimens[0].caption
        return Caption(f"{text}: the mitochondrial genome", italic)

    def _notice(self) -> str:
        genes = [gene for each in self._members for gene in each.genes]
        left, unsure = sum(g.status is Status.PREDICTED for g in genes), sum(map(is_unsure, genes))
        if not (left or unsure):
            return ""
        return (
            f"Of {counted(len(genes), 'gene')}, {left:,} are unreviewed predictions, and "
            f"{unsure:,} are not sure. The tables of genes say which. Review them first."
        )


def _tables(parts: Sequence[ReportPart]) -> dict[str, Table]:
    tables: dict[str, Table] = {name: [header] for name, header in HEADERS.items()}
    for name, rows in (pair for part in parts for pair in part.tables.items()):
        tables.setdefault(name, []).extend(rows)
    return tables


def _tsv(rows: Table) -> str:
    return table_text(["" if each is None else each for each in row] for row in rows)


def _each_genome(specimens: Sequence[Specimen], parts: Sequence[GenomePart]) -> Iterator[str]:
    for number, (specimen, own) in enumerate(zip(specimens, parts, strict=True)):
        yield page.folded(specimen.caption, "".join(own.part.html), open=not number)


def _links(names: Sequence[str]) -> Iterator[str]:
    for title, starts in {
        "Alignments": ("alignments/",),
        "For a tree": ("super", "part", "tree"),
    }.items():
        if own := [name for name in names if name.startswith(starts)]:
            yield page.subheading(title) + page.file_links(own)
            names = [name for name in names if name not in own]
    yield page.subheading("Tables") + page.file_links(names)
