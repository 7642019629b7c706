"""MtConrad's Evidence-HMM, trained by counting and decoded with each choice of tapes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
from mtconrad_evidence import FOLDS, TEACHING_FOLDS, Excerpt, Sample, folds_after

from cristae import Gene
from cristae.formats.hmm.reading import read_hmm
from cristae.genome import Strand
from cristae.genome.bases import UNKNOWN_BASE
from cristae.hints import Label
from cristae.hmm.estimation import train_hmm
from cristae.hmm.flat import Flat, flatten
from cristae.hmm.labelling import HmmLabelling
from cristae.hmm.model import Hmm
from cristae.hmm.tapes import UNKNOWN
from cristae.hmm.viterbi import viterbi

MODEL = read_hmm(Path(__file__).parents[1] / "examples" / "evidence.hmm")
TAPES = "HEWC"
"""The thesis's letters for the model's tapes, in their order."""
CHOICES = ("HEWC", "HWC", "HEW", "HEC", "HE", "HC", "HW", "H")
WITH_ATA = {"start3+": [0.5, 0, 0.5, 0], "start3-": [0, 0.5, 0, 0.5]}


class Variant(NamedTuple):
    """`weight` multiplies the logarithms of the transitions and of the bases' emissions."""

    weight: float
    ata: bool


VARIANTS = {"4.1": Variant(1, False), "4.2": Variant(30, False), "4.3": Variant(30, True)}


def labels_of(genes: Sequence[Gene], size: int) -> np.ndarray:
    """As indices into the model's labels. Where genes overlap, the last one shows."""
    labels = np.full(size, MODEL.labels.index("intergenic"), np.int8)
    for gene in genes:
        sign = gene.strand.symbol
        labels[gene.span.start : gene.span.end] = MODEL.labels.index(f"intron{sign}")
        coding = np.concatenate([np.arange(exon.start, exon.end) for exon in gene.exons])
        places = [MODEL.labels.index(f"exon{sign}{place}") for place in (1, 2, 3)]
        labels[coding[:: gene.strand]] = np.resize(places, len(coding))
    return labels


def tapes_of(sample: Sample, excerpt: Excerpt) -> np.ndarray:
    tapes = np.zeros((len(TAPES), len(excerpt.genome)), np.int16)
    tapes[0] = MODEL.tapes[0].encode(excerpt.genome.sequence)
    for part in excerpt.protein:
        symbol = 1 + (part.strand is Strand.REVERSE) + 2 * (part.label is Label.INTRON)
        tapes[1, part.span.start : part.span.end] = symbol
    for core in excerpt.cores:
        tapes[2, core.span.start : core.span.end] = 1 + (core.strand is Strand.REVERSE)
    rows = sample.columns.rows[:, excerpt.span.start : excerpt.span.end]
    own, others = rows[sample.columns.own], np.delete(rows, sample.columns.own, axis=0)
    tapes[3] = ((others == own).sum(axis=0) + 1) * (others < UNKNOWN_BASE).any(axis=0)
    return tapes


def _with_tables(model: Hmm, tables: dict[str, np.ndarray]) -> Hmm:
    emissions = (replace(e, table=tables.get(e.name, e.table)) for e in model.emissions)
    return replace(model, emissions=tuple(emissions))


def _trained(samples: Sequence[Sample]) -> dict[bool, Hmm]:
    """With ATA and without. Genes that the model cannot spell teach nothing."""
    taught = [
        (tapes_of(sample, each), labels_of([each.gene], len(each.genome)))
        for sample in samples
        for each in sample.excerpts
        for cds in [each.gene.cds(each.genome)]
        if cds[:3] in ("ATG", "ATA") and cds[-3:] in ("TAA", "TAG")
    ]
    wide = _with_tables(MODEL, {name: np.array([row]) for name, row in WITH_ATA.items()})
    labels = [HmmLabelling(MODEL.labels, known) for _, known in taught]
    model = train_hmm(wide, [tapes for tapes, _ in taught], labels, counting=True).model
    strict = {e.name: e.table for e in MODEL.emissions if e.name in WITH_ATA}
    return {True: model, False: _with_tables(model, strict)}


def _weighted(model: Hmm, weight: float) -> Flat:
    """Dividing the evidence by the weight gives the same path as multiplying all the rest."""
    flat = flatten(model)
    divisors = [1 if each.tape == "dna" else weight for each in model.emissions]
    cells = flat.tables.cells / np.repeat(divisors, np.diff(flat.tables.starts))
    return replace(flat, tables=flat.tables._replace(cells=cells))


def cross_validated(samples: Sequence[Sample]) -> Iterator[tuple[str, str, Excerpt, np.ndarray]]:
    """The thesis's table, the tapes, an excerpt and its predicted labels."""
    for fold in range(1, FOLDS + 1):
        teaching = folds_after(fold, TEACHING_FOLDS)
        models = _trained([each for each in samples if each.fold in teaching])
        flats = {name: _weighted(models[v.ata], v.weight) for name, v in VARIANTS.items()}
        tested = ((s, each) for s in samples if s.fold == fold for each in s.excerpts)
        for sample, excerpt in tested:
            tapes = tapes_of(sample, excerpt)
            for (table, flat), choice in product(flats.items(), CHOICES):
                heeded = np.array([[letter in choice] for letter in TAPES])
                path, _ = viterbi(flat.chain, flat.scores(np.where(heeded, tapes, UNKNOWN)))
                yield table, ", ".join(choice), excerpt, flat.label[path]
