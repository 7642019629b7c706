"""The calls that `cristae.rna` was released with, which imply the library and the clade."""

from collections.abc import Sequence

from cristae.formats.trained.shipped import shipped_rna_library
from cristae.genome import Genome
from cristae.genome.clade import Clade, shipped_clade
from cristae.progress import Progress, silent
from cristae.rna import cores, drawing, ribosomal, transfer
from cristae.rna.genes import IntronCore, RibosomalRna, TransferRna
from cristae.rna.library import RnaLibrary


def find_trnas(
    genome: Genome, *, animal: bool, library: RnaLibrary | None = None, progress: Progress = silent
) -> tuple[TransferRna, ...]:
    return transfer.find_trnas(genome, _clade(animal), library or shipped_rna_library(), progress)


def find_rrnas(
    genome: Genome,
    *,
    animal: bool,
    library: RnaLibrary | None = None,
    trnas: Sequence[TransferRna] | None = None,
    progress: Progress = silent,
) -> tuple[RibosomalRna, ...]:
    library = library or shipped_rna_library()
    return ribosomal.find_rrnas(genome, _clade(animal), library, trnas, progress)


def find_cores(genome: Genome, library: RnaLibrary | None = None) -> tuple[IntronCore, ...]:
    return cores.find_cores(genome, library or shipped_rna_library())


def cloverleaf(dna: str, anticodon_at: int | None = None) -> drawing.Cloverleaf:
    return drawing.cloverleaf(dna, shipped_rna_library(), anticodon_at)


def _clade(animal: bool) -> Clade:
    return shipped_clade("animals" if animal else "fungi")
