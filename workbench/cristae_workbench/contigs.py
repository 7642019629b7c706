"""Which sequences of a file are annotated. Of a whole assembly, the mitochondrial ones are."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from cristae.errors import InputError
from cristae.formats.drafts.graph import Graph, offers
from cristae.formats.drafts.reading import is_graph, read_draft, records_of_offers
from cristae.formats.names import OnError, listing
from cristae.formats.records import read_records
from cristae.formats.text import located
from cristae.genome import Record
from cristae.genome.sequence import LONGEST_GENOME
from cristae.progress import Progress, portion, silent
from cristae.reports.wording import counted

ALL, MITOCHONDRIAL = "all", "mitochondrial"
_MOST_DOUBTS = 10
_QUICKLY_READ = 2**25
"""Bytes. A set of genomes is smaller, and needs no word of being read."""
_BEST_PACKING = 6
"""Bases in a byte of a packed assembly, at most."""


class NoMitochondrionError(InputError):
    """A whole assembly has no contig to annotate."""


class Contigs(NamedTuple):
    """`notes` say why these were picked. They are `made` if the file has no such plain record."""

    records: list[Record]
    notes: Sequence[str] = ()
    made: bool = False


def contigs_in(
    path: Path, wanted: Sequence[str] = (), on_error: OnError = None, progress: Progress = silent
) -> Contigs:
    """`wanted` has names, or ALL, or MITOCHONDRIAL. With none, a whole assembly means the last."""
    found = None if ALL in wanted else picked_from(path, wanted, progress)
    if found:
        return found
    records = read_records(path, on_error=on_error)
    if names := [name for name in wanted if name not in (ALL, MITOCHONDRIAL)]:
        known = {each.genome.name: each for each in records}
        _require_known(names, list(known), path)
        records = [known[name] for name in names]
    return Contigs(records, made=is_graph(path))


def picked_from(
    path: Path, wanted: Sequence[str] = (), progress: Progress = silent
) -> Contigs | None:
    """None unless it is an assembly, and either a whole one or one to choose from."""
    if not ((wanted and path.is_file()) or _may_be_whole(path)):
        return None
    slow = path.stat().st_size > _QUICKLY_READ
    graph = read_draft(path, portion(progress, 0, 0.2) if slow else silent)
    if graph is None:
        return None
    with located(path):
        if wanted and MITOCHONDRIAL not in wanted:
            return _named(graph, wanted, path)
        size = sum(each.length for each in graph.segments.values())
        if not wanted and (size <= LONGEST_GENOME or len(graph.segments) == 1):
            return None
        return _mitochondrial(graph, path, bool(wanted), portion(progress, 0.2, 1))


def _may_be_whole(path: Path) -> bool:
    """A pipe can be read only once, and is never taken for one."""
    with suppress(OSError):
        return path.is_file() and _BEST_PACKING * path.stat().st_size > LONGEST_GENOME
    return False


def _mitochondrial(graph: Graph, path: Path, asked: bool, progress: Progress) -> Contigs | None:
    # Imported late, so that the window appears before the engine is loaded.
    from cristae.annotation.picking import is_collection, pick
    from cristae.formats.trained.shipped import SHIPPED_MODELS, load_model

    models = list(map(load_model, SHIPPED_MODELS))
    if not asked and is_collection(graph, models):
        return None
    chosen, reasons, doubts = pick(graph, models, progress)
    more = len(doubts) - _MOST_DOUBTS
    doubts = [*doubts[:_MOST_DOUBTS], *([f"{more:,} more are left out"] if more > 0 else [])]
    size = sum(each.length for each in graph.segments.values())
    whole = f"{counted(len(graph.segments), 'sequence')} with {size:,} bases"
    if not chosen:
        raise NoMitochondrionError(
            ". ".join([f"of its {whole}, none looks mitochondrial", *doubts])
        )
    heading = f"{path.name} is an assembly of {whole}; {len(chosen):,} will be annotated"
    return Contigs(records_of_offers(chosen), (heading, *reasons, *doubts), made=True)


def _named(graph: Graph, names: Sequence[str], path: Path) -> Contigs:
    """A graph's circles are spelt only if one is asked for."""
    circles = offers(graph) if graph.linked and not set(names) <= set(graph.segments) else []
    known = {each.contig.name: each for each in circles}
    _require_known(names, [*known, *graph.segments], path)
    chosen = []
    for name in dict.fromkeys(names):
        if name in graph.segments and not graph.segments[name].bases:
            cause = f"{name} has {graph.segments[name].length:,} bases"
            raise InputError(f"{cause}, and a mitochondrial genome 1 to {LONGEST_GENOME:,}")
        chosen.append(known.get(name) or offers(graph, [name])[0])
    return Contigs(records_of_offers(chosen), made=graph.linked)


def _require_known(names: Sequence[str], known: Sequence[str], path: Path) -> None:
    if lost := [name for name in names if name not in known]:
        cause = f"there is no sequence {listing(lost)}; there are {listing(dict.fromkeys(known))}"
        raise InputError(cause, path)
