"""Mending assemblers' contigs. Finding a first gene takes a prediction, so a worker does it."""

from collections.abc import Sequence

from cristae.curation import Change, Document
from cristae.progress import Progress
from cristae.reports.wording import counted
from cristae_workbench.state.jobs import Workers
from cristae_workbench.state.journal import Journal
from cristae_workbench.state.shown import Shown


class CircleMender:
    def __init__(self, shown: Shown, workers: Workers, journal: Journal) -> None:
        self._shown, self._journal, self._worker = shown, journal, workers.add()

    def mend(self, first: str = "", *, everywhere: bool = False) -> None:
        """As one step: the shown genome, or all the mitochondrial ones. `first` names a gene."""
        if not (project := self._shown.project):
            return
        histories = (
            project.histories if everywhere else [project.histories[self._shown.record_index]]
        )
        before = {each: each.document for each in histories if not each.document.genome.nuclear}

        def finish(changes: list[Change]) -> None:
            known = project.histories if self._shown.project is project else ()
            if any(each not in known or each.document != old for each, old in before.items()):
                self._shown.refused.emit("a genome was edited meanwhile; mend it again")
                return
            pairs = zip(before, changes, strict=True)
            made = {known.index(h): c for h, c in pairs if c.document is not before[h]}
            title = f"Mend {counted(len(made), 'genome')}" if changes[1:] else changes[0].name
            if made:
                self._journal.enter({n: c._replace(name=title) for n, c in made.items()})
            self._shown.told.emit(title if made or not changes[1:] else "Nothing to mend")

        if before:
            documents = list(before.values())
            self._worker.submit("Mending", lambda p: _mended(documents, first, p), finish)
        else:
            self._shown.refused.emit("only a mitochondrial genome can be mended")


def _mended(documents: Sequence[Document], first: str, progress: Progress) -> list[Change]:
    from cristae.annotation.annotator import Annotator
    from cristae.curation import circles, prediction

    changes = []
    for done, document in enumerate(documents):
        progress(f"Mending {document.genome.name}", done / len(documents))
        annotator = Annotator(prediction.model_of(document), features=circles.SOUGHT)
        changes.append(circles.mend(document, annotator, first))
    return changes
