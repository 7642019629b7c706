"""Features as the databases want them said, where Cristae or a record says them otherwise.

`acceptable` mends what NCBI's validator rejects, and changes no gene. `polished` is for a
submission, and also avoids the warnings that are only about wording.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import takewhile

from cristae.formats.insdc.table_reading import AT_A_SPLICE_SITE, OF_A_GAP
from cristae.formats.proteins import under_own_code
from cristae.genome import Feature, Genome, Part, Record, Span, Strand, genetic_code
from cristae.genome.feature_genes import UNKNOWN_PRODUCT, retranslated
from cristae.genome.feature_location import format_location
from cristae.genome.marks import PART_NOTE
from cristae.genome.remote import records_named
from cristae.genome.translation import EDITING, short_stop, translate

_NEWER_STARTS = {3: "GTG"}
"""By genetic code, a start that tbl2asn does not know yet."""
_ACROSS = "trans-spliced across records"
_BY_SIZE = {
    "small subunit ribosomal RNA": "12S ribosomal RNA",
    "large subunit ribosomal RNA": "16S ribosomal RNA",
}
"""GenBank's names in packed genomes. Under the others it warns of two rRNAs that touch."""
_OF_AN_ACCESSION = ("protein_id", "transcript_id")
_GIVEN_BY_NCBI = re.compile("(GI|GeneID):", re.IGNORECASE)


def acceptable(record: Record) -> Record:
    """With no part on another record or intron in two, and with products and assembly gaps."""
    features = (
        each
        for given in record.features
        for held in _held(given, record.genome)
        for each in _mended(held, record)
    )
    return replace(record, features=tuple(features))


def polished(record: Record) -> Record:
    """Without what an earlier accession gave it, and with each protein and its exceptions true."""
    features = []
    moved: dict[tuple[Span, Strand], tuple[Part, ...]] = {}
    for each in record.features:
        kept = (
            q for q in each.qualifiers if q[0] != "db_xref" or not _GIVEN_BY_NCBI.match(q[1] or "")
        )
        each = replace(each, qualifiers=tuple(kept)).without(*_OF_AN_ACCESSION)
        if each.codes and record.genome.code and not records_named(each):
            was, each = each, _polished_cds(each, record)
            moved |= {(was.span, was.strand): each.parts} if each.parts != was.parts else {}
        if record.clade.packed and (usual := _BY_SIZE.get(each.get("product"))):
            each = each.with_qualifier("product", usual)
        features.append(each)

    def following(gene: Feature) -> Feature:
        if gene.kind != "gene" or not (parts := moved.get((gene.span, gene.strand))):
            return gene
        ends = [edge for part in parts for edge in (part.span.start, part.span.end)]
        return replace(gene, parts=(replace(gene.parts[0], span=Span(min(ends), max(ends))),))

    return replace(record, features=tuple(map(following, features)))


def cut_at_splice_sites(record: Record) -> Record:
    """For NCBI: a CDS that is open where an intron begins says that the site is a splice site.

    The validator knows only GT-AG, and otherwise takes it for a partial end in mid-sequence.
    """

    def marked(cds: Feature) -> Feature:
        at_a_site = begins_at_an_intron(cds, record.features, record.genome) or _is_cut_off(cds)
        if not (cds.codes and at_a_site):
            return cds
        return replace(cds, qualifiers=(*cds.qualifiers, ("exception", AT_A_SPLICE_SITE)))

    return replace(record, features=tuple(map(marked, record.features)))


def begins_at_an_intron(cds: Feature, features: Iterable[Feature], genome: Genome) -> bool:
    """Whether its start is open, and within a codon of the 5' end of an intron of these."""
    if not cds.partial_start:
        return False
    near = {genome.wrap(cds.parts[0].head + by) for by in range(-2, 3)}
    hosts = (run for each in features if each.parts[1:] for run in each.local_runs)
    introns = (Part(span, run.strand) for run in hosts for span in run.introns)
    return any(part.strand is cds.strand and genome.wrap(part.head) in near for part in introns)


def _is_cut_off(feature: Feature) -> bool:
    """Whether `acceptable` has ended it where it goes on in another record."""
    return any(
        key == "note" and (text or "").startswith(_ACROSS) for key, text in feature.qualifiers
    )


def is_edited(cds: Feature) -> bool:
    return cds.codes and EDITING in cds.get("exception")


