"""Whole annotations as evidence: masterfiles, feature tables, GenBank and EMBL."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from cristae.formats.coding import with_named_genes
from cristae.formats.evidence.match import INTRON, Basis, EvidenceMatch, Ledger, spliced
from cristae.formats.insdc.table_reading import sequence_meant, split_features
from cristae.formats.masterfile import CORE_NOTE
from cristae.formats.mending import mended
from cristae.formats.records import parse_records, require_same_sequence
from cristae.genome import Feature, Genome, Record

_FRAMING = ("source", "gene", "mRNA", "exon", "intron")
"""Features that add nothing to a CDS, and are neither shown nor counted."""


def read_annotation(text: str, ledger: Ledger) -> Iterator[EvidenceMatch]:
    """A record is for the genome of its name, or else for one with the same sequence."""
    for record in mended(parse_records(text, "sequence")):
        own = record.genome
        same = (genome for genome in ledger.genomes.values() if genome.sequence == own.sequence)
        genome = ledger.find(own.name) or next(same, None)
        if genome is not None:
            require_same_sequence(own, genome)
        elif not record.genes:
            ledger.claim(own.name, None)
        yield from _matches((genome or own).name, record.features, genome or own, ledger)


def read_feature_table(text: str, ledger: Ledger) -> Iterator[EvidenceMatch]:
    for title, entries in split_features(text).items():
        if name := sequence_meant(title, list(ledger.genomes)):
            genome = ledger.genomes[name]
            yield from _matches(name, [entry.on(genome) for entry in entries], genome, ledger)
        else:
            for entry in entries:
                ledger.claim(title, entry.line)


def _matches(
    name: str, features: Sequence[Feature], genome: Genome, ledger: Ledger
) -> Iterator[EvidenceMatch]:
    record = with_named_genes(Record(genome, features=features))
    clade = record.clade
    introns = [intron for gene in record.genes if gene.name in clade for intron in gene.introns]
    names = {each.span: each.get("gene") for each in record.features if each.kind == "gene"}
    for feature in record.features:
        # A feature table names only the gene that lies around a CDS or an RNA.
        if not feature.get("gene") and (own := names.get(feature.span)):
            feature = replace(feature, qualifiers=(("gene", own), *feature.qualifiers))
        gene = feature.gene
        # An ORF in an intron would contradict its host.
        nested = (
            gene and gene.name not in clade and any(genome.overlap(gene.span, i) for i in introns)
        )
        if gene and not genome.holds(gene.span):
            ledger.drop("over the origin of a linear genome")
        elif gene and not nested:
            ledger.show(name, feature, hinted=True)
            pieces = spliced([(e.start, e.end) for e in gene.exons], gene.strand, gene.phase)
            yield EvidenceMatch(
                name,
                None,
                pieces,
                gene.strand,
                gene.name,
                from_start=not gene.partial_start,
                basis=Basis.GENE,
            )
        elif feature.get("note") == CORE_NOTE:
            ledger.show(name, feature, hinted=True)
            core = ((feature.span.start, feature.span.end, INTRON, None),)
            yield EvidenceMatch(name, None, core, source="cores")
        elif feature.pseudo or feature.kind not in _FRAMING:
            ledger.show(name, feature)
