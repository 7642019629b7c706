"""`cristae annotate`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from cristae.errors import InputError
from cristae_workbench.cli import options


def annotate(
    inputs: Annotated[
        list[Path] | None, Argument(metavar="INPUT...", help="FASTA or GenBank files.")
    ] = None,
    output: Annotated[
        Path | None,
        Option(
            "--output", "-o", metavar="DIR", help="The folder for results. Default: print them."
        ),
    ] = None,
    formats: Annotated[
        str | None,
        Option(
            "--format",
            metavar="LIST",
            help="Any of gff3 (the default), gb, embl, tbl (with its fsa), faa (proteins), fna "
            "(CDS), review (least sure genes first), alternatives and why (the score against the "
            "reference).",
        ),
    ] = None,
    features: Annotated[
        str,
        Option(
            metavar="LIST",
            show_default=False,
            help="Any of proteins, trnas, rrnas, orfs and cores (of introns). Default: all.",
        ),
    ] = "all",
    example: options.ExampleOption = False,
    model: options.ModelOption = None,
    code: options.CodeOption = None,
    topology: options.TopologyOption = None,
    hints: options.HintsOption = None,
    proteins: options.ProteinsOption = None,
    relatives: options.RelativesOption = None,
    alignment: options.AlignmentOption = None,
    tree: options.TreeOption = None,
    bonus: options.BonusOption = None,
    bonuses: options.BonusesOption = None,
    scale: options.ScaleOption = None,
    respected: Annotated[
        Path | None, Option(metavar="FILE", help="Write the respected hints, as a hint file.")
    ] = None,
    alternatives: Annotated[
        int | None,
        Option(metavar="K", min=1, max=1000, help="List the K best structures of each gene."),
    ] = None,
    reference: Annotated[
        Path | None,
        Option(metavar="FILE", help="Explain each difference from these genes: GenBank or GFF3."),
    ] = None,
    posterior: Annotated[
        bool, Option("--posterior", help="Choose the most probable sites, not the best score.")
    ] = False,
    summary: Annotated[
        Path | None,
        Option(metavar="FILE", help="The summary table. Default for a batch: DIR/summary.tsv."),
    ] = None,
    resume: Annotated[
        bool, Option("--resume", help="Keep what an earlier run into DIR has finished.")
    ] = False,
    jobs: options.JobsOption = 1,
) -> None:
    """Predict the protein genes, RNAs and ORFs of genomes.

    Writes DIR/<stem>.gff3 for each input. A record's own features never inform the genes.
    """
    if not inputs and not example:
        raise InputError("give a FASTA or GenBank file to annotate, or try --example")
    request = options.request_from(
        inputs,
        example=example,
        model=model,
        code=code,
        topology=topology,
        hints=hints,
        proteins=proteins,
        relatives=relatives,
        alignment=alignment,
        tree=tree,
        reference=reference,
        bonus=bonus,
        bonuses=bonuses,
        scale=scale,
    )
    from cristae_workbench.cli.annotating import Wanted, annotate_files

    wanted = Wanted(output, formats, features, respected, summary, alternatives, posterior)
    annotate_files(request, wanted, jobs, resume=resume)
