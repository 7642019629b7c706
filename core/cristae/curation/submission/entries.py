"""A set of genomes as the records of one submission."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count

from Bio.SeqUtils import seq3

from cristae.annotation.warnings import gaps
from cristae.curation.export import plain_record
from cristae.curation.genome_set.assemblies import assemblies_of
from cristae.curation.genome_set.members import Member
from cristae.curation.samples import sample_of, with_details
from cristae.curation.transfer import amino_acid
from cristae.errors import InputError
from cristae.formats.insdc.conventions import acceptable, polished
from cristae.formats.insdc.databases import Database
from cristae.formats.insdc.gene_names import with_distinct_genes
from cristae.formats.insdc.sample_fields import LONGEST_ID
from cristae.formats.insdc.source import Sample, definition
from cristae.formats.insdc.submitter import Submitter
from cristae.formats.names import submitted_names, unique_titles
from cristae.genome import Feature, Header, Record


@dataclass(frozen=True, eq=False)
class Entry:
    """`record` is the member as it is submitted, under its legal name."""

    member: Member
    sample: Sample
    record: Record

    @property
    def name(self) -> str:
        return self.record.genome.name


@dataclass(frozen=True, eq=False)
class Submission:
    """`entries` are in the order of the members, and `genomes` has the indices of each one's.

    If it is `predicted`, it has the predicted features that have no verdict.
    """

    database: Database
    entries: Sequence[Entry]
    genomes: Sequence[Sequence[int]]
    submitter: Submitter
    predicted: bool

    @classmethod
    def of(
        cls,
        members: Sequence[Member],
        database: Database,
        submitter: Submitter,
        *,
        predicted: bool = True,
    ) -> "Submission":
        if nuclear := [each.genome.name for each in members if each.genome.nuclear]:
            raise InputError(
                f"{nuclear[0]} is nuclear, and only mitochondrial genomes are submitted"
            )
        samples = [sample_of(each.document) for each in members]
        own = unique_titles([(each.genome.name, each.document.file_name) for each in members])
        wanted = [
            sample.get("sequence_id", name) for sample, name in zip(samples, own, strict=True)
        ]
        names = submitted_names(wanted, LONGEST_ID)
        genomes = assemblies_of(members)
        alone = {indices[0] for indices in genomes if not indices[1:]}
        prefixes = {sample.get("locus_tag_prefix", "") for sample in samples} - {""}
        tags = {prefix: _tags(prefix) for prefix in prefixes}
        entries = []
        for at, (member, sample) in enumerate(zip(members, samples, strict=True)):
            record = _fitted(member, submitter, predicted=predicted)
            record = with_distinct_genes(record, tags.get(sample.get("locus_tag_prefix", "")))
            title = definition(record.genome, sample, alone=at in alone)
            genome = replace(record.genome, name=names[at], description=title)
            entries.append(Entry(member, sample, replace(record, genome=genome)))
        return cls(database, entries, genomes, submitter, predicted)

    @property
    def records(self) -> list[Record]:
        return [each.record for each in self.entries]

    @property
    def renamings(self) -> list[str]:
        """In words."""
        names = ((each.member.genome.name, each.name) for each in self.entries)
        return [f"{own} is submitted as {new}" for own, new in names if new != own]


def _tags(prefix: str) -> Iterator[str]:
    """Sequences that share a prefix go on counting. The steps leave room for a later gene."""
    return (f"{prefix}_mt{number:04}" for number in count(10, 10))


def _with_product(feature: Feature) -> Feature:
    """The databases know an RNA only by a product, such as tRNA-Ser."""
    if feature.kind == "rRNA" and not feature.get("product") and "RNA" in feature.get("gene"):
        return feature.with_qualifier("product", feature.get("gene"))
    if feature.kind != "tRNA" or feature.get("product").startswith("tRNA-"):
        return feature
    letter = amino_acid(feature)
    return feature.with_qualifier("product", f"tRNA-{seq3(letter)}") if letter else feature


def _fitted(member: Member, submitter: Submitter, *, predicted: bool) -> Record:
    """Of an earlier record's header, only the lineage and the sample stay."""
    record = plain_record(member.document, member.annotation, predicted=predicted)
    lineage = tuple(each for each in record.header.fields if each[0] == "ORGANISM")
    header = Header(lineage, division=record.header.division)
    stated = [each.span for each in record.features if each.kind in ("gap", "assembly_gap")]
    unstated = (
        gap
        for gap in gaps(record.genome)
        if not any(record.genome.overlap(gap.span, span) for span in stated)
    )
    record = replace(
        record, header=header, features=(*map(_with_product, record.features), *unstated)
    )
    record = with_details(record, member.document, submitter)
    return acceptable(polished(record))
