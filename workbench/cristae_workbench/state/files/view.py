"""Saves where the curator is looking with the project, and goes there when it is reopened."""

from collections.abc import Callable

from cristae.curation.project_view import View
from cristae.genome import Gene
from cristae_workbench.state.editing.selection import Selection
from cristae_workbench.state.events import Event
from cristae_workbench.state.files.storage import Storage
from cristae_workbench.state.shown import Shown


class ViewKeeper:
    """The window gives its layout as any text, through `keep_layout`."""

    def __init__(self, shown: Shown, selection: Selection, storage: Storage) -> None:
        self._shown, self._selection = shown, selection
        self._layout: Callable[[], str] | None = None
        self._layout_opened: Event[[str]] = Event()
        self._awaited: Gene | None = None
        """What was selected, until the annotation that may have it is there."""
        storage.saving.connect(self._note)
        storage.replaced.connect(self._restore)
        shown.annotation_changed.connect(self._select)
        for event in (selection.picked, shown.study_changed):
            event.connect(self._give_up)

    def keep_layout(self, state: Callable[[], str], restore: Callable[[str], object]) -> None:
        """`state` is asked before each save, and `restore` gets the text of an opened project."""
        self._layout = state
        self._layout_opened.connect(restore)

    def _note(self) -> None:
        shown = self._shown
        if project := shown.project:
            layout = self._layout() if self._layout else project.view.layout
            selected = self._selection.shape or self._awaited
            project.view = View(shown.record_index, shown.viewport.span, selected, layout)

    def _restore(self) -> None:
        assert self._shown.project
        view = self._shown.project.view
        if view.layout:
            self._layout_opened.emit(view.layout)
        if view.span:
            self._shown.viewport.show(view.span)
        self._awaited = view.selected
        self._select()

    def _select(self) -> None:
        if self._awaited and self._awaited in self._shown.known_shapes:
            self._selection.choose(self._awaited)
        elif self._shown.annotation:
            self._give_up()

    def _give_up(self) -> None:
        self._awaited = None
