"""From the coding features of any annotation format to named genes."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from cristae.genome import (
    Gene,
    Genome,
    GenomeFeature,
    IntronGroup,
    Span,
    Strand,
    family_of,
    gene_of,
)

_MOBILE = re.compile(
    r"maturase|nuclease|intron|lagli|giy|homing|reverse transcriptase|\borf", re.IGNORECASE
)
# Named as a plastid's NADH dehydrogenase (ndhE) or after an intron (cox1-i2), whatever the product.
_NEVER_CONSERVED = re.compile(r"ndh[a-k]|.*[-_]i[0-9]+.*", re.IGNORECASE)
_SYMBOLS = {
    r"(?:cytochrome.*oxidase|cox)(?: subunit| polypeptide)? ?([123]|i{1,3})": r"cox\1",
    r"nadh.*(?:dehydrogenase|oxidoreductase)(?: subunit| chain)? ?([1-6]l?)": r"nad\1",
    r"atp(?:ase| synthase|ase synthase).* ([689])": r"atp\1",
    r"atp synthase.* subunit a": "atp6",
    r"atp synthase.* subunit c": "atp9",
    r"cytochrome b": "cob",
    r"ribosomal protein (s[35]|var1)": "rps3",
}
_GROUP = re.compile(r"(?i:group)[\s_=-]*(II|I)(?![a-zI])")


class Coding(NamedTuple):
    """A gene under the name that its file gives it, and the file's name for its product."""

    gene: Gene
    product: str


def wrapped(span: Span, genome: Genome) -> Span:
    """The same bases, beginning within the first turn of a circle."""
    return span.shifted(genome.wrap(span.start) - span.start)


def unwrapped_exons(pieces: Sequence[Span], genome: Genome) -> tuple[Span, ...] | None:
    """Pieces in left-to-right order as exons, or None if they do not fit in one turn.

    Pieces that touch, as the halves of an exon over the origin do, become one.
    """
    exons: list[Span] = []
    for piece in pieces:
        piece = wrapped(piece, genome)
        if exons and piece.start < exons[-1].end and genome.circular:
            piece = piece.shifted(len(genome))
        if exons and piece.start < exons[-1].end:
            return None
        if exons and piece.start == exons[-1].end:
            piece = Span(exons.pop().start, piece.end)
        exons.append(piece)
    return tuple(exons) if genome.holds(Span(exons[0].start, exons[-1].end)) else None


def group_in(note: str) -> IntronGroup | None:
    """The intron group that a note such as "group IB" states."""
    found = _GROUP.search(note)
    return IntronGroup(found[1]) if found else None


def with_groups(gene: Gene, genome: Genome, groups: Mapping[Span, IntronGroup | None]) -> Gene:
    """The gene with the groups of its introns, which `groups` has by spans that begin wrapped."""
    spans = (wrapped(span, genome) for span in gene.introns)
    return replace(gene, groups=tuple(map(groups.get, spans)))


def is_pseudo(feature: GenomeFeature) -> bool:
    return feature.has("pseudo") or feature.has("pseudogene")


def organism_of(features: Iterable[GenomeFeature]) -> str:
    names = (each.get("organism").strip() for each in features if each.kind == "source")
    return next((name for name in names if name not in ("", ".")), "")


def coding_of(feature: GenomeFeature, genome: Genome) -> Coding | None:
    """None unless the feature is a working CDS, of a shape that a gene can hold."""
    gene = gene_of(feature, genome) if feature.kind == "CDS" and not is_pseudo(feature) else None
    if gene is None:
        return None
    product = feature.get("product").strip()
    name = gene.name.strip() or ("" if product else feature.get("locus_tag").strip())
    return Coding(replace(gene, name=name), product)


def genes_of_features(features: Sequence[GenomeFeature], genome: Genome) -> tuple[Gene, ...]:
    """The protein genes among features, with the groups that the intron features state."""
    groups = {
        each.span: group_in(" ".join(text or "" for _, text in each.qualifiers))
        for each in features
        if each.kind == "intron"
    }
    codings = filter(None, (coding_of(each, genome) for each in features))
    grouped = (Coding(with_groups(gene, genome, groups), product) for gene, product in codings)
    return named_genes(grouped, genome)


def named_genes(codings: Iterable[Coding], genome: Genome) -> tuple[Gene, ...]:
    """The genes in the file's order, with the conserved ones under their family's name.

    Records often give an intron's ORF the /gene of its host. It becomes, say, `cox1-orf`.
    """
    claims = [(coding, _claimed_family(coding)) for coding in codings]
    genes = []
    for (gene, product), family in claims:
        hosts = (other.gene for other, claim in claims if claim == family)
        if family and any(_ends_in_intron(gene, host, genome) for host in hosts):
            family = None
        name = family or gene.name or product or "orf"
        if not family and (host := family_of(name)):
            name = f"{host}-orf"
        genes.append(replace(gene, name=name))
    return tuple(genes)


def _claimed_family(coding: Coding) -> str | None:
    if _MOBILE.search(coding.product) or _NEVER_CONSERVED.fullmatch(coding.gene.name):
        return None
    return family_of(coding.gene.name) or family_of_product(coding.product)


def family_of_product(product: str) -> str | None:
    words = " ".join(product.lower().split())
    for pattern, symbol in _SYMBOLS.items():
        if found := re.search(f"{pattern}$", words):
            return family_of(found.expand(symbol))
    return family_of(product)


def _ends_in_intron(gene: Gene, host: Gene, genome: Genome) -> bool:
    """True of a free-standing ORF, and of one that begins with its host's first exons."""
    last = gene.span.end - 1 if gene.strand is Strand.FORWARD else gene.span.start
    return any(genome.overlap(Span(last, last + 1), intron) for intron in host.introns)
