"""GFA, FASTG and FASTA, piece by piece, so that a whole assembly need never be one text."""

import re
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from itertools import chain
from pathlib import Path

from cristae.errors import InputError
from cristae.formats.drafts.graph import Contig, Graph, Offer, Step, offers
from cristae.formats.drafts.titles import depth_in
from cristae.formats.fasta import parse_fasta
from cristae.formats.names import OnError, distinct_records, listing
from cristae.formats.notices import notice
from cristae.formats.reads.streams import Stream
from cristae.formats.text import FilePath, located, read_text, require_within, stem_of
from cristae.genome import Record
from cristae.genome.sequence import LONGEST_GENOME
from cristae.progress import Progress, silent

MOST_BASES = 4_000_000_000
"""In an assembly's contigs of up to LONGEST_GENOME, which take a byte of memory for each."""
MOST_SEGMENTS = 10_000_000
"""Or links. Each takes some hundred bytes."""

GFA = re.compile(r"H(\s+\w\w:[AifZ]:|\s*$)|S\s+\S+\s+(\*|[0-9]+\s|[A-Za-z])|L\s+\S+\s+[-+]\s")
FASTG = re.compile(r">[^\s;:]+(:[^\s;]+)?;\s*$")
"""The first line of each."""

_LAYOUT = str.maketrans("", "", " \t\r\n0123456789")
_EDGE = re.compile(r"EDGE_([0-9_]+?)_length_.*")
_HEAD = 2**14
_LONGEST_WORD = 255
"""Bases that two edges of FASTG may share: twice SPAdes's largest k."""


def is_fastg(first_line: str) -> bool:
    """A FASTA title may end in `;` too, but names no edge."""
    return bool(FASTG.match(first_line) and re.match(r">(EDGE|NODE)_|>[0-9]+'?[:;]", first_line))


def is_graph(path: FilePath) -> bool:
    """By its first line. A pipe can be read only once, and is taken for none."""
    if not Path(path).is_file():
        return False
    with closing(Stream(Path(path)).pieces(_HEAD)) as pieces:
        line = _first_line(next(pieces, b"").decode(errors="replace"))
    return is_fastg(line) or bool(GFA.match(line))


def _first_line(head: str) -> str:
    found = re.search(r"(?m)^[^\S\n]*([^#;\s].{0,9999})", head)
    return found[1] if found else ""


def parse_graph(text: str, default_name: str, *, on_error: OnError = None) -> list[Record]:
    """A graph's simple circles, and the segments that are on none."""
    graph = _graph([text], longest=len(text))
    assert graph is not None
    return records_of_offers(offers(graph), on_error)


def records_of_offers(chosen: Iterable[Offer], on_error: OnError = None) -> list[Record]:
    def record(offer: Offer) -> Record:
        title, bases, *_ = offer.contig
        try:
            return parse_fasta(f">{title}\n{bases}", "")[0]
        except InputError as error:
            raise InputError(error.cause) from None  # Its line is none of the file's.

    every = list(chosen)
    if rivals := [offer.contig.name for offer in every if offer.rivals]:
        notice(
            f"the circles {listing(rivals)} share segments: they are variants of one genome, "
            "or parts of one that passes through a repeat twice"
        )
    return distinct_records(enumerate(every), record, on_error)


def read_draft(path: FilePath, progress: Progress = silent) -> Graph | None:
    """Without the bases of sequences too long for a mitochondrion. None in any other format."""
    stream = Stream(Path(path))

    def pieces(source: Iterable[bytes]) -> Iterator[str]:
        for piece in source:
            progress(f"Reading {Path(path).name}", stream.done)
            yield piece.decode(errors="replace")

    with located(path), closing(stream.pieces()) as source:
        graph = _graph(pieces(source), LONGEST_GENOME)
    return _with_flyes_table(graph, Path(path)) if graph and not graph.linked else graph


def _graph(pieces: Iterable[str], longest: int) -> Graph | None:
    rest = iter(pieces)
    head = next(rest, "")
    line, every = _first_line(head), chain([head], rest)
    if line.startswith(">"):
        entries = _split(chain(["\n"], every), "\n>")
        next(entries)
        return (_fastg if is_fastg(line) else _fasta)(entries, _Keeper(longest))
    return _gfa(_split(every, "\n"), _Keeper(longest)) if GFA.match(line) else None


def _split(pieces: Iterable[str], mark: str) -> Iterator[str]:
    """As `"".join(pieces).split(mark)`, for a mark that begins with its one line end."""
    begun: list[str] = []
    carried = ""
    for piece in pieces:
        piece = carried + piece
        carried = "\n" if mark[1:] and piece.endswith("\n") else ""
        first, *others = piece.removesuffix(carried).split(mark)
        begun.append(first)
        for other in others:
            yield "".join(begun)
            begun = [other]
    yield "".join(begun) + carried


