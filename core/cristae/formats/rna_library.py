"""A released name, kept for the programs that import it. Use `formats.trained.rna_library`."""

from cristae.formats.trained.rna_library import read_library, write_library

__all__ = ["read_library", "write_library"]
