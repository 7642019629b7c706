"""The genomes of a report, each under an ID that any program takes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from cristae.annotation.result import SURE, Annotation
from cristae.curation.genome_set.assemblies import assemblies_of
from cristae.curation.genome_set.members import GeneKind, Member, StandingGene
from cristae.curation.genome_set.titles import organism_of
from cristae.curation.samples import sample_of
from cristae.errors import InputError
from cristae.formats.names import distinct_names, is_legal, unique_titles
from cristae.genome import Feature, Status
from cristae.genome.feature_genes import as_trans_spliced
from cristae.genome.feature_location import LONGEST_CIS

Cell = str | int | float | None
"""None is a number that cannot be worked out."""

_SPECIES = re.compile(r"\[?[A-Z][a-z]+\]?(?: (?!(?:sp|cf|aff|nr)\b)[a-z][a-z-]+\b(?![.=:]))?")


class Contig(NamedTuple):
    """`name` is the sequence's own, unless another has it too. `id` is fit for a file or a tree."""

    name: str
    id: str
    member: Member


class Caption(NamedTuple):
    """`italic` counts the letters of the genus and the species."""

    text: str
    italic: int = 0


@dataclass(frozen=True, eq=False)
class Specimen:
    """One genome. It goes by the name and the ID of its first contig."""

    contigs: tuple[Contig, ...]

    @property
    def name(self) -> str:
        return self.contigs[0].name

    @property
    def id(self) -> str:
        return self.contigs[0].id

    @property
    def code(self) -> int:
        first = self.contigs[0].member
        return first.genome.code or first.clade.usual_code

    @property
    def caption(self) -> Caption:
        organism = organism_caption(self.contigs[0].member)
        told = "_" in self.name and organism.text.startswith(
            self.name.replace("_", " ")
        )  # As a file's name may.
        return (
            organism if told else Caption(f"{organism.text} {self.name}".strip(), organism.italic)
        )

    def proteins(self) -> Iterator[tuple[Member, StandingGene]]:
        """Each copy of a named protein gene, but for pseudogenes."""
        for member in (each.member for each in self.contigs):
            for gene in member.genes:
                if gene.kind is GeneKind.PROTEIN and gene.feature.codes:
                    yield member, gene


def specimens_of(members: Sequence[Member]) -> list[Specimen]:
    if nuclear := [each.genome.name for each in members if each.genome.nuclear]:
        raise InputError(f"{nuclear[0]} is nuclear, and a report is on mitochondrial genomes")
    titles = unique_titles([(each.genome.name, each.document.file_name) for each in members])
    ids = distinct_names(titles, kept=list(map(is_legal, titles)))
    names = [
        id if titles.count(title) > 1 else title for title, id in zip(titles, ids, strict=True)
    ]
    contigs = list(map(Contig, names, ids, map(with_trans_splices, members)))
    return [Specimen(tuple(contigs[at] for at in own)) for own in assemblies_of(members)]


def only_curated(member: Member) -> Member:
    """Its annotation then tells only of the model and the code."""
    if not (found := member.annotation):
        return member
    record = replace(found.record, features=())
    return Member(member.document, Annotation(record, (), (), (), found.clade))


def with_trans_splices(member: Member) -> Member:
    """A record may leave /trans_splicing out, and half of its circle would then be an intron."""

    def read(feature: Feature) -> Feature:
        long = any(len(span) > LONGEST_CIS for run in feature.runs for span in run.introns)
        known = feature.codes and member.clade.traits(feature.name).trans_spliced
        return as_trans_spliced(feature, member.genome) if long and known else feature

    document = member.document
    features = tuple(read(each) if each.parts[1:] else each for each in document.features)
    if features == document.features:
        return member
    return Member(replace(document, features=features), member.annotation)


def organism_caption(member: Member) -> Caption:
    """With its strain or isolate. It is empty if no organism is known."""
    sample, text = sample_of(member.document), organism_of(member.document)
    own = sample.get("strain") or sample.get("isolate", "")
    species = _SPECIES.match(text)
    return Caption(
        text if own in text else f"{text} {own}".strip(), species.end() if species else 0
    )


def is_unsure(gene: StandingGene) -> bool:
    """Marked doubtful, or else a prediction that is weak or less than sure."""
    if gene.status is not Status.PREDICTED:
        return gene.status is Status.DOUBTFUL
    if gene.confidence is None:
        return gene.weak or gene.kind is GeneKind.PROTEIN
    return gene.weak or gene.confidence < SURE
