"""A released name, kept for the programs that import it. Use `curation.project_file`.

Nothing in Cristae imports this module, and it loads its one name only when that is asked for.
"""

from importlib import import_module


def __getattr__(name: str) -> object:
    if name != "project_records":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return import_module("cristae.curation.project_file").project_records
