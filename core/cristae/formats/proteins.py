"""The proteins of a record, those of trans-spliced genes included."""

from collections.abc import Iterator
from dataclasses import replace

from cristae.formats.dna import parse_code
from cristae.genome import Feature, Genome, Record, cds_of
from cristae.genome.feature_genes import with_translation
from cristae.genome.soundness import STANDARD_CODE


def proteins_of(record: Record) -> Iterator[tuple[str, Feature]]:
    """A name and a CDS for each, with a /translation unless the genetic code is unknown."""
    coding = [each for each in record.features if each.codes and each.local_parts]
    for cds in sorted(coding, key=lambda each: not each.gene):
        own = under_own_code(cds, record.genome)
        if not cds.gene:
            yield cds.name, _translated(cds, own)
        elif own.code is None:
            yield cds.gene.name, cds  # Plant records state no code, and only their own protein.
        else:
            yield cds.gene.name, cds_of(cds.gene, own, cds.qualifiers)


def with_code(record: Record, code: int) -> Record:
    """A record that states no genetic code, with this one, and with the translations it lacked."""
    if record.genome.code is not None:
        return record
    genome = replace(record.genome, code=code)

    def coded(cds: Feature) -> Feature:
        cds = cds.with_qualifier("transl_table", str(code))
        return cds if cds.pseudo else _translated(cds, genome)

    features = (coded(each) if each.kind == "CDS" else each for each in record.features)
    return replace(record, genome=genome, features=tuple(features))


def code_of(record: Record) -> int | None:
    """Its genome's. A database record that translates its genes and names none has the standard."""
    translated = any(each.has("translation") for each in record.features)
    return record.genome.code or (STANDARD_CODE if translated and record.header.fields else None)


def under_own_code(cds: Feature, genome: Genome) -> Genome:
    """The genome with the genetic code of this CDS, where it states another."""
    stated = cds.get("transl_table")
    if stated in ("", str(genome.code)):
        return genome
    return replace(genome, code=parse_code(stated))


def _translated(cds: Feature, genome: Genome) -> Feature:
    return cds if cds.get("translation") else with_translation(cds, genome)
