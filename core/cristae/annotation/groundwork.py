"""The slow searches of a mitochondrial genome, which no hint, bonus or pin bears on."""

from functools import partial
from typing import NamedTuple

from cristae.alignment.proteins import Alignment, hints_from
from cristae.alignment.proteins.families import find_families
from cristae.annotation.apart import Apart, set_apart
from cristae.annotation.cache import Cache
from cristae.annotation.finders import Found, Searches, core_spans
from cristae.annotation.model_choice import Choice
from cristae.genome import Genome
from cristae.hints import Hint
from cristae.progress import Progress, portion

_families = partial(find_families, cores=core_spans)


class Groundwork(NamedTuple):
    """Most of an analysis's time, and little to store. `families` are ranked, and give `hints`."""

    choice: Choice
    families: tuple[Alignment, ...]
    found: Found
    apart: Apart
    hints: tuple[Hint, ...]


def searched(
    cache: Cache, choice: Choice, searches: Searches, others: tuple[Genome, ...], progress: Progress
) -> Groundwork:
    """`others` are the further contigs of the genome."""
    genome, model = searches.genome, searches.model
    findings = cache(_families, genome, model, others, progress=portion(progress, 0.05, 0.45))
    found = cache(
        Searches.run, searches, findings.alignments, progress=portion(progress, 0.45, 0.6)
    )
    families = cache(Searches.ranked, searches, findings.alignments, found.marks)
    apart = cache(set_apart, genome, model, findings)
    return Groundwork(choice, families, found, apart, cache(hints_from, genome, families))
