"""The library that comes with Cristae."""

from functools import cache
from importlib import resources

from cristae.rna.library import RnaLibrary

SHIPPED_LIBRARY = "mito.rna"


@cache
def shipped_library() -> RnaLibrary:
    # The format imports this package for the types that it reads.
    from cristae.formats.trained.rna_library import unpack_library

    file = resources.files("cristae_resources") / "models" / SHIPPED_LIBRARY
    return unpack_library(file.read_bytes(), SHIPPED_LIBRARY)
