"""The searches of a mitochondrial genome for all that is not a conserved protein gene."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from cristae import rna
from cristae.alignment.proteins import Alignment
from cristae.alignment.proteins.neighbours import Neighbour
from cristae.alignment.proteins.ranking import ranked
from cristae.alignment.proteins.short_stops import with_short_stops
from cristae.annotation.kinds import FeatureKind
from cristae.formats.trained.shipped import shipped_orf_profiles, shipped_rna_library
from cristae.genome import Genome, Span, Strand, genetic_code
from cristae.models import Model
from cristae.orfs import OpenFrame, open_frames
from cristae.progress import Progress
from cristae.rna.cores import find_cores
from cristae.rna.ribosomal import find_rrnas
from cristae.rna.transfer import find_trnas


class Found(NamedTuple):
    rnas: tuple[rna.Rna, ...]
    cores: tuple[rna.IntronCore, ...]
    frames: tuple[OpenFrame, ...]


@dataclass(frozen=True)
class Searches:
    """For these kinds of feature. With no library, the shipped one is used."""

    genome: Genome
    model: Model
    features: frozenset[FeatureKind]
    library: rna.RnaLibrary | None

    @property
    def warnings(self) -> tuple[str, ...]:
        """The kinds of RNA that are sought, and that a user's library has no model for."""
        if not (library := self.library):
            return ()
        clade = self.model.clade
        lacking = []
        if FeatureKind.TRNAS in self.features and not library.cloverleaves_for(clade):
            lacking.append("tRNAs")
        if FeatureKind.RRNAS in self.features and not library.ribosomal_for(clade):
            lacking.append("rRNAs")
        text = f"the RNA library has no model of {' or '.join(lacking)} for the clade {clade.name}"
        return (text,) if lacking else ()

    def run(self, progress: Progress) -> Found:
        genome, clade, library = (
            self.genome,
            self.model.clade,
            self.library or shipped_rna_library(),
        )
        found, trnas = Found((), (), ()), None
        if FeatureKind.TRNAS in self.features:
            progress("Searching for tRNAs", 0.0)
            trnas = find_trnas(genome, clade, library)
            found = found._replace(rnas=trnas)
        if FeatureKind.RRNAS in self.features:
            progress("Searching for rRNAs", 0.3)
            rrnas = find_rrnas(genome, clade, library, trnas)
            found = found._replace(rnas=found.rnas + rrnas)
        if FeatureKind.CORES in self.features and clade.introns:
            progress("Searching for intron cores", 0.6)
            found = found._replace(cores=find_cores(genome, library))
        if FeatureKind.ORFS in self.features:
            progress("Searching for ORFs", 0.8)
            code = genetic_code(genome.code or self.model.usual_code)
            found = found._replace(frames=open_frames(genome, code, shipped_orf_profiles()))
        return found

    def ended(
        self, alignments: tuple[Alignment, ...], rnas: Sequence[rna.Rna]
    ) -> tuple[Alignment, ...]:
        """In some clades genes end at the tRNAs, or at an edited base."""
        return with_short_stops(self.genome, self.model.clade, alignments, _places(rnas))

    def ranked(
        self, families: tuple[Alignment, ...], rnas: Sequence[rna.Rna]
    ) -> tuple[Alignment, ...]:
        """The families' alignments as the tRNAs end them, with the likeliest structures first."""
        return ranked(self.genome, self.model, self.ended(families, rnas), _places(rnas))

    def with_trnas(self, rnas: tuple[rna.Rna, ...]) -> tuple[rna.Rna, ...]:
        """Where tRNAs end the genes, they are needed whether or not they are to be reported."""
        if FeatureKind.TRNAS in self.features or not self.model.clade.cut_at_trnas:
            return rnas
        return find_trnas(self.genome, self.model.clade, self.library or shipped_rna_library())


def core_spans(dna: str) -> list[Span]:
    """For the protein aligner, whatever features and library are asked for."""
    cores = find_cores(Genome("intron", dna, circular=False), shipped_rna_library())
    return [core.span for core in cores if core.strand is Strand.FORWARD]


def _places(rnas: Sequence[rna.Rna]) -> list[Neighbour]:
    return [(each.span, each.strand) for each in rnas if isinstance(each, rna.TransferRna)]
