"""The qualifiers by which a CDS says that its frameshifts and inner stops are only suspected.

A note names no position, so that it stays true when the gene moves. Where the CDS has real ones
too, the note counts the suspected ones among them from the 5' end.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

from cristae.genome.clade import Clade
from cristae.genome.codes import genetic_code
from cristae.genome.feature import Feature, Qualifier
from cristae.genome.feature_location import Part, format_location
from cristae.genome.gene import Gene
from cristae.genome.location import Span, Strand
from cristae.genome.runs import is_skip
from cristae.genome.sequence import Genome, wrapped
from cristae.genome.soundness import ASSUMED_CODE
from cristae.genome.translation import recoded_codon, translate

LOW_QUALITY = ("artificial_location", "low-quality sequence region")
"""INSDC's words for a location that is adjusted to keep the frame."""
_SKIP_NOTE = "suspected frameshift, bridged by skipping bases that may be a sequencing error"
_STOP_NOTE = "suspected in-frame stop, translated as X because it may be a sequencing error"
_NOTE = re.compile(f"({_SKIP_NOTE}|{_STOP_NOTE})(?: \\(number ([0-9, ]+)\\))?")


def suspected_places(cds: Feature, genome: Genome) -> tuple[Span, ...]:
    """The skipped bases and the stop codons that a CDS marks as suspected, from the left."""
    places = []
    for key, text in cds.qualifiers:
        for found in _NOTE.finditer(text or "") if key == "note" else ():
            own = skips_in(cds, genome) if found[1] == _SKIP_NOTE else _read_through(cds, genome)
            numbers = set(map(int, re.findall("[0-9]+", found[2] or "")))
            places += [at for number, at in enumerate(own, 1) if number in numbers or not numbers]
    return tuple(sorted(set(places)))


def with_suspected(cds: Feature, genome: Genome, places: Iterable[Span]) -> Feature:
    """With marks for just these of its skips and stop codons, and with its /translation afresh.

    A stop among them gets a /transl_except. One that is left out keeps what it has.
    """
    wanted = {wrapped(place, genome) for place in places}
    was_marked = any(key == "note" and _SKIP_NOTE in (text or "") for key, text in cds.qualifiers)
    kept = (_unmarked(each) for each in cds.qualifiers if each != LOW_QUALITY or not was_marked)
    cds = replace(cds, qualifiers=tuple(each for each in kept if each))
    for place in sorted(wanted - {*_read_through(cds, genome)}):
        if not is_skip(place):
            where = format_location([Part(place, cds.strand)], genome)
            recoding = "transl_except", f"(pos:{where},aa:OTHER)"
            cds = replace(cds, qualifiers=(*cds.qualifiers, recoding))
    marks = _notes(_SKIP_NOTE, skips_in(cds, genome), wanted)
    if marks and not cds.has(LOW_QUALITY[0]):
        marks.insert(0, LOW_QUALITY)
    marks += _notes(_STOP_NOTE, _read_through(cds, genome), wanted)
    cds = replace(cds, qualifiers=(*cds.qualifiers, *marks))
    if cds.has("translation") and genome.code and not cds.has("exception"):
        return cds.with_qualifier("translation", translate(cds, genome).removesuffix("*"))
    return cds


def slip_of(gene: Gene, clade: Clade) -> Span | None:
    """The base that it skips where its family's ribosomes are known to, which is no fault."""
    if residue := clade.traits(gene.name).slips_at:
        before = accumulate(map(len, gene.exons[:: gene.strand]))
        for at, gap in zip(before, gene.introns[:: gene.strand], strict=False):
            if len(gap) == 1 and abs(at // 3 + 1 - residue) <= 1 and not gene.partial_start:
                return gap
    return None


def broken_places(genome: Genome, gene: Gene, clade: Clade | None = None) -> list[Span]:
    """A gene's skipped bases, and the stop codons that lie whole inside it, from the left.

    A base that the `clade` is known to skip is left out.
    """
    slip = slip_of(gene, clade) if clade else None
    skips = (gap for gap in gene.introns if is_skip(gap) and gap != slip)
    places = [*skips, *_inner_stops(genome, gene)]
    return [wrapped(place, genome) for place in sorted(places)]


def _inner_stops(genome: Genome, gene: Gene) -> Iterator[Span]:
    code = genetic_code(genome.code or ASSUMED_CODE)
    last = gene.exons[:: gene.strand][-1]
    for exon, phase in zip(gene.exons, gene.phases, strict=True):
        bases = genome.fetch(exon, gene.strand)[phase:]
        letters = code.translate(bases[:-1] if exon is last else bases)
        for stop in re.finditer("[*]", letters):
            offset = phase + 3 * stop.start()
            start = exon.start + offset if gene.strand is Strand.FORWARD else exon.end - offset - 3
            yield Span(start, start + 3)


def is_marked(cds: Feature) -> bool:
    """Whether it has such a note, even one whose place is gone."""
    return any(key == "note" and _NOTE.search(text or "") for key, text in cds.qualifiers)


def skips_in(cds: Feature, genome: Genome) -> list[Span]:
    """From 5' to 3'."""
    gaps = (gap for run in cds.runs for gap in run.introns[:: run.strand])
    return [wrapped(gap, genome) for gap in gaps if is_skip(gap)]


def _read_through(cds: Feature, genome: Genome) -> list[Span]:
    """The codons that are translated as X by a /transl_except, from 5' to 3'."""
    said = (text for key, text in cds.qualifiers if key == "transl_except")
    found = (recoded_codon(text, cds, genome) for text in said if cds.runs)
    places = []
    for number in sorted(each.at for each in found if each and each.letter == "X"):
        run, offset = cds.run_at(cds.phase + 3 * number)
        for exon in run.exons[:: run.strand]:
            if 0 <= offset < len(exon):
                start = (
                    exon.start + offset if run.strand is Strand.FORWARD else exon.end - offset - 3
                )
                places.append(wrapped(Span(start, start + 3), genome))
            offset -= len(exon)
    return places


def _notes(text: str, own: Sequence[Span], wanted: set[Span]) -> list[Qualifier]:
    numbers = [str(number) for number, place in enumerate(own, 1) if place in wanted]
    if len(numbers) < len(own):
        text += f" (number {', '.join(numbers)})"
    return [("note", text)] if numbers else []


def _unmarked(qualifier: Qualifier) -> Qualifier | None:
    """NCBI joins a feature's notes into one, so the rest of a note is kept."""
    key, text = qualifier
    if key != "note" or not _NOTE.search(text or ""):
        return qualifier
    rest = (each.strip() for each in _NOTE.sub("", text or "").split(";"))
    return (key, joined) if (joined := "; ".join(filter(None, rest))) else None
