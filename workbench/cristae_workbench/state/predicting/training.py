"""A model from the user's own curated work, and its use for a whole project."""

from collections.abc import Collection, Sequence
from functools import partial
from pathlib import Path

from cristae.curation import ModelUsed
from cristae.curation.project_file import accepted_records, is_project
from cristae.errors import InputError
from cristae.formats.records import read_annotated
from cristae.progress import Progress
from cristae_workbench.state.journal import Journal


def train(sources: Sequence[Path], target: Path, progress: Progress) -> str:
    """From projects' accepted features, and all of other records. Returns its provenance.

    A worker takes this step.
    """
    progress("Reading", 0.0)
    from cristae.formats.trained.model import write_model
    from cristae.training import train_model

    if is_project(target) or target.resolve() in map(Path.resolve, sources):
        raise InputError("choose a name that ends in .model", target)
    records = [
        record
        for path in sources
        for record in (accepted_records if is_project(path) else read_annotated)(path)
    ]
    if any(record.genome.nuclear for record in records):
        raise InputError(
            "the window trains mitochondrial models; for nuclear genes, export them and run "
            "`cristae train --kind nuclear`"
        )
    model = train_model(records, target.stem, progress=progress)
    progress("Saving the model", 1.0)  # The last chance for Cancel to leave no file.
    write_model(model, target)
    return model.provenance


def use_everywhere(journal: Journal, model: ModelUsed | None, but: Collection[int] = ()) -> None:
    """None leaves the choice to each genome."""
    from cristae.curation.prediction import with_model

    journal.perform_everywhere(partial(with_model, used=model), but)
