"""Another name for `formats.trained.shipped.shipped_rna_library`."""

from importlib import import_module

shipped_library = import_module("cristae.formats.trained.shipped").shipped_rna_library
