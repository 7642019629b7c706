"""Laying genes out along a genome."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from cristae.errors import InputError
from cristae.evaluation.simulation.coding import Coding, sample_family, sample_orf
from cristae.evaluation.simulation.introns import Intron, sample_introns
from cristae.evaluation.simulation.reads import sample_reads
from cristae.evaluation.simulation.sampler import Sampler
from cristae.genome import Gene, Genome, Record, Span, Strand, genetic_code
from cristae.genome.bases import reverse_complement
from cristae.hints import Hint
from cristae.models import Model, Profile, Signal

MOST_WRONG = 0.9
MOST_FEATURES = 200
"""Of introns, and of ORFs: beyond any known mitochondrion."""
LONGEST_SPACER = 10_000
_REVERSE_SHARE = 0.35


@dataclass(frozen=True)
class Simulation:
    """A genome with its true genes, and hints of the group READS."""

    record: Record
    hints: tuple[Hint, ...]


def simulate(
    model: Model,
    *,
    seed: int = 0,
    name: str = "simulated",
    code: int | None = None,
    circular: bool = True,
    families: Sequence[str] | None = None,
    orfs: int = 2,
    introns: int = 6,
    spacer: int = 500,
    wrong: float = 0.25,
) -> Simulation:
    """Sample a genome. The same model and arguments give the same one.

    It has a gene for each of `families` (all the model's by default) and `orfs` genes of no
    family, in random order, about `spacer` bases apart. Given two genes, both strands have one;
    given two introns, both groups do. `wrong` is the share of hints that the true genes break.
    """
    for what, value, most in (
        ("the number of ORFs", orfs, MOST_FEATURES),
        ("the number of introns", introns, MOST_FEATURES),
        ("the spacer", spacer, LONGEST_SPACER),
        ("the share of wrong hints", wrong, MOST_WRONG),
    ):
        if not 0 <= value <= most:
            raise InputError(f"{what} must be from 0 to {most:,}, not {value}")
    if model.nuclear:
        raise InputError(f"only mitochondrial genomes are simulated, and {model.name} is nuclear")
    if seed < 0:
        raise InputError(f"the seed must be 0 or more, not {seed}")
    sampler = Sampler(model, genetic_code(model.usual_code if code is None else code), seed)
    if not sampler.code.stops:
        raise InputError(f"genetic code {code} has no stop codon")
    codings = [sample_family(sampler, profile) for profile in _profiles(model, families)]
    codings += [sample_orf(sampler) for _ in range(orfs)]
    if not codings:
        raise InputError("a genome needs at least one family or ORF")
    inserts = sample_introns(sampler, codings, introns)

    def gap() -> str:
        return sampler.dna(model.content.intergenic, int(sampler.random.gamma(4, spacer / 4)))

    dna, genes = "", []
    order = sampler.random.permutation(len(codings))
    for index, strand in zip(order.tolist(), _strands(sampler, len(order)), strict=True):
        locus, gene = _locus(sampler, codings[index], inserts[index], strand)
        dna += gap()
        genes.append(replace(gene, exons=tuple(exon.shifted(len(dna)) for exon in gene.exons)))
        dna += locus
    description = f"simulated from the {model.name} model with seed {seed}"
    genome = Genome(name, dna + gap(), circular, sampler.code.number, description)
    hints = sample_reads(sampler.random, genome, genes, wrong)
    return Simulation(Record(genome, tuple(genes)), hints)


def _profiles(model: Model, families: Sequence[str] | None) -> list[Profile]:
    known: dict[str, Profile] = {}
    for profile in model.profiles:
        known.setdefault(profile.family, profile)
    family_of = model.clade.family_of
    for name in families or ():
        if family_of(name) not in known:
            raise InputError(f"the model has no family {name!r}; it has {', '.join(known)}")
    return [known[family_of(name) or name] for name in (known if families is None else families)]


def _strands(sampler: Sampler, count: int) -> list[Strand]:
    reverse = max(round(count * _REVERSE_SHARE), min(count - 1, 1))
    ranks = sampler.random.permutation(count)
    return [Strand.REVERSE if rank < reverse else Strand.FORWARD for rank in ranks]


def _locus(
    sampler: Sampler, coding: Coding, introns: Sequence[Intron], strand: Strand
) -> tuple[str, Gene]:
    """A gene's DNA between its start and stop signals, and the gene as it lies on that DNA."""
    cds = coding.cds
    dna = sampler.around(Signal.START, dict(enumerate(cds[:3])))[0]
    exons = []
    edges = pairwise([0, *(intron.place for intron in introns), len(cds)])
    trailer = sampler.around(Signal.STOP, dict(enumerate(cds[-3:], -3)))[1]
    for (start, end), following in zip(edges, [*(i.dna for i in introns), trailer], strict=True):
        exons.append(Span(len(dna), len(dna) + end - start))
        dna += cds[start:end] + following
    gene = Gene(coding.name, Strand.FORWARD, tuple(exons), tuple(i.group for i in introns))
    if strand is Strand.FORWARD:
        return dna, gene
    return reverse_complement(dna), gene.mirrored(Genome(coding.name, dna, circular=False))
