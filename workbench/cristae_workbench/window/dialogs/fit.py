"""The dialog that fits all the bonuses to known genes, and shows before and after."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QComboBox, QDialog, QFormLayout, QProgressBar, QWidget

from cristae.genome import Gene
from cristae.progress import Progress, portion
from cristae.reports.wording import counted, fit_rows
from cristae.tuning import Fit, Objective, Scope, Target, fit
from cristae_workbench.state.groups import group_title
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.buttons import push_button
from cristae_workbench.window.widgets.layouts import STRETCH, hbox, vbox
from cristae_workbench.window.widgets.plain_text import PlainLabel, explained
from cristae_workbench.window.widgets.table import Row, Table

_OBJECTIVES = {
    Objective.LIKELIHOOD: "Likelihood of the known genes",
    Objective.ACCURACY: "Mean gene sensitivity and precision",
}
_COLUMNS = {
    "Bonus or measure": "Accuracy is on the genes that were fitted, so it flatters",
    "Before": "With the bonuses that were in force",
    "After": "With the fitted bonuses",
}

_OF_ALL = {Scope.ACCEPTED: "The accepted genes", Scope.CONSERVED: "The references' conserved genes"}
_ANALYSING = 0.3
"""The share of the progress bar that goes to analysing the other genomes."""


class Known(NamedTuple):
    """A worker calls `targets`. `limit` says what had to be left out, if anything."""

    targets: Callable[[Progress], Iterable[Target]]
    limit: str = ""


def known_in_the_set(workspace: Workspace) -> dict[str, Known]:
    """What all the genomes have to fit to, by its title, if others than the shown have any."""
    from cristae.curation.genome_set import known  # It brings the engine with it.

    study, project, choices = workspace.study, workspace.project, {}
    assert study and project
    for scope, title in _OF_ALL.items():
        having = [each for each in project.documents if known.known_genes(each, scope)]
        if all(each is workspace.latest for each in having):
            continue
        if study.genome.nuclear and scope is Scope.CONSERVED:
            continue  # Nuclear genes have no conserved families.
        fitted, limit = known.to_fit(having, scope), ""
        used, count = len(fitted), len(having)
        if used < count:
            limit = (
                f"A fit holds up to {known.MOST_FITTED_BASES:,} bases in memory, so it takes "
                f"{used} of the {count} genomes: those with the most known genes. "
            )
        each = partial(known.targets_of, fitted, scope, (study.document, study.analysis))
        amount = f"{used} of {count} genomes" if limit else counted(count, "genome")
        choices[f"{title} of {amount}"] = Known(each, limit)
    return choices


def known_genes(workspace: Workspace) -> dict[str, tuple[tuple[Gene, ...], Scope]]:
    """What the shown genome has to fit to, by its title. Of a chromosome, only the region's."""
    choices: dict[str, tuple[tuple[Gene, ...], Scope]] = {}
    if not ((study := workspace.study) and workspace.document):
        return choices
    from cristae.curation.genome_set.known import without_orfs  # It brings the engine with it.

    every = workspace.document.accepted_genes
    here = " in the decoded region" if study.regional else ""
    if accepted := study.decoded(without_orfs(workspace.document, every) or every):
        choices[f"The accepted genes{here} ({len(accepted)})"] = accepted, Scope.ACCEPTED
    if reference := study.decoded(study.reference):
        if study.genome.nuclear:
            choices[f"The reference's genes{here}, as some of all"] = reference, Scope.ACCEPTED
        else:
            choices["The reference's conserved genes"] = reference, Scope.CONSERVED
        choices[f"All the reference's genes{here}"] = reference, Scope.ALL
    if (gene := workspace.selected) and study.decodes(gene.span):
        choices[f"The selected gene, {gene.name}"] = (gene,), Scope.ACCEPTED
    if (rival := workspace.rivals.chosen) and rival.gene:
        choices[f"Its alternative, {rival.phrase}"] = (rival.gene,), Scope.ACCEPTED
    return choices


def _alone(target: Target, _: Progress) -> list[Target]:
    return [target]


