"""`cristae simulate`."""

import re
from pathlib import Path
from typing import Annotated

from typer import Option

from cristae.errors import InputError
from cristae.reports.wording import counted
from cristae_workbench.cli import options
from cristae_workbench.cli.messages import say


def simulate(
    output: options.FolderOption,
    model: Annotated[
        str, Option(metavar="NAME|FILE", help="A shipped model, or a model file.")
    ] = "yeast",
    seed: Annotated[int, Option(metavar="N", help="The same seed gives the same genome.")] = 0,
    name: Annotated[str, Option(help="The name of the sequence and of its files.")] = "simulated",
    code: Annotated[
        int | None, Option(metavar="N", help="NCBI genetic code. Default: the model's commonest.")
    ] = None,
    topology: Annotated[
        options.Topology, Option(case_sensitive=False, help="The genome's topology.")
    ] = options.Topology.CIRCULAR,
    genes: Annotated[
        str | None, Option(metavar="LIST", help="Families, as cox1,cob. Default: the model's.")
    ] = None,
    orfs: Annotated[int, Option(metavar="N", help="Genes of no family.")] = 2,
    introns: Annotated[int, Option(metavar="N", help="Introns in all.")] = 6,
    spacer: Annotated[int, Option(metavar="N", help="Mean bases between genes.")] = 500,
    wrong: Annotated[float, Option(metavar="SHARE", help="The share of wrong hints.")] = 0.25,
) -> None:
    """Sample a genome, its true genes and hints from a model.

    Writes NAME.fa, NAME.gff3, NAME.hints and NAME.bonuses.
    """
    from cristae.evaluation import simulation
    from cristae.formats.evidence.bonuses import format_bonuses
    from cristae.formats.evidence.hints import format_hints
    from cristae.formats.fasta import format_genomes
    from cristae.formats.gff3.writing import format_gff3
    from cristae.formats.text import write_together
    from cristae.formats.trained.shipped import load_model
    from cristae_workbench.cli.outputs import make_room

    if not re.fullmatch(r"\w[\w.-]*", name):
        raise InputError(f"--name takes one word of letters, digits, _, . and -, not {name!r}")
    sample = simulation.simulate(
        load_model(model),
        seed=seed,
        name=name,
        code=code,
        circular=topology is options.Topology.CIRCULAR,
        families=None if genes is None else genes.replace(",", " ").split(),
        orfs=orfs,
        introns=introns,
        spacer=spacer,
        wrong=wrong,
    )
    record = sample.record
    files = {
        output / f"{name}.fa": format_genomes([record.genome]),
        output / f"{name}.gff3": format_gff3([record]),
        output / f"{name}.hints": format_hints({name: sample.hints}),
        output / f"{name}.bonuses": format_bonuses({simulation.READS: simulation.READS_BONUS}),
    }
    make_room(files, [Path(model)])
    write_together(files)
    say(
        f"{name}: {counted(len(record.genome), 'base')}, {counted(len(record.genes), 'gene')}, "
        f"{counted(introns, 'intron')}, {counted(len(sample.hints), 'hint')}, "
        f"code {record.genome.code}, in {output}"
    )
