"""From annotated records to a model."""

from collections.abc import Sequence
from dataclasses import replace

from cristae.genome import Record
from cristae.models import Model
from cristae.progress import Progress, silent
from cristae.training.examples import examples_from
from cristae.training.parts import train_parts


def train_model(
    records: Sequence[Record], name: str, *, jobs: int = 1, progress: Progress = silent
) -> Model:
    """Genes that are incomplete, or do not fit their family, are left out."""
    progress("Training profiles, signals and lengths", 0.0)
    examples = examples_from(records)
    genes = sum(len(example.genes) for example in examples)
    provenance = f"{genes} genes of {len(examples)} genomes"
    return replace(train_parts(examples, name), provenance=provenance)
