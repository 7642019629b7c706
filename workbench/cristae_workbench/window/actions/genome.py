"""The actions that choose the record, its model, and how it is read."""

from functools import partial
from pathlib import Path

from cristae.curation import edits
from cristae.curation.project_file import SUFFIX
from cristae_workbench.state.predicting.training import train
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.actions.registry import SEPARATOR, Action, Menu, always
from cristae_workbench.window.comparison.panel import ComparisonPanel
from cristae_workbench.window.dialogs import forms
from cristae_workbench.window.dialogs.messages import Answer, ask
from cristae_workbench.window.dialogs.paths import ANNOTATIONS, PathChooser
from cristae_workbench.window.docks import DockedWindow
from cristae_workbench.window.widgets.toolbar import GenomeBar

_KINDS = {"trnas": "tRNAs", "rrnas": "rRNAs", "orfs": "ORFs", "cores": "intron cores"}


def genome_menu(
    window: DockedWindow,
    space: Workspace,
    chooser: PathChooser,
    bar: GenomeBar,
    comparison: ComparisonPanel,
) -> Menu:
    storage, trainer = space.storage, space.add_worker()

    def step(records: int) -> None:
        storage.choose_record(storage.wanted_index + records)

    def several() -> bool:
        return bool(space.project and len(space.project.histories) > 1)

    def circular() -> bool:
        return bool(space.latest and space.latest.genome.circular)

    def sought(kind: str) -> bool:
        return bool(
            space.latest and kind in space.latest.sought and not space.latest.genome.nuclear
        )

    def switch(kind: str) -> None:
        assert space.latest
        edit = partial(edits.set_sought, kinds=space.latest.sought ^ {kind})
        reason = "a nuclear model predicts protein genes alone"
        space.unless_nuclear(partial(storage.change_all, edit), reason)

    def compare() -> None:
        window.show_panel("Compare")
        comparison.ask()

    def repeats() -> None:
        window.show_panel("Compare")
        comparison.comparer.compare(None)

    def ask_for_model() -> None:
        if path := chooser.one("Use a model file", "Models (*.model)"):
            space.steering.choose_model(str(path))

    def ask_for_library() -> None:
        if path := chooser.one("Use an RNA library", "RNA libraries (*.rna)"):
            storage.use_rna_library(path)

    def ask_for_accepted() -> None:
        if paths := chooser.several("Follow accepted genes", f"Projects (*{SUFFIX})", ANNOTATIONS):
            storage.add_accepted(paths)

    def ask_for_training() -> None:
        kinds = f"Projects (*{SUFFIX})", ANNOTATIONS
        sources = chooser.several("Choose the projects to train on", *kinds)
        if sources and (path := chooser.to_save("Save the model", "Models", ".model", "mine")):
            trainer.submit("Training a model", partial(train, sources, path), partial(offer, path))

    def offer(model: Path, provenance: str) -> None:
        news = f"Saved the model to {model}: {provenance}"
        space.told.emit(news)
        if space.study:
            use = partial(space.steering.choose_model, str(model))
            ask(window, f"{news}.", Answer("&Use it", "Predict this record with it", use))

    return Menu("&Genome", [
        Action("genome.next_record", "&Next record", "Ctrl+PgDown",
               "Show the next record", partial(step, 1), several),
        Action("genome.previous_record", "&Previous record", "Ctrl+PgUp",
               "Show the record before", partial(step, -1), several),
        SEPARATOR,
        Action("genome.model", "Choose &model…", "Ctrl+M",
               "Choose among the shipped models", bar.model.showPopup),
        Action("genome.model_file", "Use model &file…", "Ctrl+Shift+M",
               "Use a model of your own", ask_for_model),
        Action("genome.train", "&Train a model…", "Ctrl+Alt+M",
               "Train a model from the accepted genes of your saved projects",
               ask_for_training, always),
        Action("genome.rna_library", "Use RNA &library…", "Ctrl+F9",
               "Search every record with your own models of tRNAs, rRNAs and intron cores",
               ask_for_library),
        Action("genome.shipped_rna_library", "Use the shipped RNA librar&y", "Ctrl+Shift+F9",
               "Give up your own RNA library", partial(storage.use_rna_library, None),
               lambda: space.latest and space.latest.rna_library),
        Action("genome.code", "Choose &code…", "Ctrl+K",
               "Choose the genetic code", bar.code.showPopup),
        Action("genome.circular", "C&ircular", "Ctrl+T", "Let genes cross the origin",
               lambda: space.steering.choose_topology(not circular()), checked=circular),
        SEPARATOR,
        *(Action(f"genome.predict_{kind}", f"Predict {name}", f"Ctrl+F{number}",
                 f"Search every record for {name}",
                 partial(switch, kind), checked=partial(sought, kind))
          for number, (kind, name) in enumerate(_KINDS.items(), 5)),
        SEPARATOR,
        Action("genome.compare", "Compare &with…", "Ctrl+Shift+K",
               "Plot a related genome, and project its genes", compare),
        Action("genome.repeats", "Compare with it&self", "Ctrl+Alt+K",
               "Plot this genome's repeats", repeats),
        SEPARATOR,
        Action("genome.share_accepted", "Follow this project's accepted genes", "Ctrl+Alt+Y",
               "Let the genes accepted in each record help to choose the others' starts and stops",
               storage.share_accepted, several),
        Action("genome.load_accepted", "Follow accepted genes from…", "Ctrl+Alt+U",
               "The same, with other projects or annotated records of related genomes",
               ask_for_accepted),
        Action("genome.remove_accepted", "Stop following accepted genes", "Ctrl+Alt+Shift+U",
               "Predict without them", partial(storage.change_all, edits.remove_accepted),
               lambda: space.latest and (space.latest.accepted or space.latest.followed)),
        SEPARATOR,
        Action("genome.move_origin", "Move the &origin…", "Ctrl+Alt+O",
               "Number the circle from another base",
               partial(forms.ask_for_origin, window, space), circular),
        Action("genome.reverse_complement", "&Reverse-complement", "Ctrl+Alt+V",
               "Swap the strands. Features, hints and pins follow",
               partial(space.perform, edits.reverse_complement, placed=False)),
        Action("genome.organism", "Or&ganism…", "Ctrl+Alt+G",
               "Name the organism, for exports", partial(forms.ask_for_organism, window, space)),
        SEPARATOR,
        Action("genome.cancel", "C&ancel", "Esc", "Stop the drag or the work in progress",
               space.cancel, lambda: space.activity or space.edges.dragging),
    ])  # fmt: skip
