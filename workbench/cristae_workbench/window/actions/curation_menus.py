"""The actions that judge, mend and pin genes. Most have one key, so that a review goes quickly."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from cristae.curation import Status, edits
from cristae.genome import Gene
from cristae.hints import Label
from cristae_workbench.state.editing.selection import Kind
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.actions.tuning_menus import Add, Rule
from cristae_workbench.window.dialogs import forms

if TYPE_CHECKING:
    from cristae_workbench.window.main_window import MainWindow


def fill_review(window: MainWindow, add: Add, rule: Rule) -> None:
    """The head of the Review menu."""
    space, editor, chosen = window.workspace, window.workspace.editor, window.workspace.selection

    def prediction() -> Gene | None:
        entry = space.roster.selected
        return entry.predicted if entry and entry.differs else None

    def uncurated() -> bool:
        return chosen.feature.proposed if chosen.feature else bool(chosen.gene)

    def reject() -> None:
        if chosen.feature:
            space.perform(partial(edits.reject_proposal, proposal=chosen.feature))
        else:
            space.steering.reject()

    def review(step: int) -> None:
        window.show_panel("Review")
        space.roster.review_next(step)

    add("&Next to review", "F3", "Go to the next gene in the review queue", partial(review, 1))
    add("&Previous to review", "Shift+F3", "Go back up the review queue", partial(review, -1))
    rule()
    for text, keys, purpose, status in (
        ("&Accept", "A", "Mark the selection as right, and curate it", Status.ACCEPTED),
        ("Mark d&oubtful", "D", "Keep it at the end of the review queue", Status.DOUBTFUL),
        ("Mark &unreviewed", "U", "Take the verdict back", Status.UNREVIEWED),
    ):
        add(text, keys, purpose, partial(editor.set_status, status), lambda: chosen.span)
    add(
        "Accept and &go on",
        "Ctrl+Return Ctrl+Enter",
        "Accept the selection, and go to the next gene to review",
        space.roster.accept_and_go_on,
        lambda: chosen.span,
    )
    add(
        "Accept all &confident",
        "Shift+A",
        "Accept each predicted gene with a probability of 0.95 or more",
        editor.accept_confident,
    )
    add(
        "Accept all RNAs and ORFs",
        "Ctrl+Alt+A",
        "Accept each predicted tRNA, rRNA and ORF that is not yet curated",
        editor.accept_proposals,
        lambda: space.roster.proposals,
    )
    add(
        "Re&ject the prediction",
        "Shift+Del",
        "Say that this predicted gene, RNA or ORF is none. Removing its pin brings it back",
        reject,
        lambda: uncurated() and (chosen.feature or chosen.gene in space.genes),
    )
    rule()
    add(
        "Pro&mote",
        "P",
        "Put this predicted or reference gene in the Curated track",
        editor.promote_selection,
        uncurated,
    )
    add(
        "&Take the prediction",
        "T",
        "Give the curated gene the exons of the predicted one",
        lambda: editor.promote(prediction()),
        prediction,
    )
    add(
        "Promote the alternati&ve",
        "Shift+P",
        "Curate the structure that is chosen under Why this?",
        editor.promote_alternative,
        lambda: space.rivals.chosen and space.rivals.chosen.gene,
    )
    rule()
    for title, keys, panel in (
        ("problem", "N", window.problems),
        ("difference", "V", window.differences),
    ):
        add(f"Next {title}", keys, f"Go to the next {title}", partial(window.step_finding, panel))
    add(
        "Apply the &fix",
        "Shift+N",
        "Make the fix of the problem or difference that was last gone to",
        window.apply_fix,
        lambda: window.fixing.fix.isEnabled(),
    )
    rule()


def fill_curate(window: MainWindow, add: Add, rule: Rule) -> None:
    space, editor, chosen = window.workspace, window.workspace.editor, window.workspace.selection

    def shape() -> object:
        return chosen.shape

    def marked() -> object:
        return space.marking.stretch

    _fill_moves(space, add, rule)
    for text, keys, purpose, run, when in (
        ("Type &coordinates", "C", "Type the exons", partial(window.edit_detail, "Exons"), shape),
        (
            "Choose the s&tart",
            "B",
            "Choose among the start codons in frame",
            partial(window.edit_detail, "Start"),
            lambda: chosen.gene,
        ),
        (
            "End at the first sto&p",
            "Shift+B",
            "Lengthen or shorten the gene to the first stop codon in its frame",
            editor.run_to_stop,
            lambda: chosen.gene,
        ),
        (
            "Add &intron",
            "I",
            "Splice the marked bases out of their exon. Shift+drag or Shift+M marks",
            partial(editor.add_part, Kind.INTRON),
            marked,
        ),
        (
            "Add e&xon",
            "Shift+I",
            "Make the marked bases an exon of the selected feature",
            partial(editor.add_part, Kind.EXON),
            marked,
        ),
        (
            "&Remove exon or intron",
            "Backspace",
            "Drop the selected exon, or join the exons around the selected intron",
            editor.remove_part,
            lambda: chosen.part and not chosen.part.is_edge,
        ),
        ("Sp&lit", "K", "Cut it at the selected intron, or the clicked base", editor.split, shape),
        (
            "&Merge…",
            "M",
            "Join it with another",
            partial(forms.ask_for_partner, window, space),
            shape,
        ),
    ):
        add(text, keys, purpose, run, when)
    rule()
    create = partial(forms.ask_for_feature, window, space)
    add("Create &feature…", "Ins Shift+C", "Make a gene, an RNA or any other feature", create)
    add(
        "Edit name and &qualifiers",
        "Q",
        "Put the keyboard in the Details panel",
        partial(window.edit_detail, "Name"),
        lambda: chosen.span,
    )
    add(
        "&Delete feature",
        "Del",
        "Remove it from the Curated track",
        editor.delete,
        lambda: chosen.feature and not chosen.feature.proposed,
    )


def _fill_moves(space: Workspace, add: Add, rule: Rule) -> None:
    chosen, edges = space.selection, space.edges

    def movable() -> object:
        return chosen.part and chosen.part.kind is not Kind.EXON

    for what, key, by_edge in (("edge", "E", True), ("exon or intron", "X", False)):
        for word, keys, step in (("Next", key, 1), ("Previous", f"Shift+{key}", -1)):
            purpose = f"Select the feature's {word.lower()} {what}, from 5' to 3'"
            run = partial(chosen.step_part, step, edges=by_edge)
            add(f"{word} {what}", keys, purpose, run, lambda: chosen.shape)
    rule()
    sides = ("Left", -1), ("Right", 1)
    for side, step in sides:
        purpose = f"Move the selected edge, or the whole intron, one base {side.lower()}"
        add(f"Nudge {side.lower()}", f"Ctrl+{side}", purpose, partial(edges.nudge, step), movable)
    for side, step in sides:
        purpose = f"Move the selected edge {side.lower()} to the next candidate site"
        run = partial(edges.jump, step)
        add(f"Snap {side.lower()}", f"Ctrl+Shift+{side}", purpose, run, lambda: edges.edge)
    add(
        "&Settle around this",
        "S",
        "Pin the selected edge or intron, and let the rest of the gene be predicted again",
        space.steering.settle,
        lambda: chosen.gene and movable(),
    )
    rule()


def fill_pins(window: MainWindow, add: Add, rule: Rule) -> None:
    space, chosen = window.workspace, window.workspace.selection

    def pins() -> tuple:
        return space.document.pins if space.document else ()

    for verb, key, required in (("Require", "R", True), ("Forbid", "F", False)):
        must = "must have" if required else "may not have"
        add(
            f"{verb} this part",
            key,
            f"The prediction {must} the selected exon, intron or edge",
            partial(space.steering.pin_part, required),
            lambda: chosen.gene and chosen.part,
        )
        add(
            f"{verb} the gene",
            f"Shift+{key}",
            f"The prediction {must} exactly the selected gene",
            partial(space.steering.pin_gene, required),
            lambda: chosen.gene,
        )
    rule()
    add("&List the pins", "L", "Put the keyboard on the list of pins", window.focus_pins)
    add(
        "Remove &all pins",
        "Shift+L",
        "Free the prediction",
        lambda: space.steering.unpin(*pins()),
        pins,
    )


def fill_drawing(window: MainWindow, add: Add, rule: Rule) -> None:
    """The end of the Hints menu."""
    space, choice = window.workspace, window.workspace.hint_choice
    rule()
    for label, keys in (
        (Label.EXON, "H"),
        (Label.INTRON, "Shift+H"),
        (Label.INTERGENIC, "Alt+Shift+H"),
    ):
        word = str(label.name).lower()
        add(
            f"Draw {word} hint",
            keys,
            f"Add evidence that the marked bases are {word}. Shift+drag or Shift+M marks",
            partial(space.steering.draw_hint, label),
            lambda: space.marking.stretch,
        )
    add(
        "Pro&mote the hint",
        "Ctrl+Alt+P",
        "Make the curated gene agree with the selected hint, or make a gene of it",
        space.editor.promote_hint,
        lambda: choice.hint,
    )
    add(
        "Remo&ve the hint",
        "Ctrl+Del",
        "Delete a hint that you drew or loaded",
        space.steering.remove_hint,
        lambda: choice.hint,
    )