class FitDialog(QDialog):
    """Nothing changes until Apply."""

    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent)
        self._workspace, self._worker = workspace, workspace.add_worker()
        self._choices: list[Known] = []
        self._fit: Fit | None = None
        self.setWindowTitle("Fit the bonuses")
        self.genes = explained(QComboBox(), "The genes that are known to be right")
        self.objective = explained(
            QComboBox(),
            "Likelihood also makes the probabilities honest. Accuracy moves a bonus only where "
            "that mends a gene",
        )
        self.objective.addItems(list(_OBJECTIVES.values()))
        self.table = Table("The bonuses and what they achieve", _COLUMNS, numbers=(1, 2))
        self.note = PlainLabel(muted=True, wrap=True)
        self.progress = explained(QProgressBar(textVisible=False), "How far the fit has come")
        self.progress.setFixedHeight(12)
        self.start = push_button("Fit", "Search for the best bonuses", self._start)
        self.stop = push_button("Stop", "Stop the search", self._worker.cancel)
        self.apply = push_button("Apply", "Use the fitted bonuses", self._apply)
        self.leave = push_button("Close", "Keep the bonuses as they are", self.reject)

        form = QFormLayout()
        form.addRow("Fit to", self.genes)
        form.addRow("Maximise", self.objective)
        buttons = hbox(self.start, self.stop, STRETCH, self.apply, self.leave)
        vbox(form, (self.table, 1), self.progress, self.note, buttons, on=self)
        self.resize(460, 450)

        self.finished.connect(self._worker.cancel)
        self._worker.changed.connect(self._mirror)
        self.genes.activated.connect(lambda _: self._show(None))
        workspace.study_changed.connect(self.reject)

    def offer(self) -> None:
        space = self._workspace
        assert space.study and space.project
        several, lattice = len(space.project.histories) > 1, space.study.analysis.lattice
        here = {
            f"{title}, in this genome" if several else title: Known(
                partial(_alone, Target(lattice, space.bonuses, *known, space.pins))
            )
            for title, known in known_genes(space).items()
        }
        everywhere = known_in_the_set(space)
        choices = everywhere | here if space.journal.tunes_all else here | everywhere
        reached = len(space.project.histories) if space.journal.tunes_all else 1
        self.apply.setText(f"Apply to {counted(reached, 'genome')}" if several else "Apply")
        self._choices = list(choices.values())
        self.genes.clear()
        self.genes.addItems(list(choices))
        self._show(None)
        self.open()

    def _start(self) -> None:
        objective = list(_OBJECTIVES)[self.objective.currentIndex()]
        known = self._choices[self.genes.currentIndex()]

        def work(progress: Progress) -> Fit:
            targets = list(known.targets(portion(progress, 0, _ANALYSING)))
            done = _ANALYSING if targets[1:] else 0
            return fit(targets, objective, progress=portion(progress, done, 1))

        self._show(None)
        self._worker.submit("Fitting the bonuses", work, self._show)

    def _show(self, result: Fit | None) -> None:
        self._fit = result
        now = self._workspace.bonuses.groups.items()
        rows = fit_rows(result) if result else [(g, f"{b:.2f}", "") for g, b in now]
        rows = [(group_title(name), before, after) for name, before, after in rows]
        self.table.replace_rows([Row(row, bold=(2,) if row[1] != row[2] else ()) for row in rows])
        self._mirror()
        if self._fit:
            self.apply.setFocus()  # Or Enter would press Close, and lose the fit.

    def _mirror(self) -> None:
        activity, result = self._worker.activity, self._fit
        for control in (self.start, self.genes, self.objective):
            control.setEnabled(activity is None and bool(self._choices))
        self.stop.setEnabled(activity is not None)
        self.apply.setEnabled(result is not None)
        (self.apply if result else self.start).setDefault(True)
        self.progress.setVisible(activity is not None)
        if activity:
            self.progress.setValue(round(100 * activity.done))
            self.note.setText(f"{activity.step or activity.title}…")
        elif not self._choices:
            self.note.setText("Accept some genes, or load a reference, to fit to.")
        elif result and result.left_out:
            omitted = counted(result.left_out, "gene")
            self.note.setText(f"The likelihood omits {omitted} that the candidates cannot form.")
        else:
            limit = self._choices[self.genes.currentIndex()].limit
            self.note.setText(f"{limit}Groups that are off, the scale and single weights stay.")

    def _apply(self) -> None:
        if self._fit:
            fitted, space = self._fit.after.groups, self._workspace
            space.journal.tune(space.bonuses.updated(fitted), imposed=fitted)
        self.accept()
