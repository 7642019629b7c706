"""One record's share of each output, made apart from the others and joined to them later."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

from cristae.annotation.analysis import NOTHING_FOUND
from cristae.annotation.annotator import Annotator
from cristae.annotation.model_choice import Assembly
from cristae.errors import CristaeError
from cristae.formats.evidence.hints import format_hints
from cristae.formats.text import located
from cristae.formats.writing import FORMATS, submission_warnings
from cristae.phylogeny import Relatives
from cristae_workbench.cli.messages import describe_fault
from cristae_workbench.cli.prediction import Prediction, gff3_of, predict
from cristae_workbench.cli.reports import alternatives_table, explanations, review_table
from cristae_workbench.cli.summary import summary_row
from cristae_workbench.request import Subject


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
_WITH_A_HEADING = ("gff3", "review.tsv", "alternatives.tsv")


@dataclass(frozen=True)
class Settings:
    """What is the same for every record of a run."""

    model: str | None
    features: tuple[str, ...]
    endings: tuple[str, ...]
    proteins: Mapping[str, str] = field(default_factory=dict)
    relatives: Relatives | None = field(default=None, repr=False)
    most_alternatives: int = 0
    by_posterior: bool = False
    respected: bool = False


class Task(NamedTuple):
    settings: Settings
    subject: Subject
    assembly: Assembly | None
    id_prefix: str


@dataclass(frozen=True)
class Piece:
    """Plain data, fit for JSON. `texts` goes by ending, and `row` is for the summary table."""

    texts: dict[str, str] = field(default_factory=dict)
    respected: str = ""
    summary: str = ""
    warnings: Sequence[str] = ()
    row: Mapping[str, object] = field(default_factory=dict)
    empty: bool = False
    """Whether no conserved gene was found."""
    error: str = ""
    fault: bool = False


@lru_cache(maxsize=1)
def _annotator(model: str | None, features: tuple[str, ...], stamp: int) -> Annotator:
    return Annotator(model, features=features)


def annotator_for(settings: Settings) -> Annotator:
    """Each process loads the model once, unless its file changes."""
    own = settings.model and os.path.isfile(settings.model)  # noqa: PTH113 (never raises)
    stamp = os.stat(settings.model).st_mtime_ns if own and settings.model else 0  # noqa: PTH116
    return _annotator(settings.model, settings.features, stamp)


def make_piece(task: Task) -> Piece:
    """A failure comes back as a piece with an error, so that it ends no other record's work."""
    try:
        with located(task.subject.path):
            return _piece(task)
    except CristaeError as error:
        return Piece(error=str(error))
    except Exception as error:
        if os.environ.get("CRISTAE_DEBUG"):
            raise
        place = f"{task.subject.path}, {task.subject.genome.name}"
        return Piece(error=f"{place}: {describe_fault(error)}", fault=True)


def _piece(task: Task) -> Piece:
    settings = task.settings
    made = predict(
        annotator_for(settings),
        task.subject,
        proteins=settings.proteins,
        relatives=settings.relatives,
        assembly=task.assembly,
        by_posterior=settings.by_posterior,
        most_alternatives=settings.most_alternatives,
        explained="why.txt" in settings.endings,
    )
    made = replace(made, record=replace(made.record, id_prefix=task.id_prefix))
    lacking = submission_warnings(made.record) if "tbl" in settings.endings else []
    name = made.record.genome.name
    return Piece(
        texts={ending: WRITERS[ending]([made]) for ending in settings.endings},
        respected=format_hints({name: made.respected}) if settings.respected else "",
        summary=made.summary,
        warnings=[*(f"{name}: {w}" for w in made.warnings if w != NOTHING_FOUND), *lacking],
        row=summary_row(made),
        empty=NOTHING_FOUND in made.warnings,
    )


def joined(ending: str, pieces: Iterable[Piece]) -> Iterator[str]:
    """The text that the writer would give for all the records at once."""
    for number, piece in enumerate(pieces):
        text = piece.texts[ending]
        if number and ending in _WITH_A_HEADING:
            text = text.partition("\n")[2]
        yield "\n" * (number > 0 and ending == "why.txt") + text
