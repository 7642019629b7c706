"""`cristae compare`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument

from cristae.reports.wording import counted
from cristae_workbench.cli import options
from cristae_workbench.cli.messages import progress_line, say, warn

if TYPE_CHECKING:
    from cristae.comparison import Comparison
    from cristae.genome import Record
    from cristae.models import Model


def compare(
    first: Annotated[Path, Argument(metavar="A", help="A GenBank, EMBL, GFF3 or FASTA file.")],
    output: options.FolderOption,
    second: Annotated[
        Path | None, Argument(metavar="[B]", help="A related genome. Default: A itself.")
    ] = None,
    model: options.ModelOption = None,
    code: options.CodeOption = None,
) -> None:
    """Plot two genomes against each other, and project each one's genes onto the other.

    Writes DIR/dotplot.svg and DIR/identity.svg. A genome that receives genes gets
    DIR/<stem>.projected.gff3 and .hints; DIR/pairs.tsv lists them. If neither has genes, those of
    the shared regions are predicted in both. One file alone shows its repeats.
    """
    from cristae.comparison import compare_genomes
    from cristae.comparison.sides import require_mitochondrial
    from cristae.formats.folders import make_folder
    from cristae.formats.text import write_together
    from cristae.formats.trained.shipped import SHIPPED_MODELS, load_model
    from cristae.formats.writing import protect_inputs
    from cristae.reports.compare_plots import dot_plot, identity_plot
    from cristae_workbench.cli.batch.inputs import with_sequences
    from cristae_workbench.cli.outputs import distinct_stems

    paths = list({path.resolve(): path for path in (first, second) if path}.values())
    models = [load_model(name) for name in ([model] if model else SHIPPED_MODELS)]
    require_mitochondrial(models[0])
    records, fitting = zip(*(_read(path, models, code) for path in paths), strict=True)
    make_folder(output)
    other = records[1] if len(records) > 1 else None
    # The signals are read in the genome that receives genes: B, unless only B has any to give.
    chosen = fitting[0] if other and other.genes and not records[0].genes else fitting[-1]
    with progress_line() as progress:
        found = compare_genomes(records[0], other, chosen, progress=progress)
    texts = {"dotplot.svg": dot_plot(found).svg(), "identity.svg": identity_plot(found).svg()}
    if other:
        say(f"Signals of the model {chosen.name}")
        texts |= _gene_files(found, list(distinct_stems(paths).values()))
    files = {output / name: text for name, text in texts.items()}
    protect_inputs(files, with_sequences(paths))
    write_together(files)
    say(f"Matches: {len(found.matches):,}. Wrote {', '.join(texts)} to {output}")


def _read(path: Path, models: Sequence["Model"], code: int | None) -> tuple["Record", "Model"]:
    from cristae.comparison.inputs import read_longest, with_chosen_code

    record, others = read_longest(path)
    if others:
        warn(f"{path} has {others + 1} sequences; only the longest, {record.genome.name}, is used")
    if code is not None:
        record = replace(record, genome=replace(record.genome, code=code))
    record, model = with_chosen_code(record, models)
    say(f"{record.genome.name}: code {record.genome.code}, {counted(len(record.genes), 'gene')}")
    return record, model


def _gene_files(found: "Comparison", stems: Sequence[str]) -> dict[str, str]:
    from cristae.comparison.result import hints_for
    from cristae.formats.evidence.hints import format_hints
    from cristae.formats.gff3.writing import format_gff3
    from cristae.genome import Record
    from cristae.reports.pair_table import pair_table

    texts, how = {}, "predicted" if found.predicted else "projected"
    for side, (source, target, pairs) in found.transfers.items():
        genome, genes = target.genome, tuple(pair.second for pair in pairs)
        hints = hints_for(genome, genes, named=not found.predicted)
        texts[f"{stems[side]}.{how}.gff3"] = format_gff3([Record(genome, genes, target.organism)])
        texts[f"{stems[side]}.{how}.hints"] = format_hints({genome.name: hints})
        say(f"{genome.name}: {counted(len(genes), 'gene')} {how}")
        given = {pair.first for pair in pairs}
        if lost := [gene.name for gene in source.genes if gene not in given]:
            warn(f"incomplete, or with no counterpart in {genome.name}: {', '.join(lost)}")
    return texts | {"pairs.tsv": pair_table(found)}
