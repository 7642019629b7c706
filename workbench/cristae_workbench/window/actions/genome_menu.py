"""The actions of the Genome menu."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from cristae.curation import edits
from cristae_workbench.window.actions.tuning_menus import Add, Rule
from cristae_workbench.window.dialogs import forms

if TYPE_CHECKING:
    from cristae_workbench.window.main_window import MainWindow

_KINDS = {"trnas": "tRNAs", "rrnas": "rRNAs", "orfs": "ORFs", "cores": "intron cores"}


def fill_genome(window: MainWindow, add: Add, rule: Rule) -> None:
    space, storage, bar = window.workspace, window.workspace.storage, window.bar

    def step(records: int) -> None:
        storage.choose_record(storage.wanted_index + records)

    def several() -> bool:
        return bool(storage.project and len(storage.project.histories) > 1)

    def circular() -> bool:
        return bool(space.latest and space.latest.genome.circular)

    def sought(kind: str) -> bool:
        return bool(
            space.latest and kind in space.latest.sought and not space.latest.genome.nuclear
        )

    def switch(kind: str) -> None:
        assert space.latest
        storage.change_all(partial(edits.set_sought, kinds=space.latest.sought ^ {kind}))

    def compare() -> None:
        window.show_panel("Compare")
        window.comparison.ask()

    def repeats() -> None:
        window.show_panel("Compare")
        window.comparison.comparer.compare(None)

    add("&Next record", "Ctrl+PgDown", "Show the next record", partial(step, 1), several)
    add("&Previous record", "Ctrl+PgUp", "Show the record before", partial(step, -1), several)
    rule()
    add("Choose &model…", "Ctrl+M", "Choose among the shipped models", bar.model.showPopup)
    add("Use model &file…", "Ctrl+Shift+M", "Use a model of your own", window.files.ask_for_model)
    add(
        "&Train a model…",
        "Ctrl+Alt+M",
        "Train a model from the accepted genes of your saved projects",
        window.files.ask_for_training,
        lambda: True,
    )
    add("Choose &code…", "Ctrl+K", "Choose the genetic code", bar.code.showPopup)
    add(
        "C&ircular",
        "Ctrl+T",
        "Let genes cross the origin",
        lambda: space.steering.choose_topology(not circular()),
        checked=circular,
    )
    rule()
    for number, (kind, title) in enumerate(_KINDS.items(), 1):
        purpose = f"Search every record for {title}"
        add(
            f"Predict {title}",
            f"Ctrl+F{number + 4}",
            purpose,
            partial(
                space.unless_nuclear,
                partial(switch, kind),
                "a nuclear model predicts protein genes alone",
            ),
            checked=partial(sought, kind),
        )
    rule()
    add("Compare &with…", "Ctrl+Shift+K", "Plot a related genome, and project its genes", compare)
    add("Compare with it&self", "Ctrl+Alt+K", "Plot this genome's repeats", repeats)
    rule()
    add(
        "Move the &origin…",
        "Ctrl+Alt+O",
        "Number the circle from another base",
        partial(forms.ask_for_origin, window, space),
        circular,
    )
    add(
        "&Reverse-complement",
        "Ctrl+Alt+V",
        "Swap the strands. Features, hints and pins follow",
        partial(space.perform, edits.reverse_complement, placed=False),
    )
    add(
        "Or&ganism…",
        "Ctrl+Alt+G",
        "Name the organism, for exports",
        partial(forms.ask_for_organism, window, space),
    )
    rule()
    add(
        "C&ancel",
        "Esc",
        "Stop the drag or the work in progress",
        space.cancel,
        lambda: space.activity or space.edges.dragging,
    )
