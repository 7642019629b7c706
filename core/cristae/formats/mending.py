"""What other annotators write wrongly or leave out, put right as a record is read."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import zip_longest

from cristae.formats.notices import notice
from cristae.formats.proteins import under_own_code
from cristae.genome import Feature, Genome, Record, genetic_code
from cristae.genome.feature_genes import with_translation
from cristae.genome.soundness import ASSUMED_CODE
from cristae.genome.spellings import NAMING, family_meant

_EXCUSES = ("exception", "transl_except", "artificial_location")
"""With one of these, a CDS says that its bases need not spell it."""
_TELLING = 120
"""Bases. A shorter frame is often open by chance, and few genes are as short."""


def mended(records: Iterable[Record], sequences: object = "") -> list[Record]:
    """With a notice of each change of meaning, and of a record whose CDS mostly have stops.

    `sequences` is the file that the bases came from, if that is another.
    """
    found = [_mended(record) for record in records]
    for record in found:
        whole, every = open_frames(record)
        if 2 * whole < every:
            bases = f"the sequence in {sequences}" if sequences else "its sequence"
            notice(
                f"{record.genome.name}: {every - whole} of {every} CDS have inner stops; "
                f"{bases} may have another origin than the annotation, or another genetic code"
            )
    return found


def open_frames(record: Record) -> tuple[int, int]:
    """How many of its plain CDS have no inner stop, and how many there are."""
    plain = [each for each in record.features if _is_plain(each)]
    return sum(_is_open(cds, record.genome) for cds in plain), len(plain)


def _mended(record: Record) -> Record:
    features = _with_implied_cds(record)
    features = [_reframed(_without_stop(each), record.genome) for each in features]
    if all(new is old for new, old in zip_longest(features, record.features)):
        return record
    return replace(record, features=tuple(features))


def _is_plain(cds: Feature) -> bool:
    return bool(cds.gene) and cds.parts == cds.local_parts and not any(map(cds.has, _EXCUSES))


def _is_open(cds: Feature, genome: Genome) -> bool:
    code = genetic_code(under_own_code(cds, genome).code or ASSUMED_CODE)
    return "*" not in code.translate(cds.bases(genome)[cds.phase :])[:-1]


def _without_stop(cds: Feature) -> Feature:
    """MitoFinder's translations end in `*`."""
    protein = cds.get("translation").rstrip()
    return cds.with_qualifier("translation", protein.rstrip("*")) if protein[-1:] == "*" else cds


def _reframed(cds: Feature, genome: Genome) -> Feature:
    """Some programs give the frame on the genome as the phase."""
    if not (cds.phase and _is_plain(cds)) or cds.partial_start or _is_open(cds, genome):
        return cds
    unshifted = cds.with_qualifier("codon_start", "1")
    if cds.spliced_length < _TELLING or not _is_open(unshifted, genome):
        return cds
    notice(
        f"{genome.name}: the phase of {cds.gene_name or cds.name} is given as {cds.phase}, "
        "which breaks a frame that is open at phase 0; it is read at phase 0"
    )
    if not cds.has("translation"):
        return unshifted
    return with_translation(unshifted, under_own_code(cds, genome))


def _with_implied_cds(record: Record) -> Sequence[Feature]:
    """In a record with no CDS at all, each gene of a protein family gets one."""
    if any(each.kind == "CDS" for each in record.features):
        return record.features
    features, genome = [], record.genome
    exons = [each for each in record.features if each.kind == "exon"]
    for each in record.features:
        features.append(each)
        if each.kind == "gene" and not each.pseudo and (family := _family(each, record)):
            inside = (e for e in exons if genome.overlap(e.span, each.span) == len(e.span))
            own = sorted((e for e in inside if _family(e, record) == family), key=lambda e: e.span)
            parts = tuple(part for exon in own[:: each.strand] for part in exon.parts)
            cds = Feature("CDS", parts or each.parts, (("gene", each.get("gene") or family),))
            cds = cds.with_qualifier("product", record.clade.product_of(family)).placed(genome)
            features.append(replace(cds, gene_name=family))
    return features


def _family(feature: Feature, record: Record) -> str | None:
    names = filter(None, map(feature.get, NAMING))
    return next(filter(None, (family_meant(record.clade, name) for name in names)), None)
