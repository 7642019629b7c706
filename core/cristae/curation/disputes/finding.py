"""From the curator's evidence to one dispute for each place, the strongest first."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, TypeVar

from cristae.curation.disputes.annotations import Compared
from cristae.curation.disputes.claims import Claim, claims_of, same_place, says_the_same
from cristae.curation.disputes.gene_map import GeneMap, whole_introns
from cristae.curation.disputes.opposition import Opposition, bins_of
from cristae.curation.disputes.read_support import read_support, wrong_bases
from cristae.curation.disputes.standing import StandingGenes
from cristae.curation.disputes.values import Dispute, Disputes, Tally, Testimony
from cristae.curation.document import Document
from cristae.curation.export import uncurated
from cristae.genome import Feature, Genome, Span
from cristae.hints import Hint, Label
from cristae.progress import Progress, portion, silent

if TYPE_CHECKING:
    from cristae.annotation.analysis import Analysis
    from cristae.annotation.predict import Prediction

_FLANK = 30
"""Exon bases up to this many, at the end of a spliced hint, only mark where its intron ends."""
_ITEMS_A_REPORT = 200
"""Progress is reported, and a cancel is noticed, every few milliseconds."""

_Item = TypeVar("_Item")


@dataclass
class _Version:
    """One source's claim at a place, with all its hints that say as much."""

    claim: Claim
    hints: list[Hint] = field(default_factory=list)
    worth: float = 0.0

    def rank(self, genome: Genome) -> tuple[float, ...]:
        """Of those that are worth the same, one that is exact and alters the gene least."""
        moved = len(self.claim.moved_edges(genome))
        return self.worth, bool(self.claim.outcome), -moved, len(self.hints)


def find_disputes(
    document: Document,
    prediction: Prediction,
    proposals: Sequence[Feature] = (),
    *,
    most_hints: int | None = None,
    progress: Progress = silent,
) -> Disputes:
    """Compare the document's hints, proteins and reads with its genes, and else the prediction's.

    `proposals` are what was not decoded. Hints that are switched off say nothing. Of a
    group's broken hints, only the `most_hints` heaviest are looked into.
    """
    genome, off = prediction.genome, prediction.decoding.bonuses.off
    standing = StandingGenes(document, prediction.genes, proposals, prediction.settled)
    libraries = {each.name: each for each in document.reads if each.name not in off}
    agreed: dict[str, set[object]] = {}
    claims: list[tuple[Claim, Hint]] = []
    cut_short = set()
    groups = _hints_by_group(document, prediction)
    opposition = Opposition(standing.main, groups, libraries)
    for number, (group, hints) in enumerate(groups.items()):
        share = portion(progress, number / len(groups) / 2, (number + 1) / len(groups) / 2)
        agreed[group], broken = _judged(hints, standing, group in libraries, share)
        if most_hints is not None and len(broken) > most_hints:
            cut_short.add(group)
        for hint, genes in _reporting(broken[:most_hints], portion(share, 1, 1)):
            for claim in claims_of(hint, genes):
                upheld = upholds(genes, claim, of_reads=group in libraries)
                if not (upheld or opposition.outweighs(claim, hint)):
                    claims.append((claim, hint))
                    agreed[group].difference_update(_contested(claim, genes))

    compared = [
        Compared(each, standing.kinds, genome, prediction.analysis.model.clade)
        for each in document.imported
        if not (genome.nuclear or off.intersection(each.groups))
    ]
    for each in compared:
        claims += _unhinted(each, claims, genome)
    predicted = GeneMap(genome, prediction.genes)

    def opponents(claim: Claim, but: Collection[str]) -> tuple[str, ...]:
        annotations = (e.source for e in compared if e.source not in but and e.upholds(claim))
        return tuple(dict.fromkeys((*opposition.sources(claim, but=but), *annotations)))

    def testimony(source: str, version: _Version, objectors: Collection[str]) -> Testimony:
        claim, reads = version.claim, libraries.get(source)
        return Testimony(
            source,
            claim,
            version.worth,
            gene=claim.named_gene,
            feature=standing.features.get(claim.target) if claim.target else None,
            hints=tuple(version.hints),
            reads=read_support(genome, reads, claim) if reads else None,
            predicted=claim.kind == "CDS" and upholds(predicted, claim, of_reads=reads is not None),
            opponents=opponents(claim, objectors),
        )

    def strongest(source: str, place: dict[str, list[_Version]]) -> Testimony:
        versions = place[source]
        # Unstranded reads say the same of both strands, and a gene lies on one.
        best = max(versions, key=lambda version: version.rank(genome))
        equals = (v for v in versions if v is not best and v.hints and v.worth == best.worth)
        own = testimony(source, best, place)
        rivals = tuple(testimony(source, each, place) for each in equals)
        return next((each for each in rivals if each.predicted), replace(own, rivals=rivals))

    places = [
        [strongest(source, place) for source in place]
        for place in _places(genome, claims, prediction, portion(progress, 0.5, 1))
    ]
    edits_rna = libraries and prediction.analysis.model.clade.edits_rna
    edited = uncurated(document, prediction.annotation) if edits_rna else ()
    places += wrong_bases(document, prediction.answers_for, standing, libraries.values(), edited)
    disputes = [Dispute(tuple(sorted(place, key=lambda each: -each.worth))) for place in places]
    disputes.sort(key=lambda each: (-each.worth, len(each.chief.opponents), each.chief.span))
    against = Counter(each.source for place in places for each in place)
    tallies = {
        source: Tally(len(agreed.get(source, ())), against[source], source in cut_short)
        for source in (*groups, *libraries, *(each.source for each in compared))
    }
    return Disputes(genome, tuple(disputes), tallies)


