"""The files of one genome for ENA's Webin-CLI, in its context `genome`."""

import gzip
from collections.abc import Iterator, Sequence
from datetime import date

from anyascii import anyascii

from cristae.formats.insdc.embl import body_lines, coded_lines
from cristae.formats.insdc.source import Sample, is_complete, sample_in
from cristae.formats.insdc.stamp import flat_date
from cristae.formats.insdc.submitter import Submitter
from cristae.genome import Record

MANIFEST_FIELDS = {
    "STUDY": "bioproject",
    "SAMPLE": "biosample",
    "COVERAGE": "coverage",
    "PROGRAM": "assembly_method",
    "PLATFORM": "sequencing_technology",
}
"""Those that ENA requires, each with the field of a sample that fills it."""


def ena_files(records: Sequence[Record], submitter: Submitter, day: date) -> dict[str, bytes]:
    """Named after the first record. The whole ones are listed as chromosomes."""
    name, sample = records[0].genome.name, sample_in(records[0])
    lines = (line.rstrip() for each in records for line in _entry(each, submitter, day))
    packed = {"FLATFILE": (f"{name}.embl.gz", "\n".join(lines) + "\n")}
    if whole := [each.genome for each in records if is_complete(each.genome)]:
        numbers = [""] if len(whole) == 1 else range(1, len(whole) + 1)
        rows = (
            f"{each.name}\tMIT{number}\t{each.topology.capitalize()}-Chromosome\tMitochondrion\n"
            for each, number in zip(whole, numbers, strict=True)
        )
        packed["CHROMOSOME_LIST"] = f"{name}.chromosome_list.tsv.gz", "".join(rows)
    fields = _described(name, sample) | {key: file for key, (file, _) in packed.items()}
    manifest = "".join(f"{key}\t{value}\n" for key, value in fields.items() if value)
    files = {
        file: gzip.compress(anyascii(text).encode(), mtime=0) for file, text in packed.values()
    }
    return {f"{name}.manifest.txt": anyascii(manifest).encode()} | files


def _described(name: str, sample: Sample) -> dict[str, str]:
    fields = {key: sample.get(field, "") for key, field in MANIFEST_FIELDS.items()}
    return fields | {
        "COVERAGE": fields["COVERAGE"].removesuffix("x"),
        "ASSEMBLYNAME": name,
        "ASSEMBLY_TYPE": "clone or isolate",
        "MOLECULETYPE": "genomic DNA",
        "RUN_REF": sample.get("sra", "").replace(" ", ""),
    }


def _entry(record: Record, submitter: Submitter, day: date) -> Iterator[str]:
    """ENA fills in what is XXX."""
    genome = record.genome
    yield f"ID   XXX; XXX; {genome.topology}; genomic DNA; XXX; XXX; {len(genome)} BP."
    yield from ("XX", "AC   XXX;", "XX", f"AC * _{genome.name}", "XX")
    if project := sample_in(record).get("bioproject"):
        yield from (f"PR   Project:{project};", "XX")
    yield from coded_lines("DE", genome.description)
    yield "XX"
    yield from coded_lines("OS", record.organism)
    authors = ", ".join(f"{each.surname} {each.initials}" for each in submitter.authors) or "XXX"
    cited = [(f'"{submitter.title}"', "Unpublished.")] if submitter.title else []
    cited.append(("", f"Submitted ({flat_date(day)}) to the INSDC.\n{submitter.address}".strip()))
    for number, (title, place) in enumerate(cited, 1):
        yield from ("XX", f"RN   [{number}]", f"RP   1-{len(genome)}")
        for code, text in (("RA", f"{authors};"), ("RT", f"{title};"), ("RL", place)):
            yield from coded_lines(code, text)
    yield from body_lines(record)
