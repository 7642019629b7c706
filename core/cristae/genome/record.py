"""A genome with what its file says about it."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from cristae.genome.clade import Clade, clade_for
from cristae.genome.feature import Feature
from cristae.genome.feature_genes import gene_features
from cristae.genome.gene import Gene, structure_of
from cristae.genome.grouping import flattened, grouped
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


@dataclass(frozen=True, init=False, eq=False)
class Record:
    """A genome with its annotation, all of which is in `features`.

    Given `genes`, it has those protein genes and no others: each gets the features that it lacks.
    `model` names the model that predicted it, if one did. `id_prefix` begins the IDs in exports,
    in place of the genome's name. `others` are further sequences on which its genes may go on.
    """

    genome: Genome
    organism: str
    features: tuple[Feature, ...]
    header: Header
    model: str
    id_prefix: str
    others: tuple[Genome, ...] = field(repr=False)

    def __init__(
        self,
        genome: Genome,
        genes: Iterable[Gene] | None = None,
        organism: str = "",
        features: Iterable[Feature] = (),
        header: Header | None = None,
        *,
        model: str = "",
        id_prefix: str = "",
        others: Iterable[Genome] = (),
    ) -> None:
        fields = vars(self)
        fields.update(genome=genome, organism=organism, header=header or Header())
        fields.update(features=tuple(features), model=model, id_prefix=id_prefix)
        fields.update(others=tuple(others))
        if genes is not None:
            # The view starts out as it was given, and so keeps that order.
            given = fields["genes"] = tuple(genes)
            fields.update(features=self._features_with(given))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self._said() == other._said()

    def __hash__(self) -> int:
        return hash(self._said())

    def _said(self) -> tuple[object, ...]:
        return self.genome, self.genes, self.organism, self.features, self.header

    @cached_property
    def genes(self) -> tuple[Gene, ...]:
        """A view of each CDS that is one run of exons. A conserved one has its family's name."""
        return tuple(each.gene for each in self.features if each.gene)

    @property
    def clade(self) -> Clade:
        """The shipped one that its lineage or its genetic code names."""
        return clade_for(self.header.taxonomy, self.genome.code)

    @property
    def genus(self) -> str:
        """The organism's first word, or the sequence's name where there is no organism."""
        return self.organism.split()[0].strip("[]'") if self.organism.strip() else self.genome.name

    def _features_with(self, genes: tuple[Gene, ...]) -> tuple[Feature, ...]:
        waiting: defaultdict[object, list[int]] = defaultdict(list)
        for number, gene in enumerate(genes):
            waiting[structure_of(gene)].append(number)
        kept, bare = [], dict(enumerate(genes))
        for each in grouped(self.features, self.genome, self.clade):
            if not each.gene:
                kept.append(each)
            elif numbers := waiting[structure_of(each.gene)]:
                kept.append(each.with_gene(bare.pop(numbers.pop(0))))
        added = (gene_features(gene, self.genome, (), self.clade) for gene in bare.values())
        return (*flattened(kept), *(each for group in added for each in group))
