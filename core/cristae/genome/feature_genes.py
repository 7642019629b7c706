"""Between a protein gene and the features that describe it."""

from collections.abc import Iterable
from dataclasses import replace

from cristae.errors import InputError
from cristae.genome.codes import genetic_code
from cristae.genome.families import FAMILIES
from cristae.genome.feature import GenomeFeature, Qualifier
from cristae.genome.feature_location import Part, format_location
from cristae.genome.gene import Gene
from cristae.genome.location import Span, Strand
from cristae.genome.sequence import Genome

_OF_THE_GENE = ("gene", "gene_synonym", "locus_tag", "old_locus_tag", "pseudo", "pseudogene")
"""Qualifiers that the gene feature shares with its CDS."""
_POLY_A_NOTE = "TAA stop codon is completed by the addition of 3' A residues to the mRNA"
"""NCBI's wording."""


def gene_of(feature: GenomeFeature, genome: Genome) -> Gene | None:
    """A feature as a gene named by its /gene, or None if a gene cannot hold its shape."""
    strand = feature.strand
    parts = feature.placed(genome).parts[::strand]
    odd = any(p.remote or p.between or p.vague or p.strand is not strand for p in parts)
    if odd or feature.has("trans_splicing"):
        return None
    exons: list[Span] = []
    for span in (part.span for part in parts):
        if exons and span.start < exons[-1].end:
            return None
        touches = exons and span.start == exons[-1].end
        exons.append(Span(exons.pop().start, span.end) if touches else span)
    if not genome.holds(Span(exons[0].start, exons[-1].end)):
        return None
    frame = feature.get("codon_start") or "1"
    if frame not in ("1", "2", "3"):
        raise InputError(f"codon_start is 1, 2 or 3, not {frame!r}")
    opens, closes = (parts[0].open_left, parts[-1].open_right)[::strand]
    return Gene(feature.get("gene"), strand, tuple(exons), (), int(frame) - 1, opens, closes)


def cds_of(gene: Gene, genome: Genome, qualifiers: Iterable[Qualifier] = ()) -> GenomeFeature:
    """A gene's CDS feature, which keeps the given qualifiers and their order.

    /gene and /product are added if missing. What follows from the gene's bases is made afresh:
    /codon_start, /transl_table, /translation, and /transl_except for a polyadenylated stop.
    """
    kept = tuple(
        (key, value)
        for key, value in qualifiers
        if not (key == "transl_except" and "aa:TERM" in (value or ""))
        and (key, value) != ("note", _POLY_A_NOTE)
    )
    cds = GenomeFeature("CDS", _parts(gene, gene.exons), kept)
    if gene.name and not cds.has("gene"):
        cds = replace(cds, qualifiers=(("gene", gene.name), *kept))
    cds = cds.with_qualifier("codon_start", str(gene.phase + 1))
    if genome.code is not None:
        cds = cds.with_qualifier("transl_table", str(genome.code))
    if not cds.has("product"):
        cds = cds.with_qualifier("product", FAMILIES.get(gene.name, "hypothetical protein"))
    if cds.has("pseudo") or cds.has("pseudogene"):
        return cds.without("translation")
    # An exception, such as RNA editing, says that the protein is not what the bases spell.
    recoded = cds.has("exception") or cds.has("transl_except")
    cds = replace(cds, qualifiers=(*cds.qualifiers, *_polyadenylated_stop(gene, genome)))
    if recoded and cds.has("translation"):
        return cds
    protein = "" if genome.code is None else gene.protein(genome, genetic_code(genome.code))
    return cds.with_qualifier("translation", protein) if protein else cds.without("translation")


def gene_features(
    gene: Gene, genome: Genome, qualifiers: Iterable[Qualifier] = ()
) -> tuple[GenomeFeature, ...]:
    """The gene, CDS and intron features that a submission needs. `qualifiers` go on the CDS."""
    cds = cds_of(gene, genome, qualifiers)
    shared = tuple(each for each in cds.qualifiers if each[0] in _OF_THE_GENE)
    names = tuple(each for each in shared if each[0] in ("gene", "locus_tag"))
    features = [GenomeFeature("gene", _parts(gene, (gene.span,)), shared), cds]
    introns = list(zip(gene.introns, gene.groups, strict=True))[:: gene.strand]
    for number, (span, group) in enumerate(introns, 1):
        note = [("note", f"group {group.value} intron")] if group else []
        own = (*names, *note, ("number", str(number)))
        features.append(GenomeFeature("intron", (Part(span, gene.strand),), own))
    return tuple(feature.placed(genome) for feature in features)


def _parts(gene: Gene, spans: tuple[Span, ...]) -> tuple[Part, ...]:
    left, right = (gene.partial_start, gene.partial_stop)[:: gene.strand]
    return tuple(
        Part(span, gene.strand, left and span == spans[0], right and span == spans[-1])
        for span in spans[:: gene.strand]
    )


def _polyadenylated_stop(gene: Gene, genome: Genome) -> tuple[Qualifier, ...]:
    spare = (gene.coding_length - gene.phase) % 3
    if gene.partial_stop or not spare or gene.cds(genome)[-spare:] != "TA"[:spare]:
        return ()
    last = gene.exons[:: gene.strand][-1]
    start = last.end - spare if gene.strand is Strand.FORWARD else last.start
    place = format_location([Part(Span(start, start + spare), gene.strand)], genome)
    return ("transl_except", f"(pos:{place},aa:TERM)"), ("note", _POLY_A_NOTE)
