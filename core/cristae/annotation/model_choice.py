"""One model and one genetic code for a sequence, or for all the contigs of an assembly."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from cristae.alignment.proteins import best_fit
from cristae.genome import Genome
from cristae.models import Model

POOR_CODE = 15.0
"""Nats by which another code must fit better to draw a warning, or to overrule an assembly's."""
POOR_RATE = 0.8
"""Nats a residue of the probes, under which no model fits well. Flatworms, which a model knows but
which change fast, stay just above it."""
LARGEST_ASSEMBLY = 3_000_000
"""Bases. A larger file is a collection of genomes, and each is judged alone."""
WHOLE_SCORE = 2000.0
"""Nats. A sequence that matches a model this well is a genome, and needs no other's evidence."""
CLEAR_SHARE, CLEAR_NATS = 0.25, 50.0
"""By how much another model must match a contig better. Kindred models differ by less."""
WHOLE_SHARE, LEAST_WHOLE = 0.7, 500.0
"""A sequence that has this share of its whole file's score, and so many nats, is a genome. No
column scores twice, so no two contigs of one genome have that much."""
_MOST_TRIED = 6
"""Of a file's longest sequences, to tell whether two of them are genomes."""

_SPACER = "N" * 300
"""Between joined contigs: too long for a match to run across."""


@dataclass(frozen=True)
class Assembly:
    """What fits a file's contigs taken together. `model` is a model's name.

    A trans-spliced gene may have parts on several of the `contigs`.
    """

    model: str
    code: int
    contigs: tuple[Genome, ...] = field(default=(), compare=False, repr=False)

    def others(self, contig: Genome) -> tuple[Genome, ...]:
        return tuple(each for each in self.contigs if each.name != contig.name)


class Choice(NamedTuple):
    """`better_code` is one that fits far better than the genome's stated code, if one does."""

    model: Model
    code: int
    better_code: int | None
    poor_fit: bool = False


def assembly_of(contigs: Sequence[Genome], models: Sequence[Model]) -> Assembly | None:
    """None for a single sequence, for several genomes, and for more than one assembly holds."""
    if len(contigs) < 2 or sum(map(len, contigs)) > LARGEST_ASSEMBLY:
        return None
    joined = _SPACER.join(sorted(contig.sequence for contig in contigs))
    fit = best_fit(Genome("assembly", joined, circular=False), models)
    longest = sorted(contigs, key=len, reverse=True)[:_MOST_TRIED]
    least = max(WHOLE_SHARE * fit.score, LEAST_WHOLE)
    genomes = (each for each in longest if best_fit(each, models).score >= least)
    if next(genomes, None) and next(genomes, None):
        return None
    joins = any(family.trans_spliced for family in fit.model.clade.families)
    return Assembly(fit.model.name, fit.code, tuple(contigs) if joins else ())


def choose(genome: Genome, models: Sequence[Model], assembly: Assembly | None = None) -> Choice:
    """A contig follows its assembly unless its own sequence clearly says otherwise."""
    fit = best_fit(genome, models)
    code = fit.code
    shared = [model for model in models if assembly and model.name == assembly.model]
    if assembly and shared and fit.score < WHOLE_SCORE:
        common = fit if fit.model is shared[0] else best_fit(genome, shared)
        if fit.score - common.score < max(CLEAR_NATS, CLEAR_SHARE * fit.score):
            fit = common
            clear = fit.codes[fit.code] - fit.codes[assembly.code] > POOR_CODE
            code = fit.code if clear else assembly.code
    code = genome.code or code
    poor = fit.codes[fit.code] - fit.codes.get(code, fit.codes[1]) > POOR_CODE
    return Choice(fit.model, code, fit.code if poor else None, 0 < fit.rate < POOR_RATE)
