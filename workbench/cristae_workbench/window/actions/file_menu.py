"""The actions of the File menu."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMenu

from cristae.curation import edits
from cristae_workbench.state.files import exports
from cristae_workbench.window.actions.tuning_menus import Add, Rule

if TYPE_CHECKING:
    from cristae_workbench.window.main_window import MainWindow

_EXPORTS = (
    ("Export Gen&Bank…", "Ctrl+Shift+G", "a GenBank record", exports.GENBANK),
    ("Export &EMBL…", "Ctrl+Shift+E", "an EMBL record", exports.EMBL),
    ("Export &GFF3…", "Ctrl+E", "GFF3, with the sequence", exports.GFF3),
    ("Export feature &table…", "Ctrl+Shift+T", "a .tbl and .fsa, to submit to NCBI", exports.TABLE),
    ("Export &proteins…", "Ctrl+Shift+P", "proteins, in FASTA", exports.PROTEINS),
    ("Export &CDS…", "Ctrl+Shift+D", "coding sequences, in FASTA", exports.CDS),
)


def fill_file(window: MainWindow, add: Add, rule: Rule, menu: QMenu, recent: QMenu) -> None:
    files, saving, space = window.files, window.saving, window.workspace

    def always() -> bool:
        return True

    def recover() -> None:
        if not window.recovery.offer():
            window.workspace.told.emit("There is no unsaved work to recover")

    for text, keys, purpose, run in (
        (
            "&New project…",
            "Ctrl+N",
            "Curate a sequence from scratch. Any genes in its file are only a reference",
            partial(files.ask_for_genomes, bare=True),
        ),
        ("&Open…", "Ctrl+O", "Open a project, or FASTA, GenBank or EMBL", files.ask_for_genomes),
        ("Open fro&m NCBI…", "Ctrl+Shift+N", "Download a record", files.ask_for_accession),
        ("Open the e&xample", "Ctrl+Shift+O", "Open a simulated genome", files.open_example),
        ("Reco&ver unsaved work…", "Ctrl+Alt+R", "Open the autosave of a killed window", recover),
    ):
        add(text, keys, purpose, run, always)
    menu.addMenu(recent)
    rule()
    add("&Save", "Ctrl+S", "Save all the work in one project file", saving.save)
    add("Save &as…", "Ctrl+Shift+S", "Save the project under another name", saving.save_as)
    rule()
    add("A&dd genomes…", "Ctrl+Alt+N", "Add more records to this project", files.ask_for_more)
    add("Load &hints…", "Ctrl+I", "Add hints, alignments, reads or coverage", files.ask_for_hints)
    add("Load re&ference…", "Ctrl+Shift+I", "Compare with known genes", files.ask_for_reference)
    add(
        "Load proteins…",
        "Ctrl+Alt+I",
        "Use your own proteins, or a relative's GenBank record, as evidence",
        files.ask_for_proteins,
    )
    add(
        "Remove proteins",
        "Ctrl+Alt+Shift+I",
        "Predict without your own proteins",
        partial(space.storage.change_all, edits.remove_proteins),
        lambda: space.latest and space.latest.proteins,
    )
    add(
        "Load re&latives…",
        "Ctrl+Alt+B",
        "Use related genomes as evidence. Their Newick tree may be chosen with them",
        files.ask_for_relatives,
    )
    add(
        "Load an alignment…",
        "Ctrl+Alt+J",
        "Use this genome aligned with its relatives. Their Newick tree may be chosen with it",
        partial(files.ask_for_relatives, aligned=True),
    )
    add(
        "Remove relatives",
        "Ctrl+Alt+Shift+B",
        "Predict without the related genomes or their alignment",
        partial(space.storage.change_all, partial(edits.set_relatives, relatives=None)),
        lambda: space.latest and space.latest.relatives,
    )
    add(
        "Remove signal tracks",
        "Ctrl+Alt+Shift+J",
        "Drop the tracks of coverage and expression. Their hints stay",
        partial(space.storage.change_all, edits.remove_signals),
        lambda: space.latest and space.latest.signals,
    )
    rule()
    for text, keys, what, export in _EXPORTS:
        add(text, keys, f"Save the annotation as {what}", partial(saving.export, export))
    add(
        "Export only the shown record",
        "Ctrl+Alt+E",
        "Leave the project's other records out of exports",
        lambda: setattr(saving, "only_shown", not saving.only_shown),
        checked=lambda: saving.only_shown,
    )
    add("Save p&icture…", "Ctrl+P", "Save any view as SVG or PNG", window.pictures.offer)
    rule()
    add("&Quit", "Ctrl+Q", "Close the window", window.close, always)