class _Keeper:
    """Adds segments to a graph, within the limits."""

    def __init__(self, longest: int) -> None:
        self.graph, self._longest, self._held = Graph(), longest, 0

    def add(self, name: str, title: str, bases: str, depth: float | None) -> None:
        if name in self.graph.segments:
            raise InputError(f"the name {name!r} is repeated")
        kept = bases if len(bases) <= self._longest else ""
        self._held += len(kept)
        self.graph.segments[name] = Contig(title, kept, len(bases), depth)
        require_within(self._held, MOST_BASES, "bases")
        require_within(len(self.graph.segments), MOST_SEGMENTS, "sequences")


def _entry(text: str) -> tuple[str, str]:
    title, _, lines = text.partition("\n")
    if ";" in lines or "#" in lines:
        lines = re.sub("(?m)^[;#].*", "", lines)
    return title.strip(), lines.translate(_LAYOUT)


def _fasta(entries: Iterable[str], keeper: _Keeper) -> Graph:
    for title, bases in map(_entry, entries):
        keeper.add(next(iter(title.split()), ""), title, bases, depth_in(title))
    keeper.graph.linked = False
    return keeper.graph


def _with_flyes_table(graph: Graph, path: Path) -> Graph:
    for name, (length, depth, circular) in flyes_table(path).items():
        if (contig := graph.segments.get(name)) and contig.length == length:
            title = f"{contig.title} circular={str(circular).lower()}"
            graph.segments[name] = contig._replace(title=title, depth=depth)
    return graph


def flyes_table(path: FilePath) -> dict[str, tuple[int, float, bool]]:
    """Each contig's length, depth and whether it is a circle. Flye's titles have only names."""
    with suppress(OSError, InputError):
        if stem_of(path) == "assembly":
            text = read_text(Path(path).with_name("assembly_info.txt"))
            rows = re.findall(r"(?m)^(\S+)\t([0-9]{1,12})\t([0-9]{1,12})\t([YN])\t", text)
            return {name: (int(size), float(depth), own == "Y") for name, size, depth, own in rows}
    return {}


def _gfa(lines: Iterable[str], keeper: _Keeper) -> Graph:
    graph, links = keeper.graph, []
    for number, line in enumerate(lines, 1):
        kind, *cells = line.split() or [""]
        if kind == "S":
            with located(line=number):
                _add_segment(cells, keeper)
        elif kind == "L":
            if len(cells) < 4 or not {cells[1], cells[3]} <= {"+", "-"}:
                raise InputError("a link has two segments, each with + or -", line=number)
            links.append((number, cells[:5]))
            require_within(len(links), MOST_SEGMENTS, "links")
    if not graph.segments:
        raise InputError("this GFA file has no segment")
    for number, (one, its_way, other, way, *overlap) in links:
        if lost := [name for name in (one, other) if name not in graph.segments]:
            raise InputError(f"a link names {lost[0]!r}, which is no segment", line=number)
        shared = re.findall("([0-9]{1,9})[MD=X]", "".join(overlap).upper())
        graph.link(Step(one, its_way == "+"), Step(other, way == "+"), sum(map(int, shared)))
    return graph


def _add_segment(cells: list[str], keeper: _Keeper) -> None:
    if len(cells) < 2:
        raise InputError("a segment has a name and a sequence")
    name, bases, *tags = cells
    if bases.isdecimal():
        raise InputError("this is GFA 2, and version 1 is needed")
    if bases == "*":
        raise InputError(f"segment {name} has no sequence; give the graph that has them")
    depth = depth_in(" ".join(tags))
    counts = re.search(r"(?<!\S)[KR]C:i:([0-9]{1,18})", " ".join(tags))
    keeper.add(name, name, bases, int(counts[1]) / len(bases) if counts and not depth else depth)


def _fastg(entries: Iterable[str], keeper: _Keeper) -> Graph:
    """Each edge is there twice, the second time turned and with a prime."""
    graph, pairs = keeper.graph, []
    for title, bases in map(_entry, entries):
        own, _, onward = title.removesuffix(";").partition(":")
        step = _step(own)
        if step.name not in graph.segments:
            keeper.add(step.name, step.name, bases, depth_in(own))
            turned = graph.bases(step)
            graph.segments[step.name] = graph.segments[step.name]._replace(bases=turned)
        pairs += [(step, _step(each)) for each in onward.split(",") if each]
        require_within(len(pairs), MOST_SEGMENTS, "links")
    # GetOrganelle leaves links to the edges that it has taken out.
    pairs = [(one, other) for one, other in pairs if other.name in graph.segments]
    overlap = _word_size(graph, pairs)
    for one, other in pairs:
        graph.link(one, other, overlap)
    return graph


def _step(edge: str) -> Step:
    name = edge.strip().removesuffix("'")
    return Step(found[1] if (found := _EDGE.fullmatch(name)) else name, name == edge.strip())


def _word_size(graph: Graph, pairs: list[tuple[Step, Step]]) -> int:
    """FASTG does not state it: the most bases that all linked edges share."""
    sizes = set(range(1, _LONGEST_WORD + 1))
    for one, other in pairs[:_LONGEST_WORD]:
        tail, head = graph.bases(one).upper(), graph.bases(other).upper()
        if shorter := min(len(tail), len(head)):
            sizes = {size for size in sizes if size < shorter and tail.endswith(head[:size])}
    return max(sizes, default=0)
