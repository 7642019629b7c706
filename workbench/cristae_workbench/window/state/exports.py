"""The files that the shown prediction can be saved as."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from cristae.formats.fasta import format_cds, format_proteins
from cristae.formats.gff3 import format_gff3
from cristae.formats.text import write_atomically
from cristae.genome import Gene, Record
from cristae_workbench.window.state.study import Study


@dataclass(frozen=True)
class Export:
    title: str
    suffix: str
    render: Callable[[Sequence[Record]], str]

    def write(self, path: Path, study: Study, genes: tuple[Gene, ...]) -> None:
        record = Record(study.genome, genes, study.setup.subject.organism)
        write_atomically(path, self.render([record]))


GFF3 = Export("GFF3", ".gff3", format_gff3)
PROTEINS = Export("Proteins", ".faa", format_proteins)
CDS = Export("Coding sequences", ".fna", format_cds)
