"""`cristae evaluate`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from cristae.errors import InputError
from cristae_workbench.cli import options


@options.sharing(*options.DECODING)
def evaluate(
    references: options.ReferencesArgument,
    predictions: Annotated[
        Path | None,
        Option(metavar="FILE|DIR", help="Score this annotation, or a folder of <stem>.gff3."),
    ] = None,
    folds: Annotated[
        str | None,
        Option(
            metavar="N|TABLE",
            help="Cross-validate: N folds by genus, or a table with accession and fold columns.",
        ),
    ] = None,
    genome: options.GenomeOption = None,
    all_genes: options.AllGenesOption = False,
    bare: Annotated[
        bool, Option("--bare", help="Choose the genetic code from the sequence, not the record.")
    ] = False,
    *,
    asked: options.Asked,
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="DIR", help="Write the predictions as <stem>.gff3."),
    ] = None,
    as_json: options.JsonOption = False,
    jobs: options.JobsOption = 1,
) -> None:
    """Measure accuracy against reference annotations.

    With neither --predictions nor --folds, it annotates the references' sequences and scores that.
    """
    from cristae_workbench.cli.batch.inputs import Failures, annotated_records
    from cristae_workbench.cli.commands import scoring

    if predictions and any((folds, bare, output, *vars(asked).values())):
        raise InputError("--predictions are made already, so options for annotating do not apply")
    if folds is not None and asked.model:
        raise InputError("--folds trains a model for each fold, so --model does not apply")
    failures = Failures()
    cases = annotated_records(references, failures, genome)
    if not any(record.genes for _, record in cases):
        raise InputError("there is no protein gene to compare with", references[0])
    if predictions:
        found = scoring.read_predictions(cases, predictions, failures)
    else:
        from cristae_workbench.cli.commands.trial import Trial

        request = asked.request([genome] if genome else [])
        all_genes |= request.nuclear
        found = Trial(cases, request, bare, jobs).run(folds, output, failures)
    if found:
        scores = scoring.score(cases, found, all_genes=all_genes)
        print(scoring.as_json(scores) if as_json else scoring.as_table(scores))
    failures.exit_if_any()
