"""From matches to hints: filtered, slid to the splicing rules, given ends, and merged."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from cristae.errors import InputError
from cristae.formats.evidence.loosening import Loosened
from cristae.formats.evidence.match import (
    CODON,
    EXON,
    INTERGENIC,
    INTRON,
    UNKNOWN,
    Basis,
    EvidenceMatch,
    Ledger,
    Piece,
    spliced,
)
from cristae.formats.evidence.report import Filters
from cristae.formats.evidence.rivalry import nested, shares
from cristae.formats.evidence.transcripts import TILE_WEIGHT, Cover, damped, intron_chains
from cristae.genome import Genome, Span, Strand, genetic_code
from cristae.genome.bases import reverse_complement
from cristae.genome.clade import general_clade
from cristae.genome.soundness import STANDARD_CODE
from cristae.genome.spellings import family_meant
from cristae.genome.splicing import SplicePair, rule_of_ends
from cristae.hints import Hint, Interval, Label
from cristae.hints.bonuses import LARGEST_BONUS

_DONOR_BASES = 6
_USUAL_STARTS, _USUAL_STOPS = ("ATG", "GTG"), ("TAA", "TAG")
"""For a genome whose code is not yet known: what the mitochondrial codes have in common."""
_FARTHEST_SLIDE = 12
"""A longer repeat at both ends of an intron is rare, and in runs of AT fits a rule by chance."""

_TOO_SHORT = "too short"
_SPLICE_PAIRS = {pair.value for pair in SplicePair}

_Pattern = tuple[tuple[Piece, ...], Strand | None, tuple[bool, bool], str, str]


class Sieve:
    """Gathers matches. `kept` counts them, and `unruly` those with an intron that fits no rule.

    `loosened` has the basis of each such source.
    """

    def __init__(self, ledger: Ledger, filters: Filters) -> None:
        self._ledger, self._filters = ledger, filters
        self._weights: dict[str, dict[_Pattern, float]] = {name: {} for name in ledger.genomes}
        self._spliced: dict[str, dict[_Pattern, float]] = {name: {} for name in ledger.genomes}
        self._covers: defaultdict[str, defaultdict[str, Cover]]
        self._covers = defaultdict(lambda: defaultdict(Cover))
        self._slides: dict[tuple[str, int, int, Strand | None], int | None] = {}
        self.sources: dict[str, None] = {}
        self.loosened: dict[str, Basis] = {}
        self.kept = self.unruly = 0

    def take(self, matches: Iterable[EvidenceMatch]) -> None:
        coding: dict[tuple[str, str], list[EvidenceMatch]] = defaultdict(list)
        for match in matches:
            genome = self._ledger.claim(match.sequence, match.line)
            if genome is None:
                continue
            if cause := self._fault(match, genome):
                self._ledger.drop(cause)
            elif match.basis and match.strand and not self._filters.exact:
                coding[genome.name, match.source].append(_framed(match, genome))
            else:
                self._add(match, genome)
        for (name, _), own in coding.items():
            self._add_loosened(own, self._ledger.genomes[name])

    def hints(self, groups: Mapping[str, str]) -> dict[str, tuple[Hint, ...]]:
        """By genome. `groups` names the group of each source."""
        return {name: tuple(self._hints(name, groups)) for name in self._weights}

    def _hints(self, name: str, groups: Mapping[str, str]) -> Iterator[Hint]:
        for number, (pattern, weight) in enumerate(self._patterns(name), 1):
            pieces, strand, ends, gene, source = pattern
            intervals = tuple(
                Interval(
                    Span(start, end),
                    label,
                    None if label in (INTERGENIC, UNKNOWN) else strand,
                    phase,
                )
                for start, end, label, phase in pieces
            )
            yield Hint(
                intervals, groups[source], min(round(weight, 3), LARGEST_BONUS), *ends, gene, number
            )

    def _patterns(self, name: str) -> Iterator[tuple[_Pattern, float]]:
        yield from self._weights[name].items()
        yield from ((each, round(damped(n), 3)) for each, n in self._spliced[name].items())
        for source, cover in self._covers[name].items():
            for tile, depth in cover.tiles():
                pattern = (tile,), None, (False, False), "", source
                yield pattern, round(TILE_WEIGHT * damped(depth), 3)

    def _fault(self, match: EvidenceMatch, genome: Genome) -> str | None:
        """The cause, if the filters leave the match out."""
        filters, pieces, size = self._filters, match.pieces, len(genome)
        start, end = pieces[0][0], pieces[-1][1]
        if not 0 <= start < size or end > (start + size if genome.circular else size):
            raise InputError(
                f"{start + 1}..{end} is past the end of {genome.name}, which has {size} bases",
                line=match.line,
            )
        if match.identity < filters.identity:
            return f"identity under {filters.identity:.0%}"
        if match.gaps > filters.gaps:
            return f"gaps over {filters.gaps:.0%}"
        if match.slack and end - start <= 2 * match.slack:
            return _TOO_SHORT
        return None

    def _add(self, match: EvidenceMatch, genome: Genome) -> None:
        pieces, fences = match.pieces, match.fences
        if match.from_start and (gene := whole_gene(pieces, match.strand, genome)):
            pieces, fences = gene, (INTERGENIC, INTERGENIC)
        pieces, ruly = _fenced(pieces, fences, genome), True
        if match.slack:
            pieces = _resized(pieces, -match.slack, -match.slack)
        if len(pieces) > 2 and (match.aligned or self._filters.splice_signals):
            pieces, ruly = self._slid(pieces, match, genome)
        if not self._counted(match, genome, ruly=ruly):
            return
        own, chains = self._weights[genome.name], [_on(genome, pieces)]
        if genome.nuclear and match.transcript:
            self._covers[genome.name][match.source].add(pieces, match.weight)
            own, chains = self._spliced[genome.name], list(intron_chains(pieces))
        for chain in chains:
            pattern = chain, match.strand, match.ends, _family(match), match.source
            own[pattern] = own.get(pattern, 0.0) + match.weight

    def _add_loosened(self, matches: list[EvidenceMatch], genome: Genome) -> None:
        """The alignments or genes of one source."""
        free = []
        for match, inside in zip(matches, nested(matches, genome), strict=True):
            if inside and match.basis is Basis.GENE and not _family(match):
                self._ledger.shown += 1  # An ORF in an intron would contradict its host.
            else:
                free.append(match)
        own = self._weights[genome.name]
        for match, share in zip(free, shares(free), strict=True):
            loose = Loosened(match, genome, known=bool(_family(match)))
            if not loose.claims:
                self._ledger.drop(_TOO_SHORT)
            elif self._counted(match, genome, ruly=loose.ruly):
                self.loosened[match.source] = loose.basis
                for pieces, weight, ends, named in loose.claims:
                    if pieces[-1][1] - pieces[0][0] > len(genome):
                        continue  # Its stop codon would be its first bases again.
                    name = _family(match) if named else ""
                    pattern = _on(genome, pieces), match.strand, ends, name, match.source
                    own[pattern] = own.get(pattern, 0.0) + share * weight

    def _counted(self, match: EvidenceMatch, genome: Genome, *, ruly: bool) -> bool:
        """Whether it is kept."""
        if self._filters.splice_signals and not ruly:
            self._ledger.drop(
                "an intron is neither GT-AG nor GC-AG"
                if genome.nuclear
                else "an intron has the splice signals of neither group I nor II"
            )
            return False
        self.sources.setdefault(match.source)
        self.unruly += not ruly
        self.kept += 1
        return True

    def _slid(
        self, pieces: tuple[Piece, ...], match: EvidenceMatch, genome: Genome
    ) -> tuple[tuple[Piece, ...], bool]:
        """The same transcript with each intron where it fits a rule, and whether all do."""
        moved, ruly = list(pieces), True
        for index in range(1, len(pieces) - 1):
            left, (start, end, label, _), right = moved[index - 1 : index + 2]
            if label is not INTRON:
                continue
            key = genome.name, start, end, match.strand
            if key not in self._slides:
                self._slides[key] = _slide_to_rule(genome, Span(start, end), match.strand)
            by = self._slides[key]
            ruly = ruly and by is not None
            if by and match.aligned and left[0] < start + by and end + by < right[1]:
                (moved[index - 1],) = _resized((left,), 0, by, match.strand)
                moved[index] = start + by, end + by, INTRON, None
                (moved[index + 1],) = _resized((right,), -by, 0, match.strand)
        return tuple(moved), ruly


def _family(match: EvidenceMatch) -> str:
    return match.name and (family_meant(general_clade(), match.name) or "")


def _on(genome: Genome, pieces: tuple[Piece, ...]) -> tuple[Piece, ...]:
    """Beginning within the genome's first turn."""
    turn = genome.wrap(pieces[0][0]) - pieces[0][0]
    if not turn:
        return pieces
    return tuple((a + turn, b + turn, label, phase) for a, b, label, phase in pieces)


