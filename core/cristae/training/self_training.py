"""Model-labelled records: what a model is sure of in genomes that nobody has annotated."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from cristae.annotation.annotator import Annotator
from cristae.errors import LimitError
from cristae.genome import Gene, Genome, Record
from cristae.models import Model
from cristae.progress import Progress, silent
from cristae.training.examples import Example, examples_from

LEAST_CONFIDENCE = 0.7
"""A stricter bar keeps only genes like those that the model knows, and so widens nothing."""
LEAST_SURE_SHARE = 0.5
"""A genome with fewer confident genes is too strange to trust: it may be of another clade."""
WEIGHT = 0.5
"""Of a model-labelled genome, beside 1 for an annotated one that is alone in its genus."""
KIN_SHARE, _WORD = 0.5, 6
"""Genomes are kin if their best-conserved proteins share half their words: 89% identity or so."""


def model_labelled(
    model: Model,
    genomes: Sequence[Genome],
    known: Sequence[Example],
    jobs: int = 1,
    progress: Progress = silent,
) -> list[Example]:
    """The confident genes of each genome. The others are marked doubtful.

    Kin of the `known` examples are left out. They add little, and with no organism's name to go
    by, they would let a held-out genus back into training.
    """
    annotator = Annotator(model)
    done: list[Genome] = []

    def annotate(genome: Genome) -> Record:
        progress("Labelling unannotated genomes", len(done) / len(genomes))
        done.append(genome)
        try:
            decoding = annotator.annotate(genome)
        except LimitError:
            return Record(genome)
        return Record(decoding.genome, decoding.posterior().genes)

    with ThreadPoolExecutor(jobs) as pool:
        records = [record for record in pool.map(annotate, genomes) if record.genes]
    known_words = [_words(example, model.clade.probes) for example in known]
    examples = []
    for example in examples_from(records, model.clade) if records else ():
        words = _words(example, model.clade.probes)
        if not any(2 * len(words & k) > KIN_SHARE * (len(words) + len(k)) for k in known_words):
            sure = tuple(filter(_is_sure, example.genes))
            doubtful = example.doubtful + tuple(g for g in example.genes if g not in sure)
            if len(sure) > LEAST_SURE_SHARE * len(example.genes):
                examples.append(replace(example, genes=sure, doubtful=doubtful, weight=WEIGHT))
    return examples


def _is_sure(gene: Gene) -> bool:
    return bool(gene.confidence and gene.confidence.gene >= LEAST_CONFIDENCE and all(gene.groups))


def _words(example: Example, probes: frozenset[str]) -> set[str]:
    proteins = [example.protein(gene) for gene in example.genes if gene.name in probes]
    return {each[at : at + _WORD] for each in proteins for at in range(len(each) - _WORD + 1)}
