"""What the databases would object to in the samples, the authors and the sequences."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from anyascii import anyascii

from cristae.curation import edits
from cristae.curation.checks.problem import Fix
from cristae.curation.export import correction_notice
from cristae.curation.submission.entries import Entry, Submission
from cristae.curation.submission.feature_checks import feature_objections
from cristae.curation.submission.objection import Objection, Severity, in_order
from cristae.errors import InputError
from cristae.formats.insdc.databases import Database
from cristae.formats.insdc.ddbj import ADDRESS
from cristae.formats.insdc.ena import MANIFEST_FIELDS
from cristae.formats.insdc.sample_fields import ASSEMBLY_FIELDS, checked_value
from cristae.formats.insdc.source import is_complete
from cristae.genome import Span

SHORTEST_SEQUENCE = 200
"""Bases. GenBank takes none with fewer."""
MOST_UNKNOWN = 0.05
"""The share of N, outside gaps, above which NCBI warns."""

_error, _warning = (partial(Objection, severity) for severity in Severity)
_NEEDED = {
    Database.NCBI: ("organism",),
    Database.ENA: ("organism", *MANIFEST_FIELDS.values()),
    Database.DDBJ: ("organism",),
}
_CONTACT = {
    Database.NCBI: ("email", "institution", "city", "country"),
    Database.ENA: (),
    Database.DDBJ: tuple(key for key in ADDRESS.values() if key not in ("department", "state")),
}


def objections(submission: Submission) -> list[Objection]:
    found = [*_of_authors(submission), *_of_the_set(submission)]
    for index, entry in enumerate(submission.entries):
        own = (
            *_of_sample(entry, submission.database),
            *_of_sequence(entry),
            *feature_objections(entry.member, predicted=submission.predicted),
        )
        found += (replace(each, index=index) for each in own)
    return in_order(found)


def _of_authors(submission: Submission) -> Iterator[Objection]:
    database, submitter = submission.database, submission.submitter
    # BankIt and Webin ask for them, but DDBJ has them only from its table.
    say = partial(_error if database is Database.DDBJ else _warning, field="authors")
    lacking = [key.replace("_", " ") for key in _CONTACT[database] if not getattr(submitter, key)]
    if not submitter.authors:
        yield say("NoPubFound", "no author is named")
    elif lacking:
        yield say("MissingPubInfo", f"the first author's address lacks: {', '.join(lacking)}")


def _of_the_set(submission: Submission) -> Iterator[Objection]:
    """What holds for many genomes alike is said once."""
    entries, firsts = submission.entries, [own[0] for own in submission.genomes]
    wanted = dict.fromkeys(
        ("geo_loc_name", "collection_date"), "; give it, or write: not collected"
    )
    if submission.database is Database.ENA:
        wanted = {"locus_tag_prefix": ", which ENA asks of an annotated genome"}
    for key, advice in wanted.items():
        if bare := [at for at in firsts if key not in entries[at].sample]:
            who = "the sample has" if len(bare) == 1 else f"{len(bare):,} samples have"
            index = None if bare[1:] else bare[0]
            yield _warning("MissingQualifier", f"{who} no {key}{advice}", index, field=key)
    asked = Counter(each.sample.get("sequence_id", "").lower() for each in entries)
    for index, entry in enumerate(entries):
        if (name := entry.sample.get("sequence_id")) and asked[name.lower()] > 1:
            text = f"another sequence also has the sequence_id {name}"
            yield _error("CollidingSeqIds", text, index, field="sequence_id")


def _of_sample(entry: Entry, database: Database) -> Iterator[Objection]:
    sample = entry.sample
    for key in (key for key in _NEEDED[database] if key not in sample):
        code = "NoOrgFound" if key == "organism" else "MissingQualifier"
        yield _error(code, f"the sample has no {key}, which {database.name} requires", field=key)
    for key, value in sample.items():
        try:
            # A record's comment on its assembly is free text.
            standard = value if key in ASSEMBLY_FIELDS else checked_value(key, value)
            if standard.replace(" ", "") != value.replace(" ", ""):
                yield _warning("BadQualifier", f"{key} {value!r} should be {standard!r}", field=key)
        except InputError as error:
            yield _error("BadQualifier", str(error), field=key)
        if not value.isascii():
            text = f"the databases take only ASCII, so {key} is written as {anyascii(value)!r}"
            yield _warning("NonAsciiAsn", text, field=key)
    for key in ("variety", "sub_species"):
        if sample.get(key, "") not in sample.get("organism", ""):
            text = f"the organism's name does not have its {key}, {sample[key]}"
            yield _warning("BioSourceInconsistency", text, field=key)
    if entry.member.genome.circular and sample.get("completeness") == "partial":
        fix = Fix("Make it linear", partial(edits.set_topology, circular=False))
        yield _error("CompleteCircleProblem", "a partial sequence cannot be a circle", fix=fix)
    if database is Database.ENA and not is_complete(entry.record.genome):
        text = "ENA takes a partial sequence only as one of several contigs, or by its help desk"
        yield _warning("NotAChromosome", text, field="completeness")


def _of_sequence(entry: Entry) -> Iterator[Objection]:
    genome = entry.member.genome
    dna, size = genome.sequence, len(genome)
    if genome.code is None:
        yield _error("GenCodeInvalid", "it has no genetic code; choose one")
    if size < SHORTEST_SEQUENCE:
        yield _error(
            "ShortSeq", f"it has {size} bases, and GenBank takes {SHORTEST_SEQUENCE} or more"
        )
    for start, end in ((0, size - len(dna.lstrip("N"))), (len(dna.rstrip("N")), size)):
        if start < end and end - start < size:
            trim = partial(edits.correct_bases, start=start, count=end - start, bases="")
            fix = None if genome.circular else Fix("Trim them", trim)
            text = f"it {'ends' if start else 'begins'} with unknown bases ({end - start:,})"
            advice = "; move the origin" if genome.circular else ""
            yield _error("TerminalNs", text + advice, span=Span(start, end), fix=fix)
    in_gaps = sum(len(each.span) for each in entry.record.features if each.kind == "assembly_gap")
    if (share := (dna.count("N") - in_gaps) / size) > MOST_UNKNOWN:
        yield _warning("HighNContentPercent", f"{share:.0%} of its bases are N")
    if notice := correction_notice(entry.member.document):
        yield _warning("CorrectedSequence", notice)
    if not any(each.kind in ("CDS", "tRNA", "rRNA") for each in entry.record.features):
        yield _warning("NoFeatures", "it has no gene, and an organelle's genome must be annotated")
