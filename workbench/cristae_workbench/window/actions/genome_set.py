"""The actions for the genomes of a project taken together. Each says which of them it covers."""

from __future__ import annotations

from functools import cache, partial
from typing import TYPE_CHECKING

from cristae.curation import edits
from cristae.curation.genome_set.titles import titles_of
from cristae.curation.project_file import SUFFIX
from cristae.formats.names import listing
from cristae_workbench.state.predicting.training import use_everywhere
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.actions.registry import SEPARATOR, Action, Menu
from cristae_workbench.window.comparison.panel import ComparisonPanel
from cristae_workbench.window.dialogs import forms
from cristae_workbench.window.dialogs.messages import Answer, ask
from cristae_workbench.window.dialogs.paths import ANNOTATIONS, PathChooser
from cristae_workbench.window.docks import DockedWindow
from cristae_workbench.window.panels.genomes import GenomeList

if TYPE_CHECKING:
    from cristae_workbench.window.dialogs.bulk import BulkDialog
    from cristae_workbench.window.dialogs.training import TrainingDialog

_KINDS = {"trnas": "tRNAs", "rrnas": "rRNAs", "orfs": "ORFs", "cores": "intron cores"}


def set_menu(
    window: DockedWindow,
    space: Workspace,
    chooser: PathChooser,
    genomes: GenomeList,
    comparison: ComparisonPanel,
) -> Menu:
    storage, journal = space.storage, space.journal

    # These two bring the engine with them, so they are made when they are first asked for.
    @cache
    def bulk() -> BulkDialog:
        from cristae_workbench.window.dialogs.bulk import BulkDialog

        return BulkDialog(window, space)

    @cache
    def training() -> TrainingDialog:
        from cristae_workbench.window.dialogs.training import TrainingDialog

        return TrainingDialog(window, space, chooser)

    def step(records: int) -> None:
        storage.choose_record(storage.wanted_index + records)

    def several() -> bool:
        return bool(space.project and len(space.project.histories) > 1)

    def ask_to_remove() -> None:
        assert space.project
        chosen, titles = genomes.chosen, titles_of(space.project.documents)
        if len(chosen) == len(titles):
            space.refused.emit("a project needs a genome, so they cannot all be removed")
            return
        ask(
            window,
            f"Remove {listing(titles[index] for index in chosen)} from the project?\n\n"
            "What you curated there goes too, and Undo cannot bring it back. No file is deleted.",
            Answer("&Remove", "Take it out of the project", partial(storage.remove, chosen), True),
        )

    def compare() -> None:
        """The first two of the selected ones, or else the shown one and the next."""
        assert space.project
        first, *others = genomes.chosen
        window.show_panel("Compare")
        second = others[0] if others else (first + 1) % len(space.project.histories)
        comparison.comparer.compare_within(first, second)

    def share_model() -> None:
        assert space.latest
        use_everywhere(journal, space.latest.model)

    def share_code() -> None:
        assert space.study
        journal.perform_everywhere(partial(edits.set_code, number=space.study.code.number))

    def sought(kind: str) -> bool:
        return bool(
            space.latest and kind in space.latest.sought and not space.latest.genome.nuclear
        )

    def switch(kind: str) -> None:
        assert space.latest
        edit = partial(edits.set_sought, kinds=space.latest.sought ^ {kind})
        reason = "a nuclear model predicts protein genes alone"
        space.unless_nuclear(partial(journal.perform_everywhere, edit), reason)

    def ask_for_library() -> None:
        if path := chooser.one("Use an RNA library", "RNA libraries (*.rna)"):
            storage.use_rna_library(path)

    def ask_for_accepted() -> None:
        if paths := chooser.several("Follow accepted genes", f"Projects (*{SUFFIX})", ANNOTATIONS):
            storage.add_accepted(paths)

    return Menu("&Set", [
        Action("genome.next_record", "&Next genome", "Ctrl+PgDown",
               "Show the project's next genome", partial(step, 1), several),
        Action("genome.previous_record", "&Previous genome", "Ctrl+PgUp",
               "Show the genome before", partial(step, -1), several),
        Action("set.remove", "&Remove genomes…", "",
               "Take those that are selected under Genomes out of the project",
               ask_to_remove, several),
        Action("set.compare_selected", "&Compare two genomes", "",
               "Plot the two that are selected under Genomes, or else this one and the next",
               compare, several),
        SEPARATOR,
        Action("set.bulk", "&Accept or reject many…", "",
               "Sure genes, tRNAs, rRNAs or ORFs: in this genome, the selected ones or all",
               lambda: bulk().offer(genomes.chosen)),
        SEPARATOR,
        Action("set.mend", "Men&d all circles…", "",
               "Trim ends that overlap, and turn every genome to the same first gene and strand",
               partial(forms.ask_for_first_gene, window, space)),
        SEPARATOR,
        Action("set.train", "&Train a model from this project…", "",
               "Train on the accepted genes of all genomes, and then predict them all with it",
               lambda: training().offer()),
        Action("set.model", "Use this &model for all genomes", "",
               "Give every genome the model of the shown one", share_model, several),
        Action("set.code", "Use this c&ode for all genomes", "",
               "Give every genome the genetic code of the shown one", share_code, several),
        SEPARATOR,
        *(Action(f"genome.predict_{kind}", f"Predict {name}", f"Ctrl+F{number}",
                 f"Search every genome for {name}",
                 partial(switch, kind), checked=partial(sought, kind))
          for number, (kind, name) in enumerate(_KINDS.items(), 5)),
        Action("genome.rna_library", "Use RNA &library…", "Ctrl+F9",
               "Search every genome with your own models of tRNAs, rRNAs and intron cores",
               ask_for_library),
        Action("genome.shipped_rna_library", "Use the shipped RNA librar&y", "Ctrl+Shift+F9",
               "Give up your own RNA library, in every genome",
               partial(storage.use_rna_library, None),
               lambda: space.latest and space.latest.rna_library),
        SEPARATOR,
        Action("genome.share_accepted", "Follow this project's accepted genes", "Ctrl+Alt+Y",
               "Let the genes accepted in each genome help to choose the others' starts and stops",
               storage.share_accepted, several),
        Action("genome.load_accepted", "Follow accepted genes from…", "Ctrl+Alt+U",
               "Let every genome follow other projects, or annotated files of related genomes",
               ask_for_accepted),
        Action("genome.remove_accepted", "Stop following accepted genes", "Ctrl+Alt+Shift+U",
               "Predict every genome without them",
               partial(storage.change_all, edits.remove_accepted),
               lambda: space.latest and (space.latest.accepted or space.latest.followed)),
    ])  # fmt: skip
