"""From the coding features of any annotation format to named genes."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from cristae.errors import InputError
from cristae.genome import Clade, Feature, Gene, Genome, IntronGroup, Record, Span
from cristae.genome.feature_genes import UNKNOWN_PRODUCT
from cristae.genome.gene import ends_in_an_intron
from cristae.genome.sequence import wrapped
from cristae.genome.spellings import NAMING, family_meant

_MOBILE = re.compile(
    r"maturase|nuclease|intron|lagli|giy|homing|reverse transcriptase|\borf", re.IGNORECASE
)
# Named as a plastid's NADH dehydrogenase (ndhE) or after an intron (cox1-i2), whatever the product.
_NEVER_CONSERVED = re.compile(r"ndh[a-k]|.*[-_]i[0-9]+.*", re.IGNORECASE)
_GROUP = re.compile(r"(?i:group)[\s_=-]*(II|I)(?![a-zI])")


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


def organism_of(features: Iterable[Feature]) -> str:
    names = (each.get("organism").strip() for each in features if each.kind == "source")
    return next((name for name in names if name.strip(". ")), "")


def require_frame(feature: Feature) -> Feature:
    """The feature, unless it is a CDS whose /codon_start names no frame."""
    if feature.codes and (frame := feature.get("codon_start")) not in ("", "1", "2", "3"):
        raise InputError(f"codon_start is 1, 2 or 3, not {frame!r}")
    return feature


def with_named_genes(record: Record) -> Record:
    """A record as it was read, with its genes named and their introns in the stated groups."""
    groups = {
        each.span: group_in(" ".join(text or "" for _, text in each.qualifiers))
        for each in record.features
        if each.kind == "intron"
    }

    def with_stated_groups(cds: Feature) -> Feature:
        if not cds.gene or cds.groups:
            return cds
        return replace(cds, groups=with_groups(cds.gene, record.genome, groups).groups)

    features = [with_stated_groups(require_frame(each)) for each in record.features]
    return replace(record, features=named(features, record.genome, record.clade))


def named(features: Sequence[Feature], genome: Genome, clade: Clade) -> tuple[Feature, ...]:
    """The features, each CDS with the name of its gene: its family's, if it is a conserved one.

    Records often give an intron's ORF the /gene of its host. It becomes, say, `cox1-orf`.
    """
    claims = [_claimed_family(each, clade) if each.codes else None for each in features]
    hosts: defaultdict[str | None, list[Gene]] = defaultdict(list)
    for each, family in zip(features, claims, strict=True):
        if family and each.gene:
            hosts[family].append(each.gene)

    def with_name(cds: Feature, family: str | None) -> Feature:
        if cds.gene and any(ends_in_an_intron(genome, cds.gene, host) for host in hosts[family]):
            family = None
        name = family or _stated_name(cds) or cds.get("product").strip()
        name = name or next(iter(_labels(cds)), "orf")
        if not family and (host := clade.family_of(name)):
            name = f"{host}-orf"
        return replace(cds, gene_name=name)

    pairs = zip(features, claims, strict=True)
    return tuple(with_name(each, family) if each.codes else each for each, family in pairs)


def _stated_name(cds: Feature) -> str:
    tag = "" if cds.get("product").strip() else cds.get("locus_tag")
    return cds.gene_name or cds.get("gene").strip() or tag.strip()


def _labels(cds: Feature) -> list[str]:
    return [text for key in NAMING if (text := cds.get(key).strip())]


def _claimed_family(cds: Feature, clade: Clade) -> str | None:
    name, product = _stated_name(cds), cds.get("product").strip()
    family = family_meant(clade, name)
    # The product of matR is a maturase by right.
    foreign = _MOBILE.search(product) and not _MOBILE.search(clade.product_of(family or "") or "")
    if foreign or _NEVER_CONSERVED.fullmatch(name):
        return None
    if family := family or family_meant(clade, product) or clade.family_of_product(product):
        return family
    # A /gene or a /product that names another gene overrules a label.
    if product not in ("", UNKNOWN_PRODUCT) or (cds.get("gene") and not cds.gene_name):
        return None
    labels = (text for text in (name, *_labels(cds)) if not _MOBILE.search(text))
    meant = (family_meant(clade, text) or _worded(clade, text) for text in labels)
    return next(filter(None, meant), None)


def _worded(clade: Clade, label: str) -> str | None:
    return clade.family_of_product(re.sub(r"(?i) (cds|gene)$", "", label))
