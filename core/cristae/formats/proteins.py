"""The proteins of a record, those of CDS that no gene can hold included."""

from collections.abc import Iterator
from dataclasses import replace

from cristae.formats.coding import coding_of, is_pseudo
from cristae.formats.dna import parse_code
from cristae.genome import Gene, Genome, GenomeFeature, Record, Span, Strand, cds_of, genetic_code


def proteins_of(record: Record) -> Iterator[tuple[str, GenomeFeature]]:
    """A name and a CDS for each, with a /translation unless the genetic code is unknown."""
    genome = record.genome
    described, irregular = {}, []
    for feature in record.features:
        if coding := coding_of(feature, genome):
            described[coding.gene.strand, coding.gene.exons] = feature
        elif feature.kind == "CDS" and feature.local_parts and not is_pseudo(feature):
            irregular.append(feature)
    for gene in record.genes:
        cds = described.get((gene.strand, gene.exons)) or cds_of(gene, genome)
        own = under_own_code(cds, genome)
        # Plant records state no code, and then their own translations are all there is.
        yield gene.name, cds if own.code is None else cds_of(gene, own, cds.qualifiers)
    for cds in irregular:
        yield cds.name, _translated(cds, under_own_code(cds, genome))


def with_code(record: Record, code: int) -> Record:
    """A record that states no genetic code, with this one, and with the translations it lacked."""
    if record.genome.code is not None:
        return record
    genome = replace(record.genome, code=code)

    def coded(cds: GenomeFeature) -> GenomeFeature:
        cds = cds.with_qualifier("transl_table", str(code))
        return cds if is_pseudo(cds) else _translated(cds, genome)

    features = (coded(each) if each.kind == "CDS" else each for each in record.features)
    return replace(record, genome=genome, features=tuple(features))


def under_own_code(cds: GenomeFeature, genome: Genome) -> Genome:
    """The genome with the genetic code of this CDS, where it states another."""
    stated = cds.get("transl_table")
    if stated in ("", str(genome.code)):
        return genome
    return replace(genome, code=parse_code(stated))


def _translated(cds: GenomeFeature, genome: Genome) -> GenomeFeature:
    if cds.get("translation") or genome.code is None or not (bases := cds.bases(genome)):
        return cds
    first = cds.parts[0]
    spliced = Gene(
        cds.name,
        Strand.FORWARD,
        (Span(0, len(bases)),),
        phase={"2": 1, "3": 2}.get(cds.get("codon_start"), 0),
        partial_start=(first.open_left, first.open_right)[:: first.strand][0],
    )
    protein = spliced.protein(Genome(cds.name, bases), genetic_code(genome.code))
    return cds.with_qualifier("translation", protein)
