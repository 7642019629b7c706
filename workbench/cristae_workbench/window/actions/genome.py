"""The actions that choose the shown genome's model, and how it is read."""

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


def genome_menu(
    window: DockedWindow,
    space: Workspace,
    chooser: PathChooser,
    bar: GenomeBar,
    comparison: ComparisonPanel,
) -> Menu:
    trainer = space.add_worker()

    def circular() -> bool:
        return bool(space.latest and space.latest.genome.circular)

    def compare() -> None:
        window.show_panel("Compare")
        comparison.ask()

    def repeats() -> None:
        window.show_panel("Compare")
        comparison.comparer.compare(None)

    def ask_for_model() -> None:
        if path := chooser.one("Use a model file", "Models (*.model)"):
            space.steering.choose_model(str(path))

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
            purpose = "Predict this genome with it. The Set menu can then give it to all"
            ask(window, f"{news}.", Answer("&Use it", purpose, use))

    return Menu("&Genome", [
        Action("genome.model", "Choose &model…", "Ctrl+M",
               "Choose among the shipped models, for this genome", bar.model.showPopup),
        Action("genome.model_file", "Use model &file…", "Ctrl+Shift+M",
               "Use a model of your own, for this genome", ask_for_model),
        Action("genome.train", "&Train a model from files…", "Ctrl+Alt+M",
               "Train a model from the accepted genes of saved projects, or from annotated files",
               ask_for_training, always),
        Action("genome.code", "Choose &code…", "Ctrl+K",
               "Choose this genome's genetic code", bar.code.showPopup),
        Action("genome.circular", "C&ircular", "Ctrl+T", "Let this genome's genes cross the origin",
               lambda: space.steering.choose_topology(not circular()), checked=circular),
        SEPARATOR,
        Action("genome.compare", "Compare &with…", "Ctrl+Shift+K",
               "Plot the genome of a file against this one, and project its genes", compare),
        Action("genome.repeats", "Compare with it&self", "Ctrl+Alt+K",
               "Plot this genome's repeats", repeats),
        SEPARATOR,
        Action("genome.mend", "M&end the circle", "",
               "Trim ends that overlap, and begin with the usual first gene, on its strand",
               space.circles.mend),
        Action("genome.move_origin", "Move the &origin…", "Ctrl+Alt+O",
               "Number this circle from another base",
               partial(forms.ask_for_origin, window, space), circular),
        Action("genome.reverse_complement", "&Reverse-complement", "Ctrl+Alt+V",
               "Swap this genome's strands. Features, hints and pins follow",
               partial(space.perform, edits.reverse_complement, placed=False)),
        Action("genome.organism", "Or&ganism…", "Ctrl+Alt+G",
               "Name this genome's organism, for the lists and for exports",
               partial(forms.ask_for_organism, window, space)),
        SEPARATOR,
        Action("genome.cancel", "C&ancel", "Esc", "Stop the drag or the work in progress",
               space.cancel, lambda: space.activity or space.edges.dragging),
    ])  # fmt: skip
