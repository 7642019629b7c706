"""The project's samples and authors, edited as steps that can be undone."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from cristae.curation import Change, Document
from cristae.curation.genome_set.titles import organism_of
from cristae.curation.samples import sample_of, set_sample, set_submitter, submitter_of, with_table
from cristae.errors import CristaeError, InputError
from cristae.formats.insdc.sample_fields import FIELDS, checked_value
from cristae.formats.insdc.submitter import Submitter
from cristae.formats.sample_table import format_samples, read_samples
from cristae.formats.text import write_atomically
from cristae.formats.writing import protect_inputs
from cristae_workbench.remembered import RememberedAuthors
from cristae_workbench.state.workspace import Workspace

USUAL_FIELDS = (
    "organism", "strain", "isolate", "specimen_voucher", "geo_loc_name", "collection_date", "host",
    "bioproject", "biosample",
)  # fmt: skip

Place = tuple[int, str]
"""A genome's index and a field."""


class Samples:
    def __init__(self, space: Workspace, memory: RememberedAuthors) -> None:
        self._space, self._memory = space, memory

    @property
    def documents(self) -> tuple[Document, ...]:
        return self._space.project.documents if self._space.project else ()

    @property
    def submitter(self) -> Submitter:
        """The project's own, or else those of the last submission."""
        return submitter_of(self.documents) or self._memory.read()

    def name_submitter(self, submitter: Submitter) -> None:
        """Raises InputError if it cannot be right."""
        submitter = submitter.checked()
        self._enter(
            [set_submitter(d, submitter).document for d in self.documents], "Name the authors"
        )
        try:
            self._memory.keep(submitter)
        except CristaeError as error:
            self._space.refused.emit(f"the authors are kept in this project alone: {error}")

    def enter(self, cells: Mapping[Place, str]) -> dict[Place, str]:
        """Take the good ones as one step, and give the cause for each of the others."""
        documents, faults = list(self.documents), {}
        for (index, key), text in cells.items():
            try:
                value = checked_value(key, text)
                if key == "organism" and not value and documents[index].organism:
                    raise InputError("an organism's name cannot be empty")
            except InputError as error:
                faults[index, key] = str(error)
            else:
                documents[index] = set_sample(documents[index], {key: value}).document
        self._enter(documents, "Describe the samples")
        return faults

    def suggestions(self) -> dict[Place, str]:
        """The organisms that titles and files' names tell, where none is named."""
        bare = (
            (at, each)
            for at, each in enumerate(self.documents)
            if "organism" not in sample_of(each)
        )
        return {(at, "organism"): name for at, each in bare if (name := organism_of(each))}

    def read(self, path: Path) -> list[str]:
        """All of a table or none. Gives its warnings, and raises InputError for its faults."""
        table = read_samples(path)
        self._enter(with_table(self.documents, table), f"Read {path.name}")
        return table.warnings

    def write(self, path: Path, fields: Sequence[str]) -> None:
        protect_inputs([path], self._space.storage.inputs)
        rows = [(each.genome.name, each.file_name, sample_of(each)) for each in self.documents]
        write_atomically(path, format_samples(rows, [key for key in FIELDS if key in fields]))

    def _enter(self, documents: Sequence[Document], title: str) -> None:
        pairs = enumerate(zip(self.documents, documents, strict=True))
        if changes := {at: Change(title, new) for at, (old, new) in pairs if new != old}:
            self._space.journal.enter(changes)
