"""The actions that make and mend features."""

from functools import partial

from cristae_workbench.state.editing.selection import Kind
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.actions.needs import Need, Needs
from cristae_workbench.window.actions.registry import SEPARATOR, Action, Menu
from cristae_workbench.window.dialogs import forms
from cristae_workbench.window.dialogs.bases import CorrectionList, ask_for_bases, ask_for_remedy
from cristae_workbench.window.docks import DockedWindow
from cristae_workbench.window.panels.details import DetailsPanel
from cristae_workbench.window.widgets.frameshift_choice import CORRECT, PSEUDOGENE, REAL


def curate_menu(window: DockedWindow, space: Workspace, details: DetailsPanel, pins: Menu) -> Menu:
    editor, chosen, edges = space.editor, space.selection, space.edges
    mending, corrections = space.mending, CorrectionList(window, space)

    needs = Needs(space)
    suspect = Need("select a gene with a suspected frameshift first", lambda: mending.current)

    def edit_field(label: str) -> None:
        window.show_panel("Details")
        details.edit(label)

    sides = ("Left", -1), ("Right", 1)
    return Menu("&Curate", [
        Action("curate.create", "Create &feature…", "Ins Shift+C",
               "Make a gene, an RNA or any other feature",
               partial(forms.ask_for_feature, window, space)),
        Action("curate.qualifiers", "Edit name and &qualifiers", "Q",
               "Put the keyboard in the Details panel",
               partial(edit_field, "Name"), needs.selection),
        Action("curate.coordinates", "Type &coordinates", "C",
               "Type the exons", partial(edit_field, "Exons"), needs.shape),
        Action("curate.start", "Choose the s&tart", "B", "Choose among the start codons in frame",
               partial(edit_field, "Start"), needs.gene),
        Action("curate.run_to_stop", "End at the first st&op", "Shift+B",
               "Lengthen or shorten the gene to the first stop codon in its frame",
               editor.run_to_stop, needs.gene),
        Action("curate.delete", "&Delete", "Del",
               "Remove a feature of yours, or reject a prediction",
               editor.reject_or_delete, needs.selection),
        SEPARATOR,
        Menu("&Edges", [
            *(Action(f"curate.{way}_{part}", f"{way.title()} {name}", shift + key,
                     f"Select the feature's {way} {name}, from 5' to 3'",
                     partial(chosen.step_part, step, edges=part == "edge"), needs.shape)
              for part, name, key in (("edge", "edge", "E"), ("part", "exon or intron", "X"))
              for way, shift, step in (("next", "", 1), ("previous", "Shift+", -1))),
            SEPARATOR,
            *(Action(f"curate.nudge_{side.lower()}", f"Nudge {side.lower()}", f"Ctrl+{side}",
                     f"Move the selected edge, or the whole intron, one base {side.lower()}",
                     partial(edges.nudge, step), needs.movable)
              for side, step in sides),
            *(Action(f"curate.snap_{side.lower()}", f"Snap {side.lower()}", f"Ctrl+Shift+{side}",
                     f"Move the selected edge {side.lower()} to the next candidate site",
                     partial(edges.jump, step),
                     Need("select an edge first, with E", lambda: edges.edge))
              for side, step in sides),
        ]),
        Menu("E&xons and introns", [
            Action("curate.add_intron", "Add &intron", "I",
                   "Splice the marked bases out of their exon. Shift+drag or Shift+M marks",
                   partial(editor.add_part, Kind.INTRON), needs.marked),
            Action("curate.add_exon", "Add e&xon", "Shift+I",
                   "Make the marked bases an exon of the selected feature",
                   partial(editor.add_part, Kind.EXON), needs.marked),
            Action("curate.remove_part", "&Remove exon or intron", "Backspace",
                   "Drop the selected exon, or join the exons around the selected intron",
                   editor.remove_part,
                   Need("click an exon or an intron first",
                        lambda: chosen.part and not chosen.part.is_edge)),
            SEPARATOR,
            Action("curate.split", "Sp&lit", "K",
                   "Cut it at the selected intron, or the clicked base", editor.split, needs.shape),
            Action("curate.merge", "&Merge…", "M", "Join it with another",
                   partial(forms.ask_for_partner, window, space), needs.shape),
        ]),
        Menu("&Bases and frameshifts", [
            Action("curate.correct_frameshift", "Correct the frames&hift or stop…", "Z", CORRECT,
                   partial(ask_for_remedy, window, space), suspect),
            Action("curate.real_frameshift", "Mark the frameshift or stop as re&al", "Shift+Z",
                   REAL, mending.mark_real, suspect),
            Action("curate.pseudogene", "Mark a pse&udogene", "Alt+Z", PSEUDOGENE,
                   mending.mark_pseudogene, suspect),
            SEPARATOR,
            Action("curate.correct_bases", "C&orrect bases…", "O",
                   "Replace, insert or delete bases of the genome. Everything on it follows",
                   partial(ask_for_bases, window, space)),
            Action("curate.corrections", "List the correctio&ns…", "Shift+O",
                   "Go to a corrected base, or take its correction back", corrections.offer),
            Action("curate.edit_base", "RNA-edit this &base", "Shift+Y",
                   "Read the clicked or marked C as U, or U as C. Again takes the edit back",
                   editor.toggle_edited_base, needs.gene),
        ]),
        pins,
    ])  # fmt: skip