def _slide_to_rule(genome: Genome, intron: Span, strand: Strand | None) -> int | None:
    """The shortest silent move after which an intron fits a rule, on either strand if unknown."""
    reach = _FARTHEST_SLIDE + _DONOR_BASES
    first = genome.fetch(Span(intron.start - reach, intron.start + reach))
    last = genome.fetch(Span(intron.end - reach, intron.end + reach))
    moves = [0]
    for step, look in ((1, reach), (-1, reach - 1)):
        for done in range(_FARTHEST_SLIDE):
            if first[look + step * done] != last[look + step * done]:
                break
            moves.append(step * (done + 1))
    readings = [] if strand is Strand.REVERSE else [(1, first, last)]
    if strand is not Strand.FORWARD:
        readings.append((-1, reverse_complement(last), reverse_complement(first)))
    for by in sorted(moves, key=abs):
        for way, donor, acceptor in readings:
            at = reach + way * by - 1
            if genome.nuclear:
                if f"{donor[at + 1 : at + 3]}-{acceptor[at - 1 : at + 1]}" in _SPLICE_PAIRS:
                    return by
            elif rule_of_ends(donor[at:], acceptor[at]):
                return by
    return None


def _fenced(
    pieces: tuple[Piece, ...], fences: tuple[Label | None, Label | None], genome: Genome
) -> tuple[Piece, ...]:
    """With a labelled base on each side, where the genome has one."""
    start, end, size = pieces[0][0], pieces[-1][1], len(genome)
    roomy = genome.circular and end - start + 2 <= size
    if fences[0] and (roomy or (start > 0 and not genome.circular)):
        pieces = ((start - 1, start, fences[0], None), *pieces)
    if fences[1] and (roomy or (end < size and not genome.circular)):
        pieces = (*pieces, (end, end + 1, fences[1], None))
    return pieces


