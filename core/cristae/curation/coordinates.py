"""Exons as a person types them: counted from 1, both ends included, from left to right.

A gene in several runs is typed as INSDC writes it, from 5' to 3', with the strand of each part.
"""

import re
from dataclasses import replace

from cristae.curation.structure import with_exons
from cristae.errors import EditError, InputError
from cristae.formats.cells import span_cells
from cristae.genome import Feature, Gene, Genome, Strand
from cristae.genome.feature_location import parse_location, placed
from cristae.genome.runs import runs_of

_WRAPPER = re.compile(r"(complement|join)\s*\((.*)\)", re.IGNORECASE | re.DOTALL)
_THROUGH = re.compile(r"\s*(?:\.\.|[-\u2013\u2014])\s*")
_NUMBER = re.compile(r"[0-9]{1,12}|[0-9]{1,3}(,[0-9]{3}){1,3}")
_FORM = "write each exon as FIRST..LAST, such as 101..250, 1301..1420"


def format_coordinates(genome: Genome, gene: Gene) -> str:
    """Text that `parse_coordinates` reads back. It leaves out the strand."""
    open_left, open_right = (gene.partial_start, gene.partial_stop)[:: gene.strand]
    ranges = [span_cells(exon, genome) for exon in gene.exons]
    head, _, last = ", ".join(f"{first}..{last}" for first, last in ranges).rpartition("..")
    return f"{'<' * open_left}{head}..{'>' * open_right}{last}"


def format_place(genome: Genome, feature: Feature) -> str:
    """Text that `parse_runs` reads back."""
    return format_coordinates(genome, feature.shape) if feature.shape else feature.location(genome)


def parse_runs(text: str, genome: Genome, old: Feature, strand: Strand | None) -> list[Gene]:
    """A feature's new runs, from its exons or from a location that no one run could have."""
    own = old.runs[0]
    if old.shape or not _WRAPPER.fullmatch(text.strip()):
        try:
            new = parse_coordinates(text, genome, replace(own, strand=strand or own.strand))
            return [new if new.strand is own.strand else replace(new, groups=())]
        except EditError:
            if "join(" not in text.lower():
                raise
    try:
        parts = parse_location(text.lower(), genome)
    except InputError as error:
        raise EditError(error.cause) from None
    trans = old.has("trans_splicing")
    parts, phase = placed(parts, genome, in_line=not trans), own.phase if parts[0].open_start else 0
    if not (runs := runs_of(own.name, parts, phase, trans_spliced=trans)):
        raise EditError("give exact places on this genome")
    return list(runs)


def parse_coordinates(text: str, genome: Genome, gene: Gene) -> Gene:
    """The gene with these exons. It keeps its strand unless the text says `complement(...)`.

    `<` and `>` mark open ends. On a circle, numbers that fall have passed the origin.
    """
    text, strand = text.strip(), gene.strand
    while wrapper := _WRAPPER.fullmatch(text):
        strand = Strand.REVERSE if wrapper[1].lower() == "complement" else strand
        text = wrapper[2].strip()
    words = _words(text)
    opens = words[0].startswith("<"), words[-1].startswith(">")
    words[0], words[-1] = words[0].removeprefix("<"), words[-1].removeprefix(">")
    numbers = [_position(word, genome) for word in words]
    exons: list[tuple[int, int]] = []
    for first, last in zip(numbers[::2], numbers[1::2], strict=True):
        floor = exons[-1][1] if exons else 0
        start = floor + genome.wrap(first - 1 - floor)
        end = start + 1 + genome.wrap(last - first)
        if start < floor or end <= start or end - (exons or [(start, end)])[0][0] > len(genome):
            raise EditError(
                f"{first}..{last} is out of order: give the exons from left to right on either "
                "strand, without overlaps"
            )
        exons.append((exons.pop()[0] if exons and start == floor else start, end))
    partial_start, partial_stop = opens[::strand]
    return replace(
        with_exons(genome, gene, exons),
        strand=strand,
        phase=gene.phase if partial_start else 0,
        partial_start=partial_start,
        partial_stop=partial_stop,
    )


def _words(text: str) -> list[str]:
    pieces = _THROUGH.split(text)
    if len(pieces) < 2:
        raise EditError(_FORM)
    words = pieces[:1]
    for piece in pieces[1:-1]:
        # A comma may mark thousands, so it parts two exons only where nothing else does.
        pair = re.split(r"\s*[,;]?\s+|;", piece)
        pair = pair if len(pair) > 1 else piece.split(",")
        if len(pair) != 2:
            raise EditError(f"cannot tell where one exon ends in {piece!r}; {_FORM}")
        words += pair
    return [*words, pieces[-1]]


def _position(word: str, genome: Genome) -> int:
    if not _NUMBER.fullmatch(word):
        raise EditError(f"{word!r} is not a position; {_FORM}")
    position = int(word.replace(",", ""))
    if not 1 <= position <= len(genome):
        raise EditError(f"{position:,} is not on {genome.name}, which has {len(genome):,} bases")
    return position
