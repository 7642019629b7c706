"""A record's sample: read from its source feature, header and FASTA title, and written there."""

import re
from collections.abc import Mapping
from dataclasses import replace

from cristae.formats.insdc.sample_fields import (
    ASSEMBLY_FIELDS,
    FIELDS,
    LINKS,
    SOURCE_FIELDS,
    field_named,
)
from cristae.formats.names import UNKNOWN_ORGANISM
from cristae.genome import Feature, Genome, Header, Part, Record, Span

Sample = Mapping[str, str]
"""Values by the keys of `sample_fields.FIELDS`."""

MODIFIER = re.compile(r'\[\s*([\w -]+?)\s*=\s*("[^"]*"|(?:[^\[\]]|\[[^\[\]]*\])*?)\s*\]')
"""As a FASTA title has it: [strain=S288C]."""
_WHOLE = re.compile(r"\bcomplete (genome|sequence)\b")
_NAMED_BY = {"strain": "strain", "isolate": "isolate", "specimen_voucher": "voucher"}
_ASSEMBLY = re.compile(r"##Assembly-Data-START##.*?##Assembly-Data-END##\n?", re.DOTALL)


def source_of(record: Record) -> Feature:
    """Its first source feature, or else one that is made for it."""
    if own := next((each for each in record.features if each.kind == "source"), None):
        return own
    organism = record.organism or UNKNOWN_ORGANISM
    organelle = () if record.genome.nuclear else (("organelle", "mitochondrion"),)
    qualifiers = ("organism", organism), *organelle, ("mol_type", "genomic DNA")
    return Feature("source", (Part(Span(0, len(record.genome))),), qualifiers)


def sample_in(record: Record) -> dict[str, str]:
    """All that it says of its sample, in the order of the fields."""
    modifiers = MODIFIER.findall(record.genome.description)
    said = {field_named(key): value.strip('"') for key, value in modifiers}
    said |= {field_named(key): value or "" for key, value in source_of(record).qualifiers[::-1]}
    links = record.header.get("DBLINK").replace(",\n", ", ")
    for key, title in LINKS.items():
        if found := re.search(f"^{title}: *(.+)", links, re.MULTILINE):
            said[key] = found[1]
    for key, title in ASSEMBLY_FIELDS.items():
        if found := re.search(f"^{title} *:: *(.+)", record.header.get("COMMENT"), re.MULTILINE):
            said[key] = found[1]
    if not record.genome.circular and _WHOLE.search(record.genome.description):
        said["completeness"] = "complete"
    said["organism"] = "" if record.organism == UNKNOWN_ORGANISM else record.organism
    return {key: said[key] for key in FIELDS if said.get(key)}


def with_sample(record: Record, sample: Sample) -> Record:
    """It then says just that of its sample. What has not changed stays as it is."""
    old, source = sample_in(record), source_of(record)
    others = [each for each in record.features if each is not source]
    for key in SOURCE_FIELDS:
        stated = [name for name, _ in source.qualifiers if field_named(name) == key]
        if sample.get(key) and (sample[key] != old.get(key) or not stated):
            source = source.without(*set(stated) - {key}).with_qualifier(key, sample[key])
        elif not sample.get(key) and key != "organism":
            source = source.without(*stated)
    organism, header = sample.get("organism", ""), record.header
    if organism and organism not in header.get("ORGANISM").splitlines()[:1]:
        # The lineage was another organism's. The writer adds both lines afresh.
        header = _with_field(_with_field(header, "ORGANISM", ""), "SOURCE", "")
    if any(sample.get(key) != old.get(key) for key in LINKS):
        links = (f"{title}: {sample[key]}" for key, title in LINKS.items() if sample.get(key))
        header = _with_field(header, "DBLINK", "\n".join(links))
    if any(sample.get(key) != old.get(key) for key in ASSEMBLY_FIELDS):
        rest = _ASSEMBLY.sub("", header.get("COMMENT"))
        header = _with_field(header, "COMMENT", f"{rest}\n{_assembly_comment(sample)}".strip())
    same = all(sample.get(key) == old.get(key) for key in ("organism", "completeness", *_NAMED_BY))
    title = record.genome.description
    if not (same and is_definition(title, organism)):
        title = definition(record.genome, sample, alone=not record.others)
    # The writers make the plain one themselves.
    implied = len(others) == len(record.features) and source == source_of(
        Record(record.genome, None, organism)
    )
    features = tuple(others) if implied else (source, *others)
    genome = replace(record.genome, description=title)
    return replace(record, genome=genome, organism=organism, features=features, header=header)


def definition(genome: Genome, sample: Sample, *, alone: bool = True) -> str:
    """As GenBank words it. A sequence is not `alone` if its genome has others."""
    words = [sample.get("organism") or UNKNOWN_ORGANISM]
    if key := next((key for key in _NAMED_BY if sample.get(key)), None):
        words += [] if sample[key] in words[0] else [_NAMED_BY[key], sample[key]]
    words += ["chromosome", sample["chromosome"]] if sample.get("chromosome") else []
    if genome.nuclear:
        return " ".join([*words, "genomic sequence"])
    whole = genome.circular or sample.get("completeness") == "complete"
    extent = f"{'complete' if whole else 'partial'} {'genome' if alone else 'sequence'}"
    return f"{' '.join(words)} mitochondrion, {extent}"


def is_definition(title: str, organism: str) -> bool:
    """Whether a title is about the organism, and not an assembler's length=16569 depth=1.00x."""
    return bool(organism) and f"{organism} " in title and "=" not in title


def is_complete(genome: Genome) -> bool:
    return genome.circular or bool(_WHOLE.search(genome.description))


def _assembly_comment(sample: Sample) -> str:
    rows = [f"{title:<21} :: {sample[k]}" for k, title in ASSEMBLY_FIELDS.items() if sample.get(k)]
    return "\n".join(["##Assembly-Data-START##", *rows, "##Assembly-Data-END##"]) if rows else ""


def _with_field(header: Header, keyword: str, text: str) -> Header:
    """In the place of any such field. With no text there is none."""
    fields = [each for each in header.fields if each[0] != keyword]
    if text:
        first = sum(key in ("ACCESSION", "VERSION") for key, _ in fields)
        fields.insert(first if keyword == "DBLINK" else len(fields), (keyword, text))
    return replace(header, fields=tuple(fields))
