"""The authors of the last submission, which the window and the commands both begin with."""

import json
from contextlib import suppress
from pathlib import Path

from platformdirs import user_config_path

from cristae.curation.project_file import MALFORMED
from cristae.curation.project_values import from_json, to_json
from cristae.errors import CristaeError
from cristae.formats.folders import make_folder
from cristae.formats.insdc.submitter import Submitter
from cristae.formats.text import read_text, write_atomically

FORMAT, VERSION = "cristae-authors", 1


def settings_folder() -> Path:
    return user_config_path("cristae", appauthor=False)


class RememberedAuthors:
    def __init__(self, folder: Path | None = None) -> None:
        self.file = (folder or settings_folder()) / "authors.json"

    def read(self) -> Submitter:
        """Nobody, if the file is missing or damaged."""
        with suppress(CristaeError, *MALFORMED):
            stored = json.loads(read_text(self.file))["submitter"]
            submitter: Submitter = from_json(stored, Submitter, dict[str, bytes]().__getitem__)
            return submitter.checked()
        return Submitter()

    def keep(self, submitter: Submitter) -> None:
        """Raises a CristaeError if they cannot be kept."""
        stored = {"format": FORMAT, "version": VERSION, "submitter": to_json(submitter, {})}
        make_folder(self.file.parent)
        write_atomically(self.file, json.dumps(stored, indent=1, ensure_ascii=False) + "\n")
