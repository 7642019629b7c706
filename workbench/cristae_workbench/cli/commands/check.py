"""`cristae check`."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit

from cristae_workbench.cli import options
from cristae_workbench.cli.messages import warn


def check(
    records: Annotated[
        list[Path],
        Argument(metavar="RECORD...", help="Annotation files, folders of them, or projects."),
    ],
    genome: options.GenomeOption = None,
    model: options.ModelOption = None,
    as_json: options.JsonOption = False,
    jobs: options.JobsOption = 1,
) -> None:
    """Audit an existing annotation.

    Lists its problems, and where its conserved genes differ from the prediction. Findings do not
    change the exit code.
    """
    from cristae.curation import Document
    from cristae.curation.checks.audit import Audit, audit
    from cristae.curation.prediction import model_used
    from cristae.curation.project_file import is_project, read_documents
    from cristae.formats.text import located
    from cristae.reports.audit_report import audit_data, audit_text
    from cristae_workbench.cli.batch.inputs import Failures, annotated_records

    failures, used = Failures(), model_used(model) if model else None
    cases: list[tuple[Path, Document]] = []
    for path in dict.fromkeys(records):
        # Where nothing could be read, the reason has been reported and counted.
        with failures.alone(), suppress(Exit):
            if is_project(path):
                cases += [(path, document) for document in read_documents(path)]
            else:
                read = annotated_records([path], failures, genome)
                cases += [(file, Document.of(record)) for file, record in read]

    def work(case: tuple[Path, Document]) -> Audit:
        with located(case[0]):
            return audit(case[1], used)

    reports = []
    for (path, _), found in failures.results(work, cases, jobs):
        for notice in found.notices:
            warn(f"{path}: {notice}")
        if as_json:
            reports.append(audit_data(path, found))
        else:
            print(audit_text(path, found))
    if as_json:
        print(json.dumps({"records": reports}, indent=1))
    failures.exit_if_any()
