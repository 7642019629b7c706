"""The features that describe a protein gene, and the qualifiers that follow from its bases."""

from collections.abc import Iterable
from dataclasses import replace

from cristae.genome.clade import Clade, general_clade
from cristae.genome.feature import Feature, Qualifier, Status
from cristae.genome.feature_location import Part, format_location
from cristae.genome.gene import Gene
from cristae.genome.location import Span, Strand
from cristae.genome.runs import is_skip, parts_of
from cristae.genome.sequence import Genome
from cristae.genome.suspicion import is_marked, suspected_places, with_suspected
from cristae.genome.translation import is_spelt, recoded_codon, short_stop, translate

UNKNOWN_PRODUCT = "hypothetical protein"
DERIVED = ("translation", "codon_start", "transl_table")
"""The qualifiers of a CDS that follow from its exons and the code."""
OF_THE_GENE = ("gene", "gene_synonym", "locus_tag", "old_locus_tag", "pseudo", "pseudogene")
"""Qualifiers that the gene feature shares with its CDS."""
_POLY_A_NOTE = "TAA stop codon is completed by the addition of 3' A residues to the mRNA"
"""NCBI's wording."""


def cds_of(
    gene: Gene, genome: Genome, qualifiers: Iterable[Qualifier] = (), clade: Clade | None = None
) -> Feature:
    """A gene's CDS feature, which keeps the given qualifiers and their order.

    /gene and /product are added if missing. What follows from the gene's bases is made afresh:
    /codon_start, /transl_table, /translation, and /transl_except for a polyadenylated stop.
    """
    cds = Feature("CDS", parts_of([gene]), tuple(qualifiers)).with_gene(gene)
    if gene.name and not cds.has("gene"):
        cds = replace(cds, qualifiers=(("gene", gene.name), *cds.qualifiers))
    cds = _framed(cds.with_qualifier("codon_start", str(gene.phase + 1)), genome)
    if not cds.has("product"):
        clade = clade or general_clade()
        known = clade.product_of(gene.name) if gene.name in clade else None
        cds = cds.with_qualifier("product", known or UNKNOWN_PRODUCT)
    if cds.pseudo:
        return cds.without("translation")
    # An exception, such as RNA editing, says that the protein is not what the bases spell.
    stated = cds.has("translation") and (cds.has("exception") or cds.has("transl_except"))
    cds = _with_short_stop(cds, genome)
    return cds if stated else with_translation(cds, genome)


def retranslated(cds: Feature, genome: Genome, clade: Clade) -> Feature:
    """A CDS whose parts, frame or code have changed, with all that follows from them afresh."""
    # Elsewhere, a gene that ends in T or TA has a broken frame, and no note may hide that.
    may_end_short = clade.completes_stops(genome.code) or any(map(_is_stop, cds.qualifiers))

    def holds(text: str | None) -> bool:
        """An unusual start is no methionine once the gene begins elsewhere."""
        found = recoded_codon(text, cds, genome)
        return bool(found and not (found.at and found.letter == "M"))

    kept = (q for q in cds.qualifiers if q[0] != "transl_except" or holds(q[1]))
    cds = replace(cds, qualifiers=tuple(kept))
    if is_marked(cds):
        cds = with_suspected(cds, genome, suspected_places(cds, genome))
    cds = _framed(cds.with_qualifier("codon_start", str(cds.phase + 1)), genome)
    if cds.pseudo:
        return cds.without("translation")
    cds = _with_short_stop(cds, genome) if may_end_short else cds
    return with_translation(cds, genome) if is_spelt(cds, genome) else cds.without("translation")


def with_unusual_start(cds: Feature, genome: Genome) -> Feature:
    """With a /transl_except that reads its first codon as methionine, if its code does not."""
    first = cds.parts[0]
    if cds.partial_start or first.remote or not genome.code or translate(cds, genome)[:1] == "M":
        return cds
    start = first.span.start if first.strand is Strand.FORWARD else first.span.end - 3
    place = format_location([Part(Span(start, start + 3), first.strand)], genome)
    recoded = replace(cds, qualifiers=(*cds.qualifiers, ("transl_except", f"(pos:{place},aa:Met)")))
    return with_translation(recoded, genome)


def with_translation(cds: Feature, genome: Genome) -> Feature:
    """With the /translation that it spells, or with none if the genetic code is unknown."""
    protein = translate(cds, genome).removesuffix("*") if genome.code else ""
    return cds.with_qualifier("translation", protein) if protein else cds.without("translation")


def gene_features(
    gene: Gene, genome: Genome, qualifiers: Iterable[Qualifier] = (), clade: Clade | None = None
) -> tuple[Feature, ...]:
    """The gene, CDS and intron features of a predicted gene. `qualifiers` go on the CDS."""
    cds = cds_of(gene, genome, qualifiers, clade)
    shared = tuple(each for each in cds.qualifiers if each[0] in OF_THE_GENE)
    names = tuple(each for each in shared if each[0] in ("gene", "locus_tag"))
    extent = Part(gene.span, gene.strand).opened(start=gene.partial_start, stop=gene.partial_stop)
    features = [Feature("gene", (extent,), shared), cds]
    introns = [each for each in zip(gene.introns, gene.groups, strict=True) if not is_skip(each[0])]
    for number, (span, group) in enumerate(introns[:: gene.strand], 1):
        note = [("note", f"group {group.value} intron")] if group else []
        own = (*names, *note, ("number", str(number)))
        features.append(Feature("intron", (Part(span, gene.strand),), own))
    return tuple(as_predicted(feature, genome) for feature in features)


def as_trans_spliced(cds: Feature, genome: Genome) -> Feature:
    """With its long gaps as trans-splices. A record may leave the flag out of parts in line."""
    return cds.with_qualifier("trans_splicing", None).placed(genome)


def as_predicted(feature: Feature, genome: Genome) -> Feature:
    return replace(feature.placed(genome), status=Status.PREDICTED, verbatim=False)


def _is_stop(qualifier: Qualifier) -> bool:
    return qualifier[0] == "transl_except" and "aa:TERM" in "".join((qualifier[1] or "").split())


def _framed(cds: Feature, genome: Genome) -> Feature:
    """Under the genome's code, and with nothing said of a short stop."""
    kept = (q for q in cds.qualifiers if not _is_stop(q) and q != ("note", _POLY_A_NOTE))
    cds = replace(cds, qualifiers=tuple(kept))
    return cds if genome.code is None else cds.with_qualifier("transl_table", str(genome.code))


def _with_short_stop(cds: Feature, genome: Genome) -> Feature:
    if not (spare := short_stop(cds, genome)):
        return cds
    last = cds.parts[-1]
    start = last.span.end - spare if last.strand is Strand.FORWARD else last.span.start
    place = format_location([Part(Span(start, start + spare), last.strand)], genome)
    said = [("transl_except", f"(pos:{place},aa:TERM)")]
    if not any(
        key == "note" and "stop codon is completed" in (text or "") for key, text in cds.qualifiers
    ):
        said.append(("note", _POLY_A_NOTE))
    return replace(cds, qualifiers=(*cds.qualifiers, *said))
