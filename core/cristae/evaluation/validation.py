"""Cross-validation: every genome is annotated by a model that never saw it."""

from collections.abc import Callable, Hashable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from cristae.errors import InputError
from cristae.genome import Record
from cristae.progress import Progress, silent

Model = TypeVar("Model")
Prediction = TypeVar("Prediction")


def cross_validate(
    records: Sequence[Record],
    folds: Sequence[Hashable],
    train: Callable[[Sequence[Record]], Model],
    predict: Callable[[Model, int], Prediction],
    *,
    jobs: int = 1,
    progress: Progress = silent,
) -> list[Prediction]:
    """A prediction for each record, from a model trained on the folds other than its own.

    `folds` has a label for each record. `predict` gets the model and a record's index, on up to
    `jobs` threads.
    """
    labels = list(dict.fromkeys(folds))
    if len(labels) < 2:
        raise InputError("cross-validation needs records in at least two folds")
    predictions: dict[int, Prediction] = {}
    with ThreadPoolExecutor(jobs) as pool:
        for number, label in enumerate(labels):
            step = f"Fold {number + 1} of {len(labels)}"
            progress(f"{step}: training", number / len(labels))
            model = train([r for r, fold in zip(records, folds, strict=True) if fold != label])
            progress(f"{step}: annotating", (number + 0.5) / len(labels))
            tested = [index for index, fold in enumerate(folds) if fold == label]
            results = pool.map(predict, [model] * len(tested), tested)
            predictions.update(zip(tested, results, strict=True))
    return [predictions[index] for index in range(len(records))]