def _framed(match: EvidenceMatch, genome: Genome) -> EvidenceMatch:
    """A whole gene has a frame, though its format states none."""
    pieces = match.pieces
    if pieces[0][3] is None and match.from_start and whole_gene(pieces, match.strand, genome):
        exons = (piece[:2] for piece in pieces if piece[2] is EXON)
        return match._replace(pieces=spliced(exons, match.strand, 0))
    return match


def _resized(
    pieces: tuple[Piece, ...], left: int, right: int, strand: Strand | None = None
) -> tuple[Piece, ...]:
    """Longer by so many bases on each side. Whole codons keep the phase, and need no strand."""
    changed = list(pieces)
    for index, before, after in ((0, left, 0), (-1, 0, right)):
        start, end, label, phase = changed[index]
        if phase is not None:
            phase = (phase + (after if strand is Strand.REVERSE else before)) % CODON
        changed[index] = start - before, end + after, label, phase
    return tuple(changed)


def whole_gene(
    pieces: tuple[Piece, ...], strand: Strand | None, genome: Genome
) -> tuple[Piece, ...] | None:
    """With its stop codon, if it runs from a start codon to a stop or to just before one."""
    if strand is None or pieces[::strand][0][3]:
        return None
    exons = [Span(start, end) for start, end, label, _ in pieces[::strand] if label is EXON]
    coding = "".join(genome.fetch(exon, strand) for exon in exons)
    number = genome.code or (STANDARD_CODE if genome.nuclear else None)
    code = genetic_code(number) if number else None
    starts, stops = (code.starts, code.stops) if code else (_USUAL_STARTS, _USUAL_STOPS)
    if len(coding) % CODON or coding[:CODON] not in starts:
        return None
    if coding[-CODON:] in stops:
        return pieces
    left, right = (0, CODON)[::strand]
    longer = Span(pieces[0][0] - left, pieces[-1][1] + right)
    last = Span(exons[-1].start - left, exons[-1].end + right)
    stopped = genome.fetch(last, strand)[-CODON:] in stops and len(longer) <= len(genome)
    return _resized(pieces, left, right) if stopped else None
