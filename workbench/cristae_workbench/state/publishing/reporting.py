"""The report on a project, which a worker writes."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from cristae.curation.genome_set.members import Member
from cristae.formats.text import located
from cristae.progress import Progress
from cristae.reports.paper.parts import FigureOptions
from cristae.reports.paper.trees import read_tree
from cristae.reports.paper.writing import PaperReport
from cristae_workbench.processes import mapper_for
from cristae_workbench.state.workspace import Workspace

Written = Callable[[Path, list[str]], None]
"""Takes the report's page and its warnings."""


class Reporting:
    def __init__(self, space: Workspace) -> None:
        self._space, self._worker = space, space.add_worker(foremost=True)

    def write(
        self,
        path: Path,
        options: FigureOptions,
        tree: Path | None,
        then: Written,
        *,
        predicted: bool,
    ) -> None:
        """Once every genome is predicted. With `predicted`, features with no verdict go in too."""
        start = partial(self._start, path, options, tree, then, predicted)
        self._space.annotations.complete(start)

    def _start(
        self, path: Path, options: FigureOptions, tree: Path | None, then: Written, predicted: bool
    ) -> None:
        space = self._space
        if not (space.project and (sources := space.annotations.sources(only_shown=False))):
            space.refused.emit("the genome is being analysed; write the report after that")
            return
        members = [Member(*each) for each in sources]
        edits = sum(each.edits for each in space.project.histories)
        inputs = [*space.storage.inputs, *filter(None, [tree])]
        mapper = mapper_for(len(members), space.annotations.processes)

        def work(progress: Progress) -> tuple[Path, list[str]]:
            with located(tree):
                given = read_tree(tree) if tree else None
                report = PaperReport(members, options, edits=edits, tree=given, predicted=predicted)
            return report.write(path, inputs, progress, mapper), report.warnings

        self._worker.submit("Writing the report", work, lambda result: then(*result))
