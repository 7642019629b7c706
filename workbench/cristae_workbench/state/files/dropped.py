"""What each of some dropped or chosen files is for. It reads them, so a worker does it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from cristae.curation.project_file import is_project
from cristae.errors import CristaeError, InputError
from cristae.formats.evidence import is_evidence
from cristae.formats.pairing import files_beside
from cristae.formats.reads.detection import HEAD, MANY_RECORDS, ReadFormat, is_reads, read_file
from cristae.formats.records import lacks_sequence
from cristae.formats.text import read_text
from cristae_workbench.request import Request
from cristae_workbench.state.files.side_by_side import side_by_side

PROTEINS = (".faa", ".pep", ".aa")
ALIGNMENTS = (".aln", ".afa", ".clw", ".sto", ".stk", ".phy")
TREES = (".nwk", ".newick", ".tree", ".tre", ".treefile")
_HINTS = (".hints", ".hint", ".gtf", ".tbl")
_REFERENCES = (".gff", ".gff3")
_MANY_LONG_RECORDS = 20
"""In the head of a larger file. They are then of 50 kb at most, as long reads are."""


def sort_dropped(
    paths: Sequence[Path], *, as_proteins: bool = False, as_hints: bool = False
) -> Request:
    """Reads and other programs' evidence are told by their content, and all else by its ending."""
    left = list(dict.fromkeys(paths))
    if as_hints:
        return Request(hint_paths=tuple(left))

    def take(chosen: Sequence[Path]) -> tuple[Path, ...]:
        left[:] = [path for path in left if path not in chosen]
        return tuple(chosen)

    def ending_in(endings: Sequence[str]) -> list[Path]:
        return [path for path in left if path.suffix.lower() in endings]

    reads = take([] if as_proteins else list(filter(is_reads, left)))
    proteins = take(list(left) if as_proteins else ending_in(PROTEINS))
    alignment = _only(take(ending_in(ALIGNMENTS)), "alignment")
    tree = _only(take(ending_in(TREES)), "tree")
    hints = take(ending_in(_HINTS)) + take(list(filter(_is_evidence, left)))
    tables = ending_in(_REFERENCES)
    if tables[1:] and len(tables) == len(left) and all(map(_lacks_genome, tables)):
        hints += take(tables)  # Several annotations of the open genome
    together = side_by_side(Request(tuple(left)))
    several = bool(together and together.hint_paths[1:])
    reference = take(tables)[0] if len(tables) == 1 and not several else None
    return Request(
        tuple(left),
        hint_paths=hints + reads,
        reference=reference,
        protein_paths=proteins,
        alignment=alignment,
        tree=tree,
    )


def perhaps_reads(path: Path) -> bool:
    """Whether it is a FASTA file of so many sequences that they may be reads as well as contigs."""
    if not ((file := read_file(path)) and file.format is ReadFormat.FASTA):
        return False
    goes_on = len(file.head) > HEAD // 2
    return file.head.count("\n>") + 1 >= (_MANY_LONG_RECORDS if goes_on else MANY_RECORDS)


def sort_relatives(paths: Sequence[Path], *, aligned: bool) -> Request:
    """Genomes, or else one alignment. A tree among them is told by its first bracket."""
    if reads := next(filter(is_reads, paths), None):
        raise InputError("this holds reads, not relatives; use File > Load reads", reads)
    trees = [path for path in paths if read_text(path).lstrip().startswith(("(", "["))]
    others = tuple(path for path in paths if path not in trees)
    request = Request(tree=_only(trees, "tree"))
    if aligned:
        return replace(request, alignment=_only(others, "alignment"))
    return replace(request, relative_paths=others)


def _only(paths: Sequence[Path], what: str) -> Path | None:
    if len(paths) > 1:
        raise InputError(f"give one {what}; {paths[0].name} is one already", paths[1])
    return paths[0] if paths else None


def _lacks_genome(path: Path) -> bool:
    try:
        return lacks_sequence(path) and not files_beside(path)
    except CristaeError:
        return False  # Opening it tells what is wrong.


def _is_evidence(path: Path) -> bool:
    try:
        return not is_project(path) and is_evidence(path)
    except (CristaeError, OSError):
        return False  # Opening it tells what is wrong.
