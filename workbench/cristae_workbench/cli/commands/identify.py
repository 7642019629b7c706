"""`cristae identify`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

from typer import Argument, Option

from cristae.errors import InputError
from cristae_workbench.cli import options
from cristae_workbench.cli.messages import say

if TYPE_CHECKING:
    from cristae.curation.checklist.matches import FamilyMatch
    from cristae.genome import Feature
    from cristae_workbench.cli.batch.documents import Examined


class _Answer(NamedTuple):
    genome: str
    query: str
    location: str
    residues: int
    matches: Sequence["FamilyMatch"]


@options.sharing("model", "code", "topology")
def identify(
    inputs: Annotated[
        list[Path] | None,
        Argument(metavar="[INPUT...]", help="Bare genomes, annotated records or projects."),
    ] = None,
    gene: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="A CDS by its name, such as orf215. Repeatable."),
    ] = None,
    location: Annotated[
        list[str] | None,
        Option(metavar="A..B", help="A CDS by its place, or 'complement(A..B)'. Repeatable."),
    ] = None,
    proteins: Annotated[
        list[Path] | None, Option(metavar="FILE", help="Proteins in FASTA. Repeatable.")
    ] = None,
    alignments: Annotated[
        bool, Option("--alignments", help="Write the alignments in place of the table.")
    ] = False,
    output: options.TableOption = None,
    genome: options.GenomeOption = None,
    jobs: options.JobsOption = 1,
    *,
    asked: options.Asked,
) -> None:
    """Compare ORFs with every gene family.

    Gives the three best families of each, and whether each match is sure, likely or weak. Without
    --gene or --location, it takes every ORF that has no family's name.
    """
    from cristae.curation.checklist import matches
    from cristae.formats.evidence.protein_files import read_proteins
    from cristae.formats.text import located
    from cristae.formats.trained.shipped import load_model
    from cristae.genome.translation import translate
    from cristae_workbench.cli.batch.documents import examined
    from cristae_workbench.cli.batch.inputs import Failures, with_sequences
    from cristae_workbench.cli.outputs import make_room, put

    if not inputs and (gene or location or not proteins):
        raise InputError("give a genome, or proteins with --proteins")
    request, failures = asked.request(inputs), Failures()
    others = [*request.inputs, *(proteins or ()), *filter(None, [genome])]
    make_room([output] if output else [], [*with_sequences(request.paths), *others])

    def work(case: "Examined") -> list[_Answer]:
        own, found = case.document.genome, []
        for cds in _queries(case, gene or (), location or ()):
            protein = translate(cds, own).removesuffix("*")
            best = matches.identify(protein, case.profiles)
            found.append(_Answer(own.name, cds.name, cds.location(own), len(protein), best))
        return found

    answers = [each for _, own in examined(request, genome, work, failures, jobs) for each in own]
    for path in dict.fromkeys(proteins or ()):
        profiles = matches.every_profile(load_model(request.model) if request.model else None)
        with failures.alone(), located(path):
            for name, protein in read_proteins(path).items():
                found = matches.identify(protein, profiles)
                answers.append(_Answer("", name, "", len(protein), found))
    if answers or not failures.count:
        put(_text(answers, alignments), output)
    failures.exit_if_any()


def _queries(case: "Examined", names: Sequence[str], places: Sequence[str]) -> list["Feature"]:
    from cristae.curation.checklist.presence import family_named
    from cristae.formats.names import listing
    from cristae.genome import Feature

    genome, clade = case.document.genome, case.annotation.clade
    every = sorted((each for each in case.features if each.kind == "CDS"), key=lambda f: f.span)
    if not (names or places):
        if not (orfs := [each for each in every if not family_named(each, clade)]):
            say(f"{genome.name}: it has no ORF without a name")
        return orfs
    found = [Feature.parse("CDS", each, genome, [("gene", "ORF")]) for each in places]
    for name in names:
        if not (own := [each for each in every if each.name in (name, clade.family_of(name))]):
            known = listing(each.name for each in every) if every else "none"
            raise InputError(f"{genome.name} has no CDS named {name!r}; it has {known}")
        found += own
    return found


def _text(answers: Sequence[_Answer], alignments: bool) -> str:
    from cristae.reports.checklist_tables import Cells, alignment_text, match_cells, match_table

    rows: list[Cells] = []
    paragraphs = []
    for each in answers:
        query = each.genome, each.query, each.location
        title = " ".join(filter(None, query))
        if not each.matches:
            rows.append((*query, "", each.residues, "", "", "no match"))
            paragraphs.append(f"{title}: no match\n")
        for match in each.matches:
            rows.append((*query, match.family, *match_cells(each.residues, match)))
            paragraphs.append(
                f"{title} against {match.family}: {match.strength}; {match.identity:.0%} identical"
                f" over {match.coverage:.0%} of the family\n\n{alignment_text(each.query, match)}"
            )
    return "\n".join(paragraphs) if alignments else match_table(rows)
