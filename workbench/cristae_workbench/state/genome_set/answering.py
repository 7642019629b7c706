"""The curator's commands in the alignment: answers, and edits of any genome's row."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from typing import TYPE_CHECKING

from cristae.curation import Change, Document, structure
from cristae.curation.edits.proposals import standing_for
from cristae.errors import CristaeError, EditError
from cristae.genome import Gene, Strand
from cristae.genome.runs import is_skip
from cristae.genome.splicing import fitted_rule, rule_title
from cristae.reports.wording import counted
from cristae_workbench.state.genome_set.lineup import Lineups
from cristae_workbench.state.journal import Journal
from cristae_workbench.state.review.queue import ReviewQueue
from cristae_workbench.state.shown import Shown

if TYPE_CHECKING:
    from cristae.curation.genome_set.decisions import GeneVerdict
    from cristae.curation.genome_set.families import Copy


class Grip(IntEnum):
    """What is dragged of an intron, in the order of its columns."""

    DONOR = 0
    WHOLE = 1
    ACCEPTOR = 2


@dataclass(frozen=True, eq=False)
class Answering:
    """`line` is one of the sheet that is shown."""

    _shown: Shown
    _journal: Journal
    _queue: ReviewQueue
    _lineups: Lineups

    @property
    def answer_count(self) -> int:
        return len(self._lineups.result.answers) if self._lineups.result else 0

    def answer(self, number: int) -> None:
        from cristae.curation.genome_set.decisions import verdict_of

        if (lineup := self._lineups.result) and lineup.question and number < len(lineup.answers):
            self._enter(verdict_of(lineup.reviewed, lineup.question, number))

    def start_at(self, line: int, letter: int) -> None:
        """Begin the line's gene at this letter of its row."""
        from cristae.curation.genome_set.questions import started_at

        try:
            copy, _ = self._editable(line)
        except EditError as error:
            self._shown.refused.emit(str(error))
            return
        if letter != copy.row.first and (gene := started_at(copy, letter)):
            self._reshape(copy, gene, f"Start {gene.name} at another codon")

    def foresee(self, line: int, intron: int, grip: Grip, bases: int) -> None:
        """Tell what would come of `move`."""
        try:
            self._shown.told.emit(self._moved(line, intron, grip, bases)[2])
        except EditError as error:
            self._shown.told.emit(str(error))

    def move(self, line: int, intron: int, grip: Grip, bases: int) -> None:
        """Move an intron, counted from the 5' end, or one end of it, towards the 3' end."""
        try:
            copy, gene, news = self._moved(line, intron, grip, bases)
        except EditError as error:
            self._shown.refused.emit(str(error))
            return
        if bases and self._reshape(copy, gene, f"Move intron {intron + 1} of {gene.name}"):
            self._shown.told.emit(news)

    def _moved(self, line: int, intron: int, grip: Grip, bases: int) -> tuple[Copy, Gene, str]:
        copy, old = self._editable(line)
        indices = [n for n, each in enumerate(old.introns) if not is_skip(each)][:: old.strand]
        index, genome, distance = indices[intron], copy.genome, bases * old.strand
        span = old.introns[index]
        if grip is Grip.WHOLE:
            new = structure.intron_moved(genome, old, index, span.start + distance)
        elif (grip is Grip.DONOR) == (old.strand is Strand.FORWARD):
            new = structure.edge_moved(genome, old, index, span.start + distance, left=False)
        else:
            new = structure.edge_moved(genome, old, index + 1, span.end + distance, left=True)
        part = "" if grip is Grip.WHOLE else f"the {grip.name.lower()} of "
        way = f"{counted(abs(bases), 'base')} {'later' if bases > 0 else 'earlier'}"
        rule = fitted_rule(genome, new.introns[index], new.strand)
        fit = f"fits {rule_title(rule)}" if rule else "fits no splicing rule"
        text = f"{old.name}: {part}intron {intron + 1} moves {way}, and {fit}"
        return copy, new, text + self._warning(copy, new)

    def _warning(self, copy: Copy, new: Gene) -> str:
        from cristae.reports.answers import change_warning

        old, lineup = copy.gene.feature.gene, self._lineups.result
        found = old and lineup and change_warning(copy.genome, lineup.profile, old, new)
        return f". \u26a0 This {found}" if found else ""

    def _editable(self, line: int) -> tuple[Copy, Gene]:
        assert self._lineups.result
        copy = self._lineups.result.sheet.lines[line].copy
        if not copy or copy.index is None:
            raise EditError("only the genomes of the project can be edited")
        if not (shape := copy.gene.feature.shape):
            raise EditError(f"{copy.gene.name} is in pieces; edit it in the tracks")
        return copy, shape

    def _reshape(self, copy: Copy, gene: Gene, title: str) -> bool:
        from cristae.curation.genome_set.decisions import GeneVerdict

        done = self._enter(GeneVerdict(copy, gene), title)
        if done and (warning := self._warning(copy, gene)):
            self._shown.told.emit(f"Done: {title}{warning}")
        return done

    def _enter(self, verdict: GeneVerdict, title: str = "") -> bool:
        from cristae.curation.genome_set.decisions import decided
        from cristae.curation.genome_set.members import Member

        index, project, review = verdict.copy.index, self._shown.project, self._queue.result
        assert project and review and index is not None
        try:
            document = current_document(project.documents, verdict.copy)
            change = decided(Member(document, review.members[index].annotation), verdict)
        except CristaeError as error:
            self._shown.refused.emit(str(error))
            return False
        self._journal.enter({index: Change(title or change.name, *change[1:])})
        return True


def current_document(documents: tuple[Document, ...], copy: Copy) -> Document:
    """That of a copy, unless the copy has been edited since it was listed."""
    feature = copy.gene.feature
    for document in documents[copy.index :][:1]:
        if document.genome.sequence == copy.genome.sequence and (
            not standing_for(document, feature)
            if feature.predicted
            else feature in document.features
        ):
            return document
    raise EditError(f"{copy.gene.name} has changed since it was shown; try again")
