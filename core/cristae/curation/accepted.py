"""The accepted genes of other genomes, as the proteins that an analysis takes."""

from collections.abc import Iterable

from cristae.curation.document import Document
from cristae.curation.following import Proteins
from cristae.curation.project_file import accepted_records, is_project
from cristae.errors import InputError
from cristae.formats.records import read_annotated
from cristae.formats.text import FilePath
from cristae.genome import Record, Status, genetic_code
from cristae.genome.clade import clade_for
from cristae.genome.soundness import ASSUMED_CODE, is_whole


def read_accepted(paths: Iterable[FilePath]) -> Proteins:
    """A project gives its accepted genes, and an annotated record all its whole ones."""
    proteins: Proteins = ()
    for path in paths:
        own = _proteins(accepted_records(path) if is_project(path) else read_annotated(path))
        if not own:
            raise InputError("this has no whole, named protein gene to follow", path)
        proteins += own
    return proteins


def accepted_beside(document: Document, project: Iterable[Document]) -> Proteins:
    """Those of the project's other genomes."""
    return _proteins(
        other.record(each for each in other.features if each.status is Status.ACCEPTED)
        for other in project
        if other.genome.name != document.genome.name
    )


def _proteins(records: Iterable[Record]) -> Proteins:
    proteins = []
    for record in records:
        genome = record.genome
        clade = clade_for(record.header.taxonomy, genome.code)
        code = genetic_code(genome.code or ASSUMED_CODE)
        whole = (gene for gene in map(clade.named, record.genes) if is_whole(genome, gene, clade))
        proteins += [(gene.name, gene.protein(genome, code)) for gene in whole]
    return tuple(proteins)
