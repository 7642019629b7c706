"""One record's share of each output, made apart from the others and joined to them later."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from cristae.annotation.annotator import Annotator
from cristae.annotation.fit_words import NOTHING_FOUND, fit_warning
from cristae.annotation.model_choice import Assembly
from cristae.annotation.result import Annotation
from cristae.errors import CristaeError
from cristae.formats.text import located
from cristae.formats.writing import format_records, submission_warnings
from cristae.phylogeny import Relatives
from cristae.reports.gene_confidence import alternatives_table, explanations_text, review_table
from cristae_workbench.cli.batch.evidence import EvidenceEffect
from cristae_workbench.cli.messages import describe_fault
from cristae_workbench.cli.subjects import Outcome, annotate_subject
from cristae_workbench.request import Subject

WRITTEN = ("gff3", "gb", "embl", "tbl", "fsa", "faa", "fna", "fa")
REPORTS: dict[str, Callable[[Outcome], str]] = {
    "review.tsv": lambda made: review_table(made.annotation),
    "alternatives.tsv": lambda made: alternatives_table(
        made.annotation.record.genome, made.alternatives
    ),
    "why.txt": lambda made: explanations_text(made.annotation.record.genome, made.explanations),
}
"""By the file ending, whose first word is the word for --format."""
DISAGREEMENTS = "disagreements.tsv"
MENDED = "mended.fa"
_WITH_A_HEADING = ("gff3", "review.tsv", "alternatives.tsv", DISAGREEMENTS)


class CircleMending(NamedTuple):
    """The arguments of `circles.mend`."""

    first: str
    close: bool


@dataclass(frozen=True)
class Settings:
    """What is the same for every record of a run."""

    model: str | None
    features: tuple[str, ...]
    endings: tuple[str, ...]
    proteins: Mapping[str, str] = field(default_factory=dict)
    accepted: tuple[tuple[str, str], ...] = ()
    relatives: Relatives | None = field(default=None, repr=False)
    most_alternatives: int = 0
    by_posterior: bool = False
    respected: bool = False
    rna_library: Path | None = None
    disagreements: bool = False
    """Whether they go to one file for the whole run."""
    mending: CircleMending | None = None


class RecordTask(NamedTuple):
    settings: Settings
    subject: Subject
    assembly: Assembly | None
    id_prefix: str
    name_for_ncbi: str
    summarised: bool = True


@dataclass(frozen=True)
class OutputPiece:
    """Plain data, fit for JSON. `texts` goes by ending, and `row` is for the summary table."""

    texts: dict[str, str] = field(default_factory=dict)
    respected: str = ""
    disagreements: str = ""
    summary: str = ""
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    row: Mapping[str, object] = field(default_factory=dict)
    empty: bool = False
    """Whether no conserved gene was found."""
    error: str = ""
    fault: bool = False
    unfit: str = ""
    """The warning that no model fits well, which is said before all else."""
    sequence: str = ""
    """As FASTA, if the input has no such record. GFF3 then ends with it."""


@lru_cache(maxsize=2)
def _annotator(
    model: str | None, features: tuple[str, ...], library: Path | None, stamps: object
) -> Annotator:
    return Annotator(model, features=features, rna_library=library)


def annotator_for(settings: Settings) -> Annotator:
    """Each process loads the model and the RNA library once, unless their files change."""
    files = [each for each in (settings.model, settings.rna_library) if each]
    # Path.is_file raises on a name that is too long.
    stamps = tuple(Path(each).stat().st_mtime_ns for each in files if os.path.isfile(each))  # noqa: PTH113
    return _annotator(settings.model, settings.features, settings.rna_library, stamps)


def make_piece(task: RecordTask) -> OutputPiece:
    """A failure comes back as a piece with an error, so that it ends no other record's work."""
    try:
        with located(task.subject.path):
            return _piece(task)
    except CristaeError as error:
        return OutputPiece(error=str(error))
    except Exception as error:
        if os.environ.get("CRISTAE_DEBUG"):
            raise
        place = f"{task.subject.path}, {task.subject.genome.name}"
        return OutputPiece(error=f"{place}: {describe_fault(error)}", fault=True)


