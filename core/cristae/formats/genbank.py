"""GenBank records as genomes and genes."""

import re
from collections import Counter

from cristae.errors import InputError
from cristae.formats.coding import Coding, group_in, named_genes, unwrapped_exons, with_groups
from cristae.formats.dna import join_bases, parse_code
from cristae.formats.genbank_text import Entry, Feature, split_entries
from cristae.formats.locations import parse_location
from cristae.formats.names import require_distinct
from cristae.formats.text import located
from cristae.genome import Gene, Genome, IntronGroup, Record, Span

_LOCUS = re.compile(r"(.*?) ?([0-9]{1,12}) ?(bp|aa)\b(.*)", re.IGNORECASE)
_NOT_A_GENE = ("pseudo", "pseudogene", "trans_splicing")


def parse_genbank(text: str, default_name: str) -> list[Record]:
    """The records of GenBank text, each named by its LOCUS line."""
    entries = split_entries(text)
    records = [_record(entry, default_name) for entry in entries]
    require_distinct((r.genome.name, e.line) for r, e in zip(records, entries, strict=True))
    return records


def _record(entry: Entry, default_name: str) -> Record:
    with located(line=entry.line):
        genome = _genome(entry, default_name)
    groups = _intron_groups(entry, genome)
    codings = []
    for feature in entry.features:
        if feature.kind == "CDS" and (gene := _gene(feature, genome)):
            codings.append(Coding(with_groups(gene, genome, groups), feature.get("product") or ""))
    organisms = [f.get("organism") for f in entry.features if f.kind == "source"]
    organisms += entry.get("ORGANISM")[:1]
    organism = next((name for name in organisms if name and name != "."), "")
    return Record(genome, named_genes(codings, genome), organism)


def _genome(entry: Entry, default_name: str) -> Genome:
    locus = " ".join(entry.locus)
    found = _LOCUS.fullmatch(locus)
    name, length, unit, rest = found.groups() if found else (locus.split(" ")[0], "", "", locus)
    if unit.lower() == "aa":
        raise InputError(f"{name} is a protein record, and DNA is needed")
    dna = join_bases(name, entry.sequence)
    if found and found.end(1) == found.start(2) and length.endswith(str(len(dna))):
        # A long name has run into the length, and any digits at its end have gone with it.
        name, length = name + length.removesuffix(str(len(dna))), str(len(dna))
    name = "_".join((name or default_name).split())
    if not dna:
        raise InputError(f"{name} has no sequence; from NCBI, download it as GenBank (full)")
    if length and int(length) != len(dna):
        cut = "" if entry.closed else "; the file seems cut short"
        raise InputError(f"{name} should have {length} bases but has {len(dna)}{cut}")
    codes = Counter(
        parse_code(stated, feature.line)
        for feature in entry.features
        if (stated := feature.get("transl_table"))
    )
    return Genome(
        name,
        dna,
        circular="linear" not in rest.lower().split(),
        code=codes.most_common(1)[0][0] if codes else None,
        description=" ".join(entry.get("DEFINITION")).removesuffix("."),
    )


def _gene(feature: Feature, genome: Genome) -> Gene | None:
    """The feature's shape as a gene, or None if a gene cannot hold it."""
    if any(feature.get(flag) is not None for flag in _NOT_A_GENE):
        return None
    with located(line=feature.line):
        written = parse_location(feature.location)
    parts = [part for part in written if part]
    if len(parts) < len(written) or len({part.strand for part in parts}) != 1:
        return None
    strand = parts[0].strand
    parts = parts[::strand]
    pieces = []
    for start, end, *_ in parts:
        # Some programs write a feature over the origin as 900..20.
        piece = Span(start, end if end > start else max(end + len(genome), start + 1))
        if not genome.holds(piece):
            raise InputError(
                f"{start + 1}..{end} is not on {genome.name}, which has {len(genome)} bases",
                line=feature.line,
            )
        pieces.append(piece)
    exons = unwrapped_exons(pieces, genome)
    if exons is None:
        return None
    frame = feature.get("codon_start") or "1"
    if frame not in ("1", "2", "3"):
        raise InputError(f"codon_start is 1, 2 or 3, not {frame!r}", line=feature.line)
    partial_start, partial_stop = (parts[0].open_left, parts[-1].open_right)[::strand]
    name = feature.get("gene") or ("" if feature.get("product") else feature.get("locus_tag"))
    return Gene(name or "", strand, exons, (), int(frame) - 1, partial_start, partial_stop)


def _intron_groups(entry: Entry, genome: Genome) -> dict[Span, IntronGroup | None]:
    groups = {}
    for feature in entry.features:
        if feature.kind == "intron":
            try:
                shape = _gene(feature, genome)
            except InputError:
                continue  # Only its note is wanted, which is no reason to refuse the file.
            if shape:
                groups[shape.span] = group_in(" ".join(text for _, text in feature.qualifiers))
    return groups