def _held(feature: Feature, genome: Genome) -> Iterator[Feature]:
    """A new record has no accession to name, so a gene across records keeps one stretch."""
    if not (feature.local_parts and records_named(feature) and feature.has("trans_splicing")):
        yield feature
        return
    before = list(takewhile(lambda part: part.remote, feature.parts))
    parts = list(takewhile(lambda part: not part.remote, feature.parts[len(before) :]))
    after = feature.parts[len(before) + len(parts) :]
    parts[0] = parts[0].opened(start=bool(before) or parts[0].open_start, stop=parts[0].open_stop)
    parts[-1] = parts[-1].opened(
        start=parts[-1].open_start, stop=bool(after) or parts[-1].open_stop
    )
    note = "note", f"{_ACROSS}: {feature.location(genome)}"
    own = feature if parts[1:] else feature.without("trans_splicing")
    if own.codes:
        first = sum(len(part.span) for part in before) - own.phase
        last = first + sum(len(part.span) for part in parts)
        protein = own.get("translation")[max(-(-first // 3), 0) : last // 3]
        own = own.with_values("translation", filter(None, [protein]))
        own = own.with_qualifier("codon_start", str(-first % 3 + 1))
    yield replace(own, parts=tuple(parts), qualifiers=(*own.qualifiers, note))
    for part in after if feature.kind == "CDS" else ():
        if not part.remote:
            yield Feature("misc_feature", (part,), (("note", f"{PART_NOTE} {feature.name}"),))


def _mended(feature: Feature, record: Record) -> Iterator[Feature]:
    genome = record.genome
    if feature.kind == "gap":
        # Unknown bases at an end are no gap, and NCBI would then take none of the others either.
        if feature.span.start > 0 and feature.span.end < len(genome):
            said = (*feature.qualifiers, *OF_A_GAP)
            yield replace(feature, kind="assembly_gap", qualifiers=said)
    elif feature.kind == "intron" and len(pieces := _pieces(feature, genome)) > 1:
        yield from (replace(feature, parts=(piece,)) for piece in pieces)
    elif feature.codes:
        yield _with_product(_with_known_start(feature, genome), record)
    else:
        yield feature


def _pieces(intron: Feature, genome: Genome) -> tuple[Part, ...]:
    """The two sides of one that runs over the origin."""
    return intron.parts if intron.parts[1:] else intron.parts[0].pieces(genome)


def _with_product(cds: Feature, record: Record) -> Feature:
    if cds.get("product").strip():
        return cds
    known = record.clade.product_of(cds.gene_name or cds.name)
    return cds.with_qualifier("product", known or UNKNOWN_PRODUCT)


def _with_known_start(cds: Feature, genome: Genome) -> Feature:
    first, codon = cds.parts[0], _NEWER_STARTS.get(genome.code or 0)
    if not codon or cds.partial_start or cds.has("transl_except") or len(first.span) < 3:
        return cds
    if not cds.bases(genome).startswith(codon):
        return cds
    start = min(first.head, first.head + 2 * first.strand)
    place = format_location([Part(Span(start, start + 3), first.strand)], genome)
    return cds.with_qualifier("transl_except", f"(pos:{place},aa:Met)")


def _polished_cds(cds: Feature, record: Record) -> Feature:
    genome = under_own_code(cds, record.genome)
    if is_edited(cds):
        spelt = translate(cds.without("exception"), genome)
        silent = spelt == cds.get("translation") + ("" if cds.partial_stop else "*")
        return cds.without("exception") if silent and cds.get("exception") == EDITING else cds
    if cds.has("exception") or not cds.runs:
        return cds
    whole = _with_whole_stop(cds, genome)
    if whole is cds and cds.has("translation") and not short_stop(cds, genome):
        return cds
    return retranslated(whole, genome, record.clade)


def _with_whole_stop(cds: Feature, genome: Genome) -> Feature:
    """NCBI lengthens a stop of T or TA that the next bases complete, and objects to its note."""
    assert genome.code
    last, spare = cds.parts[-1], short_stop(cds, genome)
    if not spare:
        return cds
    left, right = (0, 3 - spare)[:: last.strand]
    span = Span(last.span.start - left, last.span.end + right)
    if genome.fetch(span, last.strand)[-3:] not in genetic_code(genome.code).stops:
        return cds
    return replace(cds, parts=(*cds.parts[:-1], replace(last, span=span))).placed(genome)