def _piece(task: RecordTask) -> OutputPiece:
    settings = task.settings
    annotator, mended = annotator_for(settings), list[str]()
    if settings.mending:
        task, mended = _mended(task, settings.mending)
    effect = EvidenceEffect(
        annotator,
        task.subject,
        proteins=settings.proteins,
        accepted=settings.accepted,
        relatives=settings.relatives,
        assembly=task.assembly,
        by_posterior=settings.by_posterior,
        tabled=settings.disagreements or DISAGREEMENTS in settings.endings,
    )
    made = annotate_subject(
        annotator,
        task.subject,
        proteins=settings.proteins,
        accepted=settings.accepted,
        relatives=settings.relatives,
        assembly=task.assembly,
        by_posterior=settings.by_posterior,
        most_alternatives=settings.most_alternatives,
        explained="why.txt" in settings.endings,
        examine=effect.examine,
    )
    found = made.annotation
    contigs, name = task.assembly.contigs if task.assembly else (), found.record.genome.name
    record = replace(found.record, id_prefix=task.id_prefix, others=contigs)
    lacking = submission_warnings(record, task.name_for_ncbi) if "tbl" in settings.endings else []
    others = [each for each in found.warnings if each != NOTHING_FOUND]
    unfit = fit_warning(others)

    def text(ending: str) -> str:
        if ending == DISAGREEMENTS:
            return effect.table
        if ending == MENDED:
            return format_records([record], "fa")
        if ending in REPORTS:
            return REPORTS[ending](made)
        if ending in ("tbl", "fsa"):
            genome = replace(record.genome, name=task.name_for_ncbi)
            return format_records([replace(record, genome=genome)], ending)
        return format_records([record], ending, whole=False)

    return OutputPiece(
        texts={ending: text(ending) for ending in settings.endings},
        respected=_respected(found) if settings.respected else "",
        disagreements=effect.table if settings.disagreements else "",
        summary=made.summary,
        notes=[*mended, *effect.notes],
        warnings=[*(f"{name}: {w}" for w in others if w != unfit), *lacking],
        row=_row(found, settings.features) if task.summarised else {},
        empty=NOTHING_FOUND in found.warnings,
        unfit=unfit,
        sequence=text(MENDED) if task.subject.made else "",
    )


def _mended(task: RecordTask, how: CircleMending) -> tuple[RecordTask, list[str]]:
    """With its evidence moved along, and a line that says what was done."""
    from cristae.curation import Document, circles

    old, finder = task.subject, annotator_for(replace(task.settings, features=circles.SOUGHT))
    given = Document(old.genome, hints=old.hints, reference=old.reference, reads=old.reads)
    given = replace(given, imported=old.features)
    done, new, _ = circles.mend(given, finder, how.first, close=how.close)
    moved = replace(old, genome=new.genome, hints=new.hints, reference=new.reference, made=True)
    said = f"mending: {done[0].lower()}{done[1:]}"
    return task._replace(subject=replace(moved, reads=new.reads, features=new.imported)), [said]


def _respected(found: Annotation) -> str:
    from cristae.formats.evidence.hints import format_hints

    return format_hints({found.record.genome.name: found.respected_hints})


def _row(found: Annotation, features: Sequence[str]) -> Mapping[str, object]:
    from cristae.reports.summary_table import summary_row

    return summary_row(found, features)


def without_later_headings(tables: Sequence[str]) -> list[str]:
    return [*tables[:1], *(table.partition("\n")[2] for table in tables[1:])]


def joined(ending: str, pieces: Iterable[OutputPiece]) -> Iterator[str]:
    """The text that the writer would give for all the records at once."""
    sequences = []
    for number, piece in enumerate(pieces):
        text = piece.texts[ending]
        if number and ending in _WITH_A_HEADING:
            text = text.partition("\n")[2]
        yield f"\n{text}" if number and ending == "why.txt" else text
        if ending == "gff3" and piece.sequence:
            sequences.append(piece.sequence)
    if sequences:
        yield from ("##FASTA\n", *sequences)