def _unhinted(
    annotation: Compared, claims: Sequence[tuple[Claim, Hint]], genome: Genome
) -> list[tuple[Claim, Hint]]:
    """Its differences at the places that its hints leave alone, each with a hint of no weight."""
    hinted = [claim for claim, hint in claims if hint.group == annotation.source]
    return [
        (claim, replace(claim.pattern, group=annotation.source, weight=0.0))
        for claim in annotation.claims()
        if not any(same_place(genome, claim, each) for each in hinted)
    ]


def upholds(genes: GeneMap, claim: Claim, *, of_reads: bool) -> bool:
    """Whether these genes are as the claim has them."""
    return not genes.breaks(claim.pattern) or (of_reads and genes.splices_alike(claim.pattern))


def _protein_hints(analysis: Analysis) -> list[Hint]:
    """For each of the user's proteins its best structure. The runners-up are no evidence."""
    from cristae.alignment.proteins.user_proteins import PROTEINS

    if not analysis.protein_alignments:
        return []
    best = {(each.best.gene.name, each.best.gene.span) for each in analysis.protein_alignments}
    own = (hint for hint in analysis.lattice.hints if hint.group == PROTEINS)
    lightest_first = sorted(own, key=lambda hint: hint.weight)
    return list({key: h for h in lightest_first if (key := (h.name, h.span)) in best}.values())


def _hints_by_group(document: Document, prediction: Prediction) -> dict[str, list[Hint]]:
    """Those that speak for something in the part that is predicted, the heaviest first."""
    bonuses, groups = prediction.decoding.bonuses, dict[str, list[Hint]]()

    def weight(hint: Hint) -> float:
        return bonuses.weights.get(hint, hint.weight) if bonuses.weights else hint.weight

    analysis = prediction.analysis
    for hint in (*document.hints, *_protein_hints(analysis), *analysis.accepted_hints):
        if hint.group not in bonuses.off:
            own, span = groups.setdefault(hint.group, []), hint.span
            if prediction.answers_for(span) and prediction.genome.holds(span) and weight(hint) > 0:
                own.append(hint)
    return {group: sorted(own, key=weight, reverse=True) for group, own in groups.items()}


def _judged(
    hints: list[Hint], standing: StandingGenes, of_reads: bool, progress: Progress
) -> tuple[set[object], list[tuple[Hint, GeneMap]]]:
    """The parts that a group confirms, and its broken hints, each with the genes that it means.

    Reads give a hint for each place that spells the same RNA, and it is enough that one holds.
    """
    genome, agreed, broken = standing.main.genome, set[object](), []
    spliced: list[Hint] = []
    for hint in _reporting(hints, progress):
        genes = standing.meant_by(hint)
        agreed.update(_confirmed(hint, genes))
        if genes.breaks(hint) and not (of_reads and genes.splices_alike(hint)):
            broken.append((hint, genes))
        elif of_reads and whole_introns(hint):
            spliced.append(hint)

    def outdone(hint: Hint) -> bool:
        return bool(spliced and whole_introns(hint)) and any(
            each.weight >= hint.weight
            and 2 * genome.overlap(each.span, hint.span) > max(len(each.span), len(hint.span))
            and _spliced_out(each) == _spliced_out(hint)
            for each in spliced
        )

    return agreed, [(hint, genes) for hint, genes in broken if not outdone(hint)]


def _spliced_out(hint: Hint) -> int:
    return sum(map(len, whole_introns(hint)))


def _confirmed(hint: Hint, genes: GeneMap) -> Iterator[object]:
    """The exons, introns and spacers that a hint speaks of, and agrees with."""
    parts = hint.intervals
    flanks = [p for p in (parts[0], parts[-1]) if len(parts) > 1 and len(p.span) <= _FLANK]
    for each in genes.meetings(hint):
        part = each.interval
        if each.agrees and part.label is each.segment.label and part not in flanks:
            yield each.segment.part


def _contested(claim: Claim, genes: GeneMap) -> Iterator[object]:
    """The parts that it breaks, and the intron of which it has only some."""
    for each in genes.meetings(claim.pattern):
        if not each.agrees or each.segment.label is Label.INTRON:
            yield each.segment.part


def _reporting(items: Sequence[_Item], progress: Progress) -> Iterator[_Item]:
    for number, item in enumerate(items):
        if not number % _ITEMS_A_REPORT:
            progress("Comparing the evidence with the genes", number / len(items))
        yield item


def _places(
    genome: Genome, claims: list[tuple[Claim, Hint]], prediction: Prediction, progress: Progress
) -> list[dict[str, list[_Version]]]:
    """A place is founded by its widest exact claim, and grows no further, so none runs on."""
    places: list[tuple[Claim, dict[str, list[_Version]]]] = []
    bins: defaultdict[int, list[int]] = defaultdict(list)
    claims = sorted(claims, key=lambda each: (each[0].outcome is None, -each[0].size))
    for claim, hint in _reporting(claims, progress):
        edges = (Span(edge, edge + 1) for edge in claim.moved_edges(genome))
        own = bins_of(genome, [claim.pattern.span, *edges])
        near = sorted({index for each in own for index in bins[each]})
        at = next((index for index in near if same_place(genome, places[index][0], claim)), None)
        if at is None:
            at = len(places)
            places.append((claim, {}))
            for each in own:
                bins[each].append(at)
        versions = places[at][1].setdefault(hint.group, [])
        alike = [each for each in versions if says_the_same(genome, each.claim, claim)]
        if not alike:
            versions += (alike := [_Version(claim)])
        for version in alike if hint.weight else ():
            version.hints.append(hint)
            version.worth += prediction.decoding.bonuses.of(hint)
    return [sources for _, sources in places]
