"""Gene prediction and curation for mitochondrial genomes.

The names in `__all__` are the public interface. Each is imported on first use, so that
`import cristae` loads neither numpy nor numba.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cristae.annotator import Annotator, load_model
    from cristae.errors import CristaeError, InputError
    from cristae.evaluation import compare
    from cristae.formats.gff3 import format_gff3
    from cristae.formats.hints import read_hints
    from cristae.formats.hmm import read_hmm
    from cristae.formats.hmm_writing import format_hmm
    from cristae.formats.records import read_records
    from cristae.genome import Gene, Genome, Record, Span, Strand, genetic_code
    from cristae.hints import Hint, Interval, Label, Scale
    from cristae.hmm.decoder import HmmDecoder
    from cristae.hmm.estimation import train_hmm
    from cristae.hmm.sampling import sample_hmm

__all__ = [
    "Annotator",
    "CristaeError",
    "Gene",
    "Genome",
    "Hint",
    "HmmDecoder",
    "InputError",
    "Interval",
    "Label",
    "Record",
    "Scale",
    "Span",
    "Strand",
    "compare",
    "format_gff3",
    "format_hmm",
    "genetic_code",
    "load_model",
    "read_hints",
    "read_hmm",
    "read_records",
    "sample_hmm",
    "train_hmm",
]

_HOMES = {
    "annotator": ("Annotator", "load_model"),
    "errors": ("CristaeError", "InputError"),
    "evaluation": ("compare",),
    "formats.gff3": ("format_gff3",),
    "formats.hints": ("read_hints",),
    "formats.hmm": ("read_hmm",),
    "formats.hmm_writing": ("format_hmm",),
    "formats.records": ("read_records",),
    "genome": ("Gene", "Genome", "Record", "Span", "Strand", "genetic_code"),
    "hints": ("Hint", "Interval", "Label", "Scale"),
    "hmm.decoder": ("HmmDecoder",),
    "hmm.estimation": ("train_hmm",),
    "hmm.sampling": ("sample_hmm",),
}

if not TYPE_CHECKING:  # A type checker that saw this would accept any misspelt name.

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{home}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
