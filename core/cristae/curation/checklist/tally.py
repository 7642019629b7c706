"""The genes that are expected in a clade, held against a genome's features."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from Bio.SeqUtils import seq3

from cristae.annotation.kinds import FeatureKind
from cristae.annotation.result import Annotation
from cristae.curation.checklist.presence import family_named, stand_ins, subunits
from cristae.curation.document import Document
from cristae.curation.export import uncurated
from cristae.curation.transfer import amino_acid
from cristae.genome import Clade, Feature
from cristae.genome.clade import Family
from cristae.genome.codes import AMINO_ACIDS
from cristae.genome.soundness import SHORTEST_SHARE

NEARLY_ALWAYS, OFTEN = 0.8, 0.3
"""Shares of the training genomes. They are low, for records leave out genes that are there."""
SHORTEST_ALONE = 0.5
"""Of the family's length. A lone gene with both ends is whole from here on, as many atp8 are."""


class Expected(StrEnum):
    """How often the genomes of a clade have a gene."""

    NEARLY_ALWAYS = "nearly always"
    OFTEN = "often"
    SELDOM = "seldom"


class State(StrEnum):
    """In the order in which they need a curator's eye."""

    MISSING = "missing"
    FRAGMENTS = "fragments only"
    PSEUDOGENE = "pseudogene"
    SPLIT = "split"
    PARTIAL = "partial"
    SHORT = "short"
    DOUBLED = "doubled"
    FOUND = "found"


@dataclass(frozen=True)
class Item:
    """One gene of the checklist. A tRNA's is named by its amino acid, as `tRNA-Leu`.

    `kind` is CDS, rRNA or tRNA. `features` are those that bear on it, the whole ones first.
    """

    name: str
    kind: str
    expected: Expected
    state: State
    features: tuple[Feature, ...] = ()
    remark: str = ""

    @property
    def amiss(self) -> bool:
        """Whether it is anything but found once."""
        return self.state is not State.FOUND

    @property
    def usual(self) -> bool:
        """Whether the clade's genomes have it often enough for its absence to be told."""
        return self.expected is not Expected.SELDOM

    @property
    def lacking(self) -> bool:
        """Whether it is a protein gene that has no whole copy, and so is worth a search."""
        return self.kind == "CDS" and self.state not in (State.FOUND, State.DOUBLED)


def checklist_of(document: Document, annotation: Annotation | None) -> tuple[Item, ...]:
    """Of the curated features, and of the predicted ones where nothing is curated."""
    if document.genome.nuclear:
        return ()
    features = (*document.features, *uncurated(document, annotation))
    return checklist(features, annotation.clade if annotation else document.clade, document.sought)


def checklist(
    features: Sequence[Feature], clade: Clade, sought: Collection[str]
) -> tuple[Item, ...]:
    """Proteins, rRNAs and tRNAs: each that is expected or is there.

    An RNA of a kind that was not `sought` is never missing.
    """
    items = list(_proteins(features, clade))
    for name, own in subunits(features).items():
        if own or FeatureKind.RRNAS in sought:
            items.append(_item(name, "rRNA", Expected.NEARLY_ALWAYS, own))
    trnas = defaultdict(list)
    for each in features:
        if each.kind == "tRNA" and not each.pseudo:
            trnas[amino_acid(each)].append(each)
    for letter in sorted(AMINO_ACIDS, key=seq3):
        if (own := trnas[letter]) or FeatureKind.TRNAS in sought:
            # Several tRNAs for one amino acid are the rule, and many mitochondria import some.
            state = State.FOUND if own else State.MISSING
            remark = ", ".join(each.name for each in own) if own[1:] else ""
            name = f"tRNA-{seq3(letter)}"
            items.append(Item(name, "tRNA", Expected.OFTEN, state, tuple(own), remark))
    return tuple(items)


def beside_others(items: Sequence[Item], others: Mapping[str, Sequence[Item]]) -> tuple[Item, ...]:
    """Each missing gene with the first of its file's other records, by name, that has it."""
    homes: dict[str, str] = {}
    for record, theirs in others.items():
        for each in theirs:
            if each.features:
                homes.setdefault(each.name, record)
    return tuple(
        replace(each, remark=f"the record {homes[each.name]} has it")
        if each.state is State.MISSING and each.name in homes
        else each
        for each in items
    )


def _proteins(features: Sequence[Feature], clade: Clade) -> Iterator[Item]:
    members = defaultdict(list)
    for each in features:
        if name := family_named(each, clade):
            members[name].append(each)
    present = {name for name, own in members.items() if any(each.codes for each in own)}
    for family in clade.families:
        name, expected = family.name, _expected(family)
        if name not in present and (others := stand_ins(name, present)):
            if expected is not Expected.SELDOM:
                theirs = tuple(each for other in others for each in members[other])
                yield Item(name, "CDS", expected, State.FOUND, theirs, f"as {' and '.join(others)}")
        elif members[name] or expected is not Expected.SELDOM:
            usual = 0 if family.length_varies else family.length
            item = _item(name, "CDS", expected, members[name], usual)
            if not (family.presence or family.universal):
                item = replace(item, remark="; ".join(filter(None, (item.remark, "not expected"))))
            yield item


def _expected(family: Family) -> Expected:
    if family.foreign:
        return Expected.SELDOM
    if family.universal or family.presence >= NEARLY_ALWAYS:
        return Expected.NEARLY_ALWAYS
    return Expected.OFTEN if family.presence >= OFTEN else Expected.SELDOM


def _item(name: str, kind: str, expected: Expected, own: Sequence[Feature], usual: int = 0) -> Item:
    """`usual` is a whole protein's number of residues, or 0 if that tells nothing."""
    working = [each for each in own if each.kind == kind and not each.pseudo]
    least = usual * (SHORTEST_SHARE if working[1:] else SHORTEST_ALONE)
    if kind == "CDS":
        whole = [each for each in working if _residues(each) >= least and not _open_ends(each)]
    else:
        # An rRNA's ends are often open only because nobody knows them. Copies are alike in length.
        sizes = [_residues(each) for each in working]
        whole = working if sizes and min(sizes) >= SHORTEST_SHARE * max(sizes) else []
    rest = [each for each in (*working, *(e for e in own if e not in working)) if each not in whole]
    remarks = []
    if whole:
        state = State.DOUBLED if whole[1:] else State.FOUND
        remarks += [f"{len(whole)} copies"] if whole[1:] else []
        remarks += ["trans-spliced"] if whole[0].has("trans_splicing") else []
        remarks += [f"also {len(rest)} incomplete"] if rest else []
    elif working and rest[1:]:
        state, remarks = State.SPLIT, [f"{len(rest)} pieces"]
    elif working:
        ends = _open_ends(working[0])
        state = State.PARTIAL if ends else State.SHORT
        remarks += [f"no {' or '.join(ends)}"] if ends else []
        remarks += [f"{_residues(working[0]):,} of about {usual:,} residues"] if usual else []
    elif rest:
        state = State.PSEUDOGENE if any(each.pseudo for each in rest) else State.FRAGMENTS
    else:
        state = State.MISSING
    return Item(name, kind, expected, state, (*whole, *rest), "; ".join(remarks))


def _residues(feature: Feature) -> int:
    return feature.spliced_length // 3 - (not feature.partial_stop)


def _open_ends(feature: Feature) -> list[str]:
    ends = {"start": feature.partial_start, "stop": feature.partial_stop}
    return [name for name, lacks in ends.items() if lacks]
