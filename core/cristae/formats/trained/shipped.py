"""The trained files that come with Cristae. Only the functions that need numba load it."""

from functools import cache, lru_cache
from importlib import resources
from importlib.resources.abc import Traversable
from pathlib import Path
from typing import TYPE_CHECKING

from cristae.errors import InputError
from cristae.formats.text import FilePath
from cristae.formats.trained.archives import MODEL_FILE
from cristae.formats.trained.clades import clade_in
from cristae.genome.clade import Clade

if TYPE_CHECKING:
    from cristae.models import Model
    from cristae.orfs.profiles import OrfProfiles
    from cristae.rna.library import RnaLibrary

SHIPPED_MODELS = ("fungi", "yeast", "animal", "coral", "protist", "plant")
"""The mitochondrial ones, among which the best is chosen."""
MODEL_NAMES = (*SHIPPED_MODELS, "fly")


def load_model(name_or_path: FilePath) -> "Model":
    """A shipped model by its name, or a model file."""
    from cristae.formats.trained.model import read_model

    if name_or_path in MODEL_NAMES:
        return _shipped_model(str(name_or_path))
    if not Path(name_or_path).exists():
        shipped = ", ".join(MODEL_NAMES)
        raise InputError(f"no such model file, and the shipped models are {shipped}", name_or_path)
    return read_model(name_or_path)


def shipped_model_bytes(name: str) -> bytes:
    """The file of one of MODEL_NAMES."""
    if name not in MODEL_NAMES:
        raise InputError(f"there is no model {name}; the shipped ones are {', '.join(MODEL_NAMES)}")
    return _file(f"{name}.model").read_bytes()


@lru_cache(maxsize=8)
def clade_of_model(model: str | bytes) -> Clade:
    """That of a shipped model's name, or of a model file's bytes. Only the header is unpacked."""
    data = shipped_model_bytes(model) if isinstance(model, str) else model
    with MODEL_FILE.opened(data, "the model", "a Cristae model") as archive:
        return clade_in(archive.header)


@cache
def shipped_rna_library() -> "RnaLibrary":
    from cristae.formats.trained.rna_library import unpack_library

    return unpack_library(_file("mito.rna").read_bytes(), "mito.rna", shipped=True)


@cache
def shipped_orf_profiles() -> "OrfProfiles":
    from cristae.formats.trained.orf_profiles import read_orf_profiles

    with resources.as_file(_file("introns.orfs")) as path:
        return read_orf_profiles(path)


@cache
def _shipped_model(name: str) -> "Model":
    from cristae.formats.trained.model import unpack_model

    return unpack_model(shipped_model_bytes(name), name, shipped=True)


def _file(name: str) -> Traversable:
    return resources.files("cristae_resources") / "models" / name
