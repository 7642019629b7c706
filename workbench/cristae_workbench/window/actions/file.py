"""The actions that open and save projects, and load evidence."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from cristae.curation import edits
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.actions.registry import SEPARATOR, Action, Menu, always
from cristae_workbench.window.dialogs.opening import FileOpener
from cristae_workbench.window.dialogs.picture import PictureDialog
from cristae_workbench.window.dialogs.recovery import RecoveryDialog
from cristae_workbench.window.dialogs.removal import ask_what_to_remove
from cristae_workbench.window.dialogs.saving import ProjectSaver


def file_menu(
    window: QWidget,
    space: Workspace,
    opener: FileOpener,
    saver: ProjectSaver,
    recovery: RecoveryDialog,
    pictures: PictureDialog,
    recent: QMenu,
    exports: Sequence[Action],
) -> Menu:
    change_all = space.storage.change_all

    def recover() -> None:
        if not recovery.offer():
            space.told.emit("There is no unsaved work to recover")

    def has_evidence() -> bool:
        own = space.latest
        return bool(own and (own.hints or own.reads or own.imported or own.signals))

    return Menu("&File", [
        Action("file.new", "&New project…", "Ctrl+N",
               "Curate a sequence from scratch. Any genes in its file are only a reference",
               partial(opener.ask_for_genomes, bare=True), always),
        Action("file.open", "&Open…", "Ctrl+O",
               "Open a project, genomes, an assembly, or several annotations of one genome",
               opener.ask_for_genomes, always),
        Action("file.assembly", "Open an assembly's mitochondrial contigs…", "",
               "Pick them out of FASTA, GFA or FASTG of any size", opener.ask_for_assembly, always),
        Action("file.fetch", "Open fro&m NCBI…", "Ctrl+Shift+N",
               "Download a record", opener.ask_for_accession, always),
        Action("file.example", "Open the e&xample", "Ctrl+Shift+O",
               "Open a simulated genome", opener.open_example, always),
        Action("file.recover", "Reco&ver unsaved work…", "Ctrl+Alt+R",
               "Open the autosave of a killed window", recover, always),
        recent,
        SEPARATOR,
        Action("file.save", "&Save", "Ctrl+S", "Save all the work in one project file", saver.save),
        Action("file.save_as", "Save &as…", "Ctrl+Shift+S",
               "Save the project under another name", saver.save_as),
        SEPARATOR,
        Action("file.add_genomes", "A&dd genomes…", "Ctrl+Alt+N",
               "Add more records to this project", opener.ask_for_more),
        Action("file.load_hints", "Load &hints…", "Ctrl+I",
               "Add hints, alignments, coverage or an annotation", opener.ask_for_hints),
        Action("file.load_filtered", "Load hints with filters…", "",
               "The same, but choose what is kept and in which form",
               opener.ask_for_filtered_hints),
        Action("file.load_reads", "Load reads…", "Ctrl+Alt+L",
               "Align reads in FASTQ, FASTA, SAM, BAM or CRAM. Choose both mates at once",
               opener.ask_for_reads),
        Action("file.remove_evidence", "Remove loaded evidence…", "Ctrl+Alt+Shift+L",
               "Take out a library of reads, an annotation or a group of hints",
               partial(ask_what_to_remove, window, space), has_evidence),
        Action("file.load_reference", "Load re&ference…", "Ctrl+Shift+I",
               "Compare with known genes", opener.ask_for_reference),
        Action("file.load_proteins", "Load proteins…", "Ctrl+Alt+I",
               "Use your own proteins, or a relative's GenBank record, as evidence",
               opener.ask_for_proteins),
        Action("file.remove_proteins", "Remove proteins", "Ctrl+Alt+Shift+I",
               "Predict without your own proteins", partial(change_all, edits.remove_proteins),
               lambda: space.latest and space.latest.proteins),
        Action("file.load_relatives", "Load re&latives…", "Ctrl+Alt+B",
               "Use related genomes as evidence. Their Newick tree may be chosen with them",
               opener.ask_for_relatives),
        Action("file.load_alignment", "Load an alignment…", "Ctrl+Alt+J",
               "Use this genome aligned with its relatives. "
               "Their Newick tree may be chosen with it",
               partial(opener.ask_for_relatives, aligned=True)),
        Action("file.remove_relatives", "Remove relatives", "Ctrl+Alt+Shift+B",
               "Predict without the related genomes or their alignment",
               partial(change_all, partial(edits.set_relatives, relatives=None)),
               lambda: space.latest and space.latest.relatives),
        Action("file.remove_signals", "Remove signal tracks", "Ctrl+Alt+Shift+J",
               "Drop the tracks of coverage and expression. Their hints stay",
               partial(change_all, edits.remove_signals),
               lambda: space.latest and space.latest.signals),
        SEPARATOR,
        *exports,
        Action("file.save_picture", "Save p&icture…", "Ctrl+P",
               "Save any view as SVG or PNG", pictures.offer),
        SEPARATOR,
        Action("file.quit", "&Quit", "Ctrl+Q", "Close the window", window.close, always),
    ])  # fmt: skip
