"""A library of reads, from its files to its hints and report. One pass serves every genome."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain, count

import numpy as np

from cristae.alignment.proteins import align_families, best_fit
from cristae.alignment.reads.hinting import READS_BONUS, read_hints_of
from cristae.alignment.reads.library import Findings, sum_up
from cristae.alignment.reads.pileup import Pileup
from cristae.alignment.reads.sieve import Sieve
from cristae.errors import InputError
from cristae.formats.evidence.importing import HintFile
from cristae.formats.evidence.report import ImportReport
from cristae.formats.names import listing
from cristae.formats.reads.batches import LibraryReader
from cristae.formats.reads.mates import Library
from cristae.formats.reads.notes import notes_on
from cristae.formats.text import FilePath
from cristae.formats.trained.shipped import SHIPPED_MODELS, load_model
from cristae.genome import Gene, Genome
from cristae.progress import Progress, silent

UNALIGNED = "not on the genome, as nuclear reads are not"
_STREAMING = 0.9
"""Of the progress."""


def import_reads(
    library: Library,
    genomes: Sequence[Genome],
    *,
    taken: Collection[str] = (),
    model: FilePath | None = None,
    skip_others: bool = False,
    progress: Progress = silent,
) -> HintFile:
    """Each genome gets what it would get alone. `model` finds the conserved genes.

    A library with no read on any genome is an error, unless `skip_others`.
    """
    group = _group(library, taken)
    names = " and ".join(file.path.name for file in library.files)
    progress(f"Aligning {names}", 0.0)
    reader, sieve = LibraryReader(library, genomes), Sieve(genomes)
    pileups, aligned = list(map(Pileup, genomes)), 0
    for batch in reader.batches():
        chosen, placed = sieve.passing(batch), np.zeros(batch.size, bool)
        for pileup in pileups:
            placed[pileup.add(batch, chosen)] = True
            progress(f"Aligning {names}", _STREAMING * reader.done)
        aligned += int(placed.sum())
    first = library.files[0]
    if not reader.total and not skip_others:
        raise InputError("the file holds no reads with bases", first.path)
    if not aligned and not skip_others:
        raise InputError(
            f"none of its {reader.total:,} reads aligns to {listing(g.name for g in genomes)}: "
            "they seem to be of another genome",
            first.path,
        )
    found: dict[str, Findings] = {}
    for number, pileup in enumerate(pileups):
        done = _STREAMING + (1 - _STREAMING) * number / len(pileups)

        def tick(step: str, share: float, done: float = done) -> None:
            progress(f"Placing the introns of {names}", done)

        tick("", 0.0)
        if pileup.aligned:
            genes = _conserved_genes(pileup.genome, str(model) if model else None)
            found[pileup.genome.name] = sum_up(pileup, genes, group, reader.total, tick)
    hints = {g.name: read_hints_of(found[g.name]) if g.name in found else () for g in genomes}
    bonuses = {group: READS_BONUS} if any(hints.values()) else {}
    notes = [f"the second mates are in {file.path.name}" for file in library.files[1:]]
    notes += [note for each in found.values() for note in notes_on(each)]
    if bare := [each.name for each in genomes if each.name not in found]:
        another = "" if found else ": they seem to be of another genome"
        notes.append(f"no read aligns to {listing(bare)}{another}")
    dropped = {UNALIGNED: reader.total - aligned, **reader.left_out}
    report = ImportReport(
        first.path,
        f"{first.format} reads",
        aligned,
        sum(map(len, hints.values())),
        tuple(bonuses),
        {cause: reads for cause, reads in dropped.items() if reads},
        notes=tuple(notes),
    )
    return HintFile(hints, bonuses, report, reads={n: (each.reads,) for n, each in found.items()})


def _group(library: Library, taken: Collection[str]) -> str:
    name = library.files[0].path.name
    numbered = (f"{name}-{copy}" for copy in count(2))
    return next(each for each in chain([library.stem, name], numbered) if each not in taken)


@lru_cache(maxsize=16)
def _conserved_genes(genome: Genome, model: str | None) -> tuple[Gene, ...]:
    """Kept, for the next library of the same genome."""
    fit = best_fit(genome, list(map(load_model, [model] if model else SHIPPED_MODELS)))
    coded = replace(genome, code=genome.code or fit.code)
    return tuple(each.best.gene for each in align_families(coded, fit.model))
