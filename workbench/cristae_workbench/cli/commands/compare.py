"""`cristae compare`."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from cristae_workbench.cli import options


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
    from cristae_workbench.cli.commands.compare_files import compare_files

    compare_files([first, second] if second else [first], output, model, code)
