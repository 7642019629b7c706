"""Gene prediction and curation for mitochondrial genomes.

The names in `__all__` are the public interface. Each is imported on first use, so that
`import cristae` loads neither numpy nor numba.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cristae.annotation.annotator import Annotator
    from cristae.errors import CristaeError, InputError
    from cristae.evaluation import compare
    from cristae.formats.evidence.hints import read_hints
    from cristae.formats.gff3.writing import format_gff3
    from cristae.formats.hmm.reading import read_hmm
    from cristae.formats.hmm.writing import format_hmm
    from cristae.formats.records import read_records
    from cristae.formats.trained.shipped import load_model
    from cristae.formats.writing import format_records, write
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
    "format_records",
    "genetic_code",
    "load_model",
    "read_hints",
    "read_hmm",
    "read_records",
    "sample_hmm",
    "train_hmm",
    "write",
]

_HOMES = {
    "annotation.annotator": ("Annotator",),
    "errors": ("CristaeError", "InputError"),
    "evaluation": ("compare",),
    "formats.gff3.writing": ("format_gff3",),
    "formats.evidence.hints": ("read_hints",),
    "formats.hmm.reading": ("read_hmm",),
    "formats.hmm.writing": ("format_hmm",),
    "formats.records": ("read_records",),
    "formats.trained.shipped": ("load_model",),
    "formats.writing": ("format_records", "write"),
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
