"""Annotating the sequences of reference records, with one model or by cross-validation."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from cristae.annotation.annotator import Annotator
from cristae.errors import InputError
from cristae.evaluation import cross_validate
from cristae.formats.names import listing, name_matcher
from cristae.formats.text import stem_of, write_atomically
from cristae.formats.trained.folds import read_folds
from cristae.models import Model
from cristae.training import train_model
from cristae.training.examples import folds_by_genus
from cristae_workbench.cli.batch.inputs import Failures, started, with_sequences
from cristae_workbench.cli.commands.scoring import Cases, Found
from cristae_workbench.cli.messages import progress_line
from cristae_workbench.cli.outputs import distinct_stems, inputs_of, make_folder, protect_inputs
from cristae_workbench.cli.prediction import Prediction, check_groups, gff3_of, predict
from cristae_workbench.request import Request, Subject, furnished


class Trial:
    """The annotator gets subjects without the references' genes, and if `bare` without codes."""

    def __init__(self, cases: Cases, request: Request, bare: bool, jobs: int) -> None:
        self._cases, self._request, self._jobs = cases, request, jobs
        subjects = [
            Subject(path, replace(r.genome, code=None) if bare else r.genome, "", (), (), {})
            for path, r in cases
        ]
        self._subjects = furnished(subjects, request)
        check_groups(request, self._subjects)

    def run(self, folds: str | None, folder: Path | None, failures: Failures) -> Found:
        labels = None if folds is None else _fold_labels(self._cases, folds)
        paths = [path for path, _ in self._cases]
        targets = {}
        if folder:
            targets = {p: folder / f"{stem}.gff3" for p, stem in distinct_stems(paths).items()}
            protect_inputs(targets.values(), with_sequences(paths) + inputs_of(self._request))
            make_folder(folder)
        made = self._annotate(failures) if labels is None else self._cross_validate(labels)
        for path, target in targets.items():
            if own := [each for index, each in made.items() if paths[index] == path]:
                with failures.alone():
                    write_atomically(target, gff3_of(own))
        return {index: each.genes for index, each in made.items()}

    def _annotate(self, failures: Failures) -> dict[int, Prediction]:
        work = partial(predict, Annotator(self._request.model))
        made = {}
        with started(work, self._subjects, self._jobs) as futures:
            for index, future in enumerate(futures):
                with failures.alone():
                    made[index] = future.result()
                    made[index].report()
        return made

    def _cross_validate(self, labels: Sequence[str]) -> dict[int, Prediction]:
        def test(model: Model, index: int) -> Prediction:
            prediction = predict(Annotator(model), self._subjects[index])
            prediction.report()
            return prediction

        records = [record for _, record in self._cases]
        train = partial(train_model, name="cross-validation", jobs=self._jobs)
        with progress_line() as progress:
            made = cross_validate(records, labels, train, test, jobs=self._jobs, progress=progress)
        return dict(enumerate(made))


def _fold_labels(cases: Cases, folds: str) -> list[str]:
    if re.fullmatch("-?[0-9]{1,9}", folds):
        genera = [record.genus for _, record in cases]
        if not 2 <= int(folds) <= len(set(genera)):
            raise InputError(
                f"--folds must be at least 2, and at most the number of genera, which is "
                f"{len(set(genera))}: {listing(dict.fromkeys(genera))}"
            )
        return list(map(str, folds_by_genus(genera, int(folds))))
    table = read_folds(folds)
    labels, meant = [], name_matcher(table)
    for path, record in cases:
        name = record.genome.name
        accession = meant(name) or meant(stem_of(path))
        if accession is None:
            raise InputError(f"no row gives a fold for {name} of {path}", folds)
        labels.append(table[accession])
    return labels
