"""A genome with what its file says about it."""

from dataclasses import dataclass, field

from cristae.genome.feature import GenomeFeature
from cristae.genome.feature_genes import gene_features, gene_of
from cristae.genome.gene import Gene
from cristae.genome.sequence import Genome


@dataclass(frozen=True)
class Header:
    """What a database record says before its features. The definition is the genome's description.

    `fields` has GenBank's keywords in order, each with its lines joined by newlines. A REFERENCE
    is followed by its AUTHORS, TITLE and so on, and ORGANISM has the lineage after its first line.
    """

    fields: tuple[tuple[str, str], ...] = ()
    molecule: str = ""
    division: str = ""
    date: str = ""

    def get(self, keyword: str) -> str:
        return next((text for name, text in self.fields if name == keyword), "")

    @property
    def accession(self) -> str:
        """With its version, if there is one."""
        return next(iter(f"{self.get('VERSION')} {self.get('ACCESSION')}".split()), "").strip(".")

    @property
    def taxonomy(self) -> tuple[str, ...]:
        lineage = " ".join(self.get("ORGANISM").partition("\n")[2].split()).removesuffix(".")
        return tuple(filter(None, map(str.strip, lineage.split(";"))))


@dataclass(frozen=True)
class Record:
    """`genes` are the protein genes. Those of a conserved family carry the family's name.

    `features` is the whole annotation. A reader fills both, so each gene has a CDS among the
    features; a gene may also stand alone. Writers write `all_features`, so a gene that is changed
    or removed must have its old features taken out too.

    `predicted` says that the features are an annotator's, untouched, so that GFF3 may give them
    plain rows. `id_prefix` begins the IDs in exports, in place of the genome's name.
    """

    genome: Genome
    genes: tuple[Gene, ...] = ()
    organism: str = ""
    features: tuple[GenomeFeature, ...] = ()
    header: Header = Header()
    predicted: bool = field(default=False, compare=False)
    id_prefix: str = field(default="", compare=False)

    @property
    def genus(self) -> str:
        """The organism's first word, or the sequence's name where there is no organism."""
        return self.organism.split()[0].strip("[]'") if self.organism.strip() else self.genome.name

    @property
    def bare_genes(self) -> tuple[Gene, ...]:
        """The genes whose exons no CDS among the features has."""
        shapes = (gene_of(each, self.genome) for each in self.features if each.kind == "CDS")
        described = {(shape.strand, shape.exons) for shape in shapes if shape}
        return tuple(gene for gene in self.genes if (gene.strand, gene.exons) not in described)

    @property
    def all_features(self) -> tuple[GenomeFeature, ...]:
        """The features untouched, and after them those of each bare gene."""
        added = (each for gene in self.bare_genes for each in gene_features(gene, self.genome))
        return (*self.features, *added)
