"""The files of a submission, for each database."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from anyascii import anyascii

from cristae.curation.submission.entries import Submission
from cristae.curation.submission.objection import Objection, objections_table
from cristae.formats.cells import tab_separated
from cristae.formats.fasta import format_entry
from cristae.formats.folders import ResultFolder
from cristae.formats.insdc import ddbj
from cristae.formats.insdc.conventions import is_edited
from cristae.formats.insdc.databases import Database
from cristae.formats.insdc.ena import ena_files
from cristae.formats.insdc.genbank_writing import format_genbank
from cristae.formats.insdc.source_writing import format_sources, format_submission
from cristae.formats.insdc.stamp import today
from cristae.formats.insdc.submitter import format_template
from cristae.formats.insdc.table_writing import SUPPLIED, format_feature_table
from cristae.formats.text import FilePath
from cristae.genome import Feature, Qualifier, Record

STEM = "submission"
TEMPLATE = "template.sbt"
_SHORT_STOP = re.compile(r"(\(pos:(?:complement\()?)([0-9]+)\.\.([0-9]+)(\)?,aa:TERM\))")


def write_submission(
    submission: Submission, objections: Sequence[Objection], path: Path, inputs: Iterable[FilePath]
) -> None:
    """Into a folder, where no file among the `inputs` is replaced."""
    folder = ResultFolder(path, "submission", inputs)
    folder.write(submission_files(submission, objections))
    folder.finish()


def submission_files(submission: Submission, objections: Sequence[Objection]) -> dict[str, bytes]:
    """By name: those for the database, and then those for the submitter to read."""
    records, submitter, day = submission.records, submission.submitter, today()
    files: dict[str, bytes] = {}
    texts: dict[str, str] = {}
    if submission.database is Database.NCBI:
        texts = ncbi_texts(submission)
    elif submission.database is Database.DDBJ:
        texts[f"{STEM}.ann"] = ddbj.format_annotation(records, submitter, day)
        texts[f"{STEM}.fasta"] = ddbj.format_sequences(records)
    else:
        for indices in submission.genomes:
            files |= ena_files([records[at] for at in indices], submitter, day)
    names = (
        (each.member.genome.name, each.member.document.file_name, each.name)
        for each in submission.entries
    )
    texts["preview.gb"] = anyascii(format_genbank(records))
    texts["names.tsv"] = tab_separated("sequence file submitted_as", names)
    texts["findings.tsv"] = objections_table(submission, objections)
    return files | {name: text.encode() for name, text in texts.items()}


def ncbi_texts(submission: Submission) -> dict[str, str]:
    """NCBI translates without RNA edits, so the edited proteins go beside the table."""
    records = list(map(_for_the_table, submission.records))
    texts = {
        f"{STEM}.fsa": format_submission(records),
        f"{STEM}.tbl": anyascii(format_feature_table(records)),
        "source.tsv": anyascii(format_sources(records)),
    }
    supplied = (cds for each in records for cds in each.features if cds.has("protein_id"))
    entries = (format_entry(cds.get("protein_id"), "", cds.get("translation")) for cds in supplied)
    if proteins := "".join(entries):
        texts[f"{STEM}.pep"] = proteins
    if submission.submitter.authors:
        texts[TEMPLATE] = format_template(submission.submitter)
    return texts


def _for_the_table(record: Record) -> Record:
    def marked(number: int, cds: Feature) -> Feature:
        cds = replace(cds, qualifiers=tuple(map(_with_joined_stop, cds.qualifiers)))
        if is_edited(cds) and cds.has("translation"):
            # The protein says all that a /transl_except would, and NCBI warns of both together.
            cds = cds.without("transl_except")
            return cds.with_qualifier("protein_id", f"{SUPPLIED}{record.genome.name}_p{number}")
        return cds.with_qualifier("gene", "-") if _is_nameless_orf(cds) else cds

    return replace(record, features=tuple(marked(*each) for each in enumerate(record.features)))


def _with_joined_stop(qualifier: Qualifier) -> Qualifier:
    """tbl2asn cannot read a stop of two bases as a range, but it can as a join of the two."""
    key, value = qualifier
    found = (
        _SHORT_STOP.fullmatch("".join((value or "").split())) if key == "transl_except" else None
    )
    if not found or int(found[3]) != int(found[2]) + 1:
        return qualifier
    return key, f"{found[1]}join({found[2]},{found[3]}){found[4]}"


def _is_nameless_orf(cds: Feature) -> bool:
    """NCBI would name it after the gene around it, unless a dash forbids that."""
    return cds.codes and cds.has("standard_name") and not (cds.has("gene") or cds.has("locus_tag"))
