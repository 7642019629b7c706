"""`cristae submit`."""

from collections import Counter
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

from typer import Option

from cristae.errors import CristaeError, InputError
from cristae.formats.insdc.databases import Database
from cristae.reports.wording import counted
from cristae_workbench.cli import options
from cristae_workbench.cli.messages import say, warn

if TYPE_CHECKING:
    from cristae.curation.submission.entries import Submission
    from cristae.curation.submission.objection import Objection
    from cristae.formats.insdc.submitter import Submitter

_MOST_ALIKE = 5
"""Warnings with one code that are printed. findings.tsv has them all."""


_Address = Annotated[str | None, Option(metavar="TEXT", help="The first author's.")]


@options.sharing("model", "code", "topology")
def submit(
    inputs: options.FinishedArgument,
    output: options.FolderOption,
    samples: options.SamplesOption = None,
    to: Annotated[Database, Option(case_sensitive=False, help="The database.")] = Database.NCBI,
    author: Annotated[
        list[str] | None,
        Option(
            metavar="NAME",
            help='As "Surname, Given". Repeatable. Authors, title and address are remembered.',
        ),
    ] = None,
    title: Annotated[str | None, Option(metavar="TEXT", help="That of the paper.")] = None,
    email: _Address = None,
    institution: _Address = None,
    department: _Address = None,
    street: _Address = None,
    city: _Address = None,
    state: _Address = None,
    postal_code: _Address = None,
    country: _Address = None,
    locus_tag_prefix: Annotated[
        str, Option(metavar="PREFIX", help="Give locus tags, where the table names no prefix.")
    ] = "",
    curated_only: options.CuratedOnlyOption = False,
    validate: Annotated[
        bool, Option(help="Run NCBI's table2asn or tbl2asn too, if one is installed.")
    ] = True,
    strict: Annotated[
        bool, Option("--strict", help="Write nothing and exit with 2 if the check finds an error.")
    ] = False,
    genome: options.GenomeOption = None,
    jobs: options.JobsOption = 1,
    *,
    asked: options.Asked,
) -> None:
    """Check genomes, and write the files of a submission to NCBI, ENA or DDBJ.

    Nothing is sent. DIR/findings.tsv lists what the database would object to.
    """
    from cristae.curation.samples import sample_of, set_sample, submitter_of
    from cristae.curation.submission.entries import Submission
    from cristae.curation.submission.files import write_submission
    from cristae.curation.submission.objection import errors_among
    from cristae.curation.submission.review import reviewed, verdict
    from cristae.formats.names import listing
    from cristae_workbench.cli.batch import finished
    from cristae_workbench.cli.batch.inputs import Failures, with_sequences

    request, failures = asked.request(inputs), Failures()
    given = finished.read_inputs(request, genome, failures)
    failures.exit_if_any()
    given = finished.with_samples(given, samples) if samples else given
    if bare := [e.document.genome.name for e in given if "organism" not in sample_of(e.document)]:
        advice = "fill in the column organism" if samples else "give a table with --samples"
        raise InputError(f"no organism is named for {listing(bare)}; {advice}", samples)
    for at, each in enumerate(given if locus_tag_prefix else ()):
        values = {"locus_tag_prefix": locus_tag_prefix} | sample_of(each.document)
        given[at] = replace(each, document=set_sample(each.document, values).document)
    texts = {
        "title": title, "email": email, "institution": institution, "department": department,
        "street": street, "city": city, "state": state, "postal_code": postal_code,
        "country": country,
    }  # fmt: skip
    submitter = _submitter(submitter_of(each.document for each in given), author, texts)
    members = [each.member for each in finished.finish(given, failures, jobs)]
    failures.exit_if_any()
    submission = Submission.of(members, to, submitter, predicted=not curated_only)
    found, checkers = reviewed(submission, validate=validate)
    _tell(submission, found)
    errors = errors_among(found)
    say(verdict(found, checkers))
    if errors and strict:
        raise InputError(f"nothing is written, for {to.name} would refuse this submission")
    sources = [*with_sequences(inputs), *request.inputs, *filter(None, (samples, genome))]
    write_submission(submission, found, output, sources)
    say(f"Wrote {counted(len(members), 'sequence')} for {to.name} to {output}")
    if errors:
        warn(f"mend the errors in {output / 'findings.tsv'} before you send it")


def _submitter(
    own: "Submitter | None", authors: list[str] | None, texts: dict[str, str | None]
) -> "Submitter":
    """The options go over a project's own, or else over those of the last time."""
    from cristae.formats.insdc.submitter import Author
    from cristae_workbench.remembered import RememberedAuthors

    memory = RememberedAuthors()
    before = own or memory.read()
    names = Author.parse_all(";".join(authors or ()))
    typed = {key: text for key, text in texts.items() if text is not None}
    new = replace(before, authors=names or before.authors, **typed).checked()
    if authors or typed:
        try:
            memory.keep(new)
        except CristaeError as error:
            warn(f"the authors cannot be remembered: {error}")
    if new.authors:
        cited = ", ".join(each.cited for each in new.authors)
        say(f"Authors: {cited}; title: {new.title or 'none'}")
    return new


def _tell(submission: "Submission", found: list["Objection"]) -> None:
    for line in submission.renamings:
        say(line)
    alike = Counter[str]()
    for each in found:
        alike[each.code] += each.severity == "warning"
        if alike[each.code] <= _MOST_ALIKE or each.severity == "error":
            name = "" if each.index is None else f"{submission.entries[each.index].name}: "
            fix = f". Fix in the window: {each.fix.title}" if each.fix else ""
            say(f"{each.severity}: {name}{each.message} [{each.code}]{fix}")
    for code, count in alike.items():
        if count > _MOST_ALIKE:
            warn(f"and {count - _MOST_ALIKE:,} more of [{code}]")
