"""The work of `cristae compare`: files in, plots and genes out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from cristae.annotation.annotator import SHIPPED_MODELS, load_model
from cristae.comparison import Comparison, GenePair, compare_genomes
from cristae.comparison.inputs import read_longest, with_chosen_code
from cristae.comparison.result import hints_for
from cristae.comparison.sides import require_mitochondrial
from cristae.formats.cells import tab_separated
from cristae.formats.evidence.hints import format_hints
from cristae.formats.gff3.writing import format_gff3
from cristae.formats.text import write_together
from cristae.genome import Gene, Genome, Record
from cristae.models import Model
from cristae.reports.compare_plots import dot_plot_svg, identity_plot_svg
from cristae_workbench.cli.batch.inputs import with_sequences
from cristae_workbench.cli.messages import counted, progress_line, say, warn
from cristae_workbench.cli.outputs import distinct_stems, make_folder, protect_inputs


def compare_files(paths: Sequence[Path], folder: Path, model: str | None, code: int | None) -> None:
    paths = list({path.resolve(): path for path in paths}.values())
    models = [load_model(name) for name in ([model] if model else SHIPPED_MODELS)]
    require_mitochondrial(models[0])
    records, fitting = zip(*(_read(path, models, code) for path in paths), strict=True)
    make_folder(folder)
    second = records[1] if len(records) > 1 else None
    # The signals are read in the genome that receives genes: B, unless only B has any to give.
    chosen = fitting[0] if second and second.genes and not records[0].genes else fitting[-1]
    with progress_line() as progress:
        found = compare_genomes(records[0], second, chosen, progress=progress)
    texts = {"dotplot.svg": dot_plot_svg(found), "identity.svg": identity_plot_svg(found)}
    if second:
        say(f"Signals of the model {chosen.name}")
        texts |= _gene_files(found, list(distinct_stems(paths).values()))
    files = {folder / name: text for name, text in texts.items()}
    protect_inputs(files, with_sequences(paths))
    write_together(files)
    say(f"Matches: {len(found.matches):,}. Wrote {', '.join(texts)} to {folder}")


def _read(path: Path, models: Sequence[Model], code: int | None) -> tuple[Record, Model]:
    record, others = read_longest(path)
    if others:
        warn(f"{path} has {others + 1} sequences; only the longest, {record.genome.name}, is used")
    if code is not None:
        record = replace(record, genome=replace(record.genome, code=code))
    record, model = with_chosen_code(record, models)
    say(f"{record.genome.name}: code {record.genome.code}, {counted(len(record.genes), 'gene')}")
    return record, model


def _gene_files(found: Comparison, stems: Sequence[str]) -> dict[str, str]:
    texts, rows = {}, list[Sequence[object]]()
    how = "predicted" if found.predicted else "projected"
    for stem, target, source, pairs in (
        (stems[0], found.first, found.second, found.onto_first),
        (stems[1], found.second, found.first, found.onto_second),
    ):
        if not (found.predicted or source.genes):
            continue
        genome, genes = target.genome, tuple(pair.second for pair in pairs)
        hints = hints_for(genome, genes, named=not found.predicted)
        texts[f"{stem}.{how}.gff3"] = format_gff3([Record(genome, genes, target.organism)])
        texts[f"{stem}.{how}.hints"] = format_hints({genome.name: hints})
        rows += _rows(pairs, source.genome, genome)
        say(f"{genome.name}: {counted(len(genes), 'gene')} {how}")
        given = {pair.first for pair in pairs}
        if lost := [gene.name for gene in source.genes if gene not in given]:
            warn(f"incomplete, or with no counterpart in {genome.name}: {', '.join(lost)}")
    columns = "gene from from_place onto onto_place introns identity score"
    return texts | {"pairs.tsv": tab_separated(columns, rows)}


def _rows(pairs: Sequence[GenePair], source: Genome, target: Genome) -> Iterator[Sequence[object]]:
    def place(gene: Gene, genome: Genome) -> tuple[str, str]:
        ends = f"{gene.span.start + 1}-{genome.wrap(gene.span.end - 1) + 1}"
        return genome.name, f"{ends}({gene.strand.symbol})"

    for pair in pairs:
        places = *place(pair.first, source), *place(pair.second, target)
        figures = len(pair.second.introns), f"{pair.identity:.3f}", f"{pair.score:.1f}"
        yield pair.second.name, *places, *figures
