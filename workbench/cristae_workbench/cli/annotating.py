"""The work behind `cristae annotate`, apart so that help need not import the engine."""

import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from cristae.annotator import Annotator
from cristae.errors import InputError
from cristae.formats.fasta import format_cds, format_proteins
from cristae.formats.hints import format_hints
from cristae.formats.text import write_atomically
from cristae_workbench.cli.batch import Failures, started
from cristae_workbench.cli.outputs import distinct_stems, inputs_of, make_folder, protect_inputs
from cristae_workbench.cli.prediction import Prediction, check_groups, gff3_of, predict
from cristae_workbench.request import Request, load

WRITERS: dict[str, Callable[[Sequence[Prediction]], str]] = {
    "gff3": gff3_of,
    "faa": lambda predictions: format_proteins([each.record for each in predictions]),
    "fna": lambda predictions: format_cds([each.record for each in predictions]),
}
"""By the file ending, which is also the word for --format."""


def annotate_files(
    request: Request, folder: Path | None, formats: str, respected: Path | None, jobs: int
) -> None:
    endings = _parse_formats(formats)
    if folder is None and len(endings) * len(request.genome_paths) > 1:
        raise InputError("several inputs or formats need a folder: add -o DIR")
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
    lists = []
    with started(lambda each: predict(annotator, each, request.scale), subjects, jobs) as futures:
        for path in dict.fromkeys(subject.path for subject in subjects):
            with failures.alone():
                protect_inputs(targets[path], inputs)
                own = [f.result() for s, f in zip(subjects, futures, strict=True) if s.path == path]
                for prediction in own:
                    prediction.report()
                for file, ending in targets[path].items():
                    write_atomically(file, WRITERS[ending](own))
                if folder is None:
                    sys.stdout.write(WRITERS[endings[0]](own))
                lists.append(format_hints({p.record.genome.name: p.respected for p in own}))
    if respected and lists:
        write_atomically(respected, "".join(lists))
    failures.exit_if_any()


def _parse_formats(text: str) -> list[str]:
    endings = list(dict.fromkeys(text.lower().replace(",", " ").split()))
    for ending in endings or [text]:
        if ending not in WRITERS:
            raise InputError(f"--format takes any of {', '.join(WRITERS)}, not {ending!r}")
    return endings
