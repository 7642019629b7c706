"""`cristae annotate`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from cristae.errors import InputError
from cristae_workbench.cli import options


@options.sharing(*options.EVERYTHING)
def annotate(
    inputs: Annotated[
        list[Path] | None,
        Argument(
            metavar="INPUT...", help="FASTA or GenBank files, or an assembler's GFA or FASTG."
        ),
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
            "(CDS), fa (the genome), review (least sure genes first), alternatives, disagreements "
            "(with your evidence) and why (the score against the reference).",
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
    *,
    asked: options.Asked,
    mend: Annotated[
        bool,
        Option(
            "--mend",
            help="Trim overlapping ends and doubled circles, and turn each genome to its clade's "
            "usual first gene and strand. Writes DIR/<stem>.mended.fa too.",
        ),
    ] = False,
    first_gene: Annotated[
        str, Option(metavar="NAME", help="Mend, and begin with this gene, such as cox1 or trnF.")
    ] = "",
    respected: Annotated[
        Path | None, Option(metavar="FILE", help="Write the respected hints, as a hint file.")
    ] = None,
    disagreements: Annotated[
        Path | None,
        Option(
            metavar="FILE",
            help="One table of the places where your evidence and the genes differ. Default, with "
            "evidence: DIR/<stem>.disagreements.tsv.",
        ),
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
    if not inputs and not asked.example:
        raise InputError("give a FASTA or GenBank file to annotate, or try --example")
    request = asked.request(inputs, reference)
    from cristae_workbench.cli.batch.pieces import CircleMending
    from cristae_workbench.cli.batch.plan import Wanted, annotate_files

    wanted = Wanted(
        output, formats, features, respected, summary, alternatives, posterior, disagreements
    )
    if mend or first_gene:
        wanted = replace(wanted, mending=CircleMending(first_gene, request.circular is not False))
    annotate_files(request, wanted, jobs, resume=resume)
