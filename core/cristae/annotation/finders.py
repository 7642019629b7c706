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
from cristae.rna.search import find_rnas


class Found(NamedTuple):
    """`marks` are the tRNAs that genes may end at, whether or not they are to be reported."""

    rnas: tuple[rna.Rna, ...]
    cores: tuple[rna.IntronCore, ...]
    frames: tuple[OpenFrame, ...]
    marks: tuple[rna.TransferRna, ...] = ()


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

    def run(self, families: tuple[Alignment, ...], progress: Progress) -> Found:
        """The `families` show where RNAs have room."""
        genome, clade, library = (
            self.genome,
            self.model.clade,
            self.library or shipped_rna_library(),
        )
        found = Found((), (), ())
        if clade.cut_at_trnas or self.features & {FeatureKind.TRNAS, FeatureKind.RRNAS}:
            progress("Searching for tRNAs and rRNAs", 0.0)
            genes = [each.best.gene for each in families if each.candidates]
            trnas, rrnas = find_rnas(genome, clade, library, genes)
            asked = (FeatureKind.TRNAS, trnas), (FeatureKind.RRNAS, rrnas)
            rnas = tuple(each for kind, own in asked if kind in self.features for each in own)
            marks = trnas if clade.cut_at_trnas or FeatureKind.TRNAS in self.features else ()
            found = found._replace(rnas=rnas, marks=marks)
        if FeatureKind.CORES in self.features and clade.introns:
            progress("Searching for intron cores", 0.6)
            found = found._replace(cores=find_cores(genome, library, clade))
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


def core_spans(dna: str) -> list[Span]:
    """For the protein aligner, whatever features and library are asked for."""
    cores = find_cores(Genome("intron", dna, circular=False), shipped_rna_library())
    return [core.span for core in cores if core.strand is Strand.FORWARD]


def _places(rnas: Sequence[rna.Rna]) -> list[Neighbour]:
    return [(each.span, each.strand) for each in rnas if isinstance(each, rna.TransferRna)]
