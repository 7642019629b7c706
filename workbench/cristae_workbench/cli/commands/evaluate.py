"""`cristae evaluate`."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from cristae.errors import InputError
from cristae.reports.wording import counted
from cristae_workbench.cli import options
from cristae_workbench.cli.messages import progress_line, warn

if TYPE_CHECKING:
    from cristae.genome import Record
    from cristae.genome.clade import Clade
    from cristae.models import Model
    from cristae.reports.accuracy import GenomeScore
    from cristae_workbench.cli.batch.inputs import Failures
    from cristae_workbench.request import Request

Cases = Sequence[tuple[Path, "Record"]]
"""Reference records, each with its file."""
Found = dict[int, "Record"]
"""Predictions by the index of their case. A case that failed has no entry."""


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
    The genes that count are the families of --model, or with --folds those of the references.
    """
    from cristae.formats.trained.shipped import load_model
    from cristae.genome.clade import general_clade
    from cristae.reports.accuracy import accuracy_json, accuracy_table
    from cristae_workbench.cli.batch.inputs import Failures, annotated_records

    if predictions and any((folds, bare, output, *vars(replace(asked, model=None)).values())):
        raise InputError("--predictions are made already, so options for annotating do not apply")
    if folds is not None and asked.model:
        raise InputError("--folds trains a model for each fold, so --model does not apply")
    failures = Failures()
    cases = annotated_records(references, failures, genome)
    if not any(record.genes for _, record in cases):
        raise InputError("there is no protein gene to compare with", references[0])
    clade = general_clade()
    if asked.model:
        model = load_model(asked.model)
        clade, all_genes = model.clade, all_genes or model.nuclear
    elif folds is not None:
        from cristae.training.clades import learn_clade

        clade = learn_clade([record for _, record in cases], "references")
    if predictions:
        found = _read_predictions(cases, predictions, failures)
    else:
        request = asked.request([genome] if genome else [])
        found = _annotate(cases, request, failures, folds, output, bare=bare, jobs=jobs)
    scores = [_score(*cases[index], found[index], clade, all_genes) for index in sorted(found)]
    if scores and as_json:
        print(accuracy_json(scores))
    elif scores:
        print(counted(len(scores), "genome"), accuracy_table(scores), sep="\n")
    failures.exit_if_any()


def _read_predictions(cases: Cases, source: Path, failures: "Failures") -> Found:
    """A genome with no prediction counts as missed, so that losing a file cannot raise a score."""
    from cristae.formats.records import read_coding
    from cristae.formats.text import stem_of
    from cristae.genome import Record

    indices: dict[Path, list[int]] = {}
    for index, (path, _) in enumerate(cases):
        file = source / f"{stem_of(path)}.gff3" if source.is_dir() else source
        indices.setdefault(file, []).append(index)
    if source.is_dir() and not any(map(Path.exists, indices)):
        example = next(iter(indices)).name
        raise InputError(f"no file here is named after a reference, as {example} would be", source)
    found: Found = {}
    for file, own in indices.items():
        with failures.alone():
            genomes = [cases[index][1].genome for index in own]
            genes = read_coding(file, genomes) if file.exists() or file == source else {}
            for index, genome in zip(own, genomes, strict=True):
                if genome.name not in genes:
                    warn(f"{file}: no prediction for {genome.name}, so its genes count as missed")
                found[index] = genes.get(genome.name) or Record(genome)
    return found


def _annotate(
    cases: Cases,
    request: "Request",
    failures: "Failures",
    folds: str | None,
    folder: Path | None,
    *,
    bare: bool,
    jobs: int,
) -> Found:
    """The annotator gets subjects without the references' genes, and if `bare` without codes."""
    from cristae.annotation.annotator import Annotator
    from cristae.evaluation import cross_validate
    from cristae.formats.text import write_atomically
    from cristae.formats.writing import format_records
    from cristae.training import train_model
    from cristae.training.folds import fold_labels
    from cristae_workbench.cli.batch.inputs import with_sequences
    from cristae_workbench.cli.outputs import distinct_stems, make_room
    from cristae_workbench.cli.subjects import Outcome, annotate_subject, check_groups
    from cristae_workbench.request import Subject, furnished

    genomes = ((path, replace(r.genome, code=None) if bare else r.genome) for path, r in cases)
    subjects = furnished([Subject(*each, "", (), (), {}) for each in genomes], request)
    check_groups(request, subjects)
    labels = None if folds is None else fold_labels(cases, folds)
    paths, targets = [path for path, _ in cases], {}
    if folder:
        targets = {path: folder / f"{stem}.gff3" for path, stem in distinct_stems(paths).items()}
        make_room(targets.values(), with_sequences(paths) + request.inputs)

    def test(model: "Model", index: int) -> Outcome:
        outcome = annotate_subject(Annotator(model), subjects[index])
        outcome.report()
        return outcome

    made = {}
    if labels is None:
        annotate, indices = partial(annotate_subject, Annotator(request.model)), range(len(cases))
        for index, outcome in failures.results(lambda at: annotate(subjects[at]), indices, jobs):
            outcome.report()
            made[index] = outcome
    else:
        records = [record for _, record in cases]
        train = partial(train_model, name="cross-validation", jobs=jobs)
        with progress_line() as progress:
            tested = cross_validate(records, labels, train, test, jobs=jobs, progress=progress)
        made = dict(enumerate(tested))
    for path, target in targets.items():
        if own := [each.annotation.record for index, each in made.items() if paths[index] == path]:
            with failures.alone():
                write_atomically(target, format_records(own, "gff3", whole=False))
    return {index: each.annotation.record for index, each in made.items()}


def _score(
    path: Path, record: "Record", predicted: "Record", clade: "Clade", all_genes: bool
) -> "GenomeScore":
    from cristae.evaluation import compare
    from cristae.evaluation.scope import conserved_with_pieces, in_pieces
    from cristae.genome.soundness import with_stops
    from cristae.reports.accuracy import GenomeScore

    genome = record.genome
    if not all_genes:
        true, found = conserved_with_pieces(genome, record, predicted, clade)
        if not true:
            warn(f"{genome.name} has no whole conserved gene; --all-genes counts others")
    else:
        true = [*with_stops(genome, map(clade.named, record.genes)), *in_pieces(record.features)]
        found = [
            *with_stops(genome, map(clade.named, predicted.genes)),
            *in_pieces(predicted.features),
        ]
    return GenomeScore(path, genome.name, compare(genome, true, found, clade))
