"""The work behind `cristae annotate`, apart so that help need not import the engine."""

import sys
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from cristae.annotator import Annotator
from cristae.errors import InputError
from cristae.formats.hints import format_hints
from cristae.formats.text import write_atomically
from cristae.formats.writing import FORMATS, submission_warnings
from cristae_workbench.cli.batch import Failures, started
from cristae_workbench.cli.messages import warn
from cristae_workbench.cli.outputs import distinct_stems, inputs_of, make_folder, protect_inputs
from cristae_workbench.cli.prediction import Prediction, check_groups, gff3_of, predict
from cristae_workbench.cli.reports import alternatives_table, explanations, review_table
from cristae_workbench.request import Request, load


def _records_as(ending: str) -> Callable[[Sequence[Prediction]], str]:
    return lambda predictions: FORMATS[ending]([each.record for each in predictions])


WRITERS: dict[str, Callable[[Sequence[Prediction]], str]] = {
    "gff3": gff3_of,
    **{ending: _records_as(ending) for ending in ("gb", "embl", "tbl", "fsa", "faa", "fna")},
    "review.tsv": review_table,
    "alternatives.tsv": alternatives_table,
    "why.txt": explanations,
}
"""By the file ending, whose first word is the word for --format."""
USUAL_ALTERNATIVES = 5


def annotate_files(
    request: Request,
    folder: Path | None,
    formats: str | None,
    respected: Path | None,
    jobs: int,
    *,
    most: int | None,
    by_posterior: bool,
) -> None:
    """`most` is the number of alternatives for each gene, if any were asked for."""
    reports = ["alternatives.tsv"] * bool(most) + ["why.txt"] * bool(request.reference)
    # With no folder, a report that was asked for takes the place of the genes.
    usual = ["gff3"] if folder or not reports else []
    endings = list(
        dict.fromkeys([*(usual if formats is None else _parse_formats(formats)), *reports])
    )
    if folder is None and len(endings) * len(request.genome_paths) > 1:
        raise InputError("several inputs or formats need a folder: add -o DIR")
    if folder and "tbl" in endings and "fsa" not in endings:
        endings.append("fsa")
    # Named before any is read, so that a file's results do not move when another file fails.
    targets = {
        path: {folder / f"{stem}.{ending}": ending for ending in endings} if folder else {}
        for path, stem in distinct_stems(request.genome_paths).items()
    }
    inputs = inputs_of(request)
    if respected:
        protect_inputs([respected], inputs)
        if any(respected.resolve() == file.resolve() for own in targets.values() for file in own):
            raise InputError("--respected names a file that the genes are written to", respected)

    failures = Failures()
    subjects = load(request, failures.add)
    if not subjects:
        failures.exit_if_any()
    check_groups(request, subjects)
    annotator = Annotator(request.model)
    for place in filter(None, (folder, respected and respected.parent)):
        make_folder(place)
    work = partial(
        predict,
        annotator,
        by_posterior=by_posterior,
        most_alternatives=(most or USUAL_ALTERNATIVES) * ("alternatives.tsv" in endings),
        explained="why.txt" in endings,
    )
    lists = []
    with started(work, subjects, jobs) as futures:
        for path in dict.fromkeys(subject.path for subject in subjects):
            with failures.alone():
                protect_inputs(targets[path], inputs)
                own = [f.result() for s, f in zip(subjects, futures, strict=True) if s.path == path]
                for prediction in own:
                    prediction.report()
                    for warning in submission_warnings(prediction.record) * ("tbl" in endings):
                        warn(warning)
                for file, ending in targets[path].items():
                    write_atomically(file, WRITERS[ending](own))
                if folder is None:
                    sys.stdout.write(WRITERS[endings[0]](own))
                lists.append(format_hints({p.record.genome.name: p.respected for p in own}))
    if respected and lists:
        write_atomically(respected, "".join(lists))
    failures.exit_if_any()


def _parse_formats(text: str) -> list[str]:
    endings = {ending.partition(".")[0]: ending for ending in WRITERS}
    words = text.lower().replace(",", " ").split()
    for word in words or [text]:
        if word not in endings:
            raise InputError(f"--format takes any of {', '.join(endings)}, not {word!r}")
    return [endings[word] for word in words]
