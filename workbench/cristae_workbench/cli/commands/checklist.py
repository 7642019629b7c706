"""`cristae checklist`."""

from itertools import groupby
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from cristae_workbench.cli import options
from cristae_workbench.cli.messages import say


@options.sharing("model", "code", "topology")
def checklist(
    inputs: Annotated[
        list[Path],
        Argument(metavar="INPUT...", help="Bare genomes, annotated records or projects."),
    ],
    output: options.TableOption = None,
    search: Annotated[
        bool, Option(help="Search again for each protein gene that lacks a whole copy.")
    ] = True,
    genome: options.GenomeOption = None,
    jobs: options.JobsOption = 1,
    *,
    asked: options.Asked,
) -> None:
    """List the expected genes: found, split, doubled or missing.

    A file's own features count, and the predicted ones where it has none. A missing protein gene
    is followed by the ORFs that match it best. Findings do not change the exit code.
    """
    from cristae.curation import Document
    from cristae.curation.checklist.candidates import Candidate, search_again
    from cristae.curation.checklist.tally import Item, beside_others, checklist_of
    from cristae.reports.checklist_tables import Cells, checklist_table, item_rows, tally_text
    from cristae_workbench.cli.batch.documents import Examined, examined
    from cristae_workbench.cli.batch.inputs import Failures, with_sequences
    from cristae_workbench.cli.outputs import make_room, put

    request, failures = asked.request(inputs), Failures()
    sources = [*with_sequences(inputs), *request.inputs, *filter(None, [genome])]
    make_room([output] if output else [], sources)

    def work(case: Examined) -> tuple[Document, tuple[Item, ...], dict[str, tuple[Candidate, ...]]]:
        own, items = case.document.genome, checklist_of(case.document, case.annotation)
        known, features = {profile.family for profile in case.profiles}, case.features
        candidates = {
            each.name: search_again(each.name, own, features, case.annotation.clade, case.profiles)
            for each in items
            if search and each.lacking and each.name in known
        }
        return case.document, items, candidates

    rows: list[Cells] = []
    results = examined(request, genome, work, failures, jobs)
    for _, of_file in groupby(results, key=lambda each: each[0]):
        records = [result for _, result in of_file]
        contigs = {
            document.genome.name: items
            for document, items, _ in records
            if document.assembly and any(each.features for each in items)
        }
        for document, items, candidates in records:
            own = document.genome
            say(f"{own.name}: {tally_text(items)}")
            for item in beside_others(items, contigs):
                rows += item_rows(own, item, candidates.get(item.name))
    if rows or not failures.count:
        put(checklist_table(rows), output)
    failures.exit_if_any()
