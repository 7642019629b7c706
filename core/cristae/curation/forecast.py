"""A released name, kept for the programs that import it. Use `prediction.predict`."""

from dataclasses import replace

from cristae.annotation.analysis import Analysis
from cristae.annotation.predict import Prediction
from cristae.annotation.result import Annotation
from cristae.curation.document import Document
from cristae.curation.prediction import trusted
from cristae.decoding import Decoding


def forecast(document: Document, analysis: Analysis, decoding: Decoding) -> Annotation:
    """The annotation, with a negative id for each of its `described` features and `proposals`."""
    found = trusted(Prediction(analysis, decoding, analysis.lattice.region)).annotation
    numbered = (replace(each, id=-number) for number, each in enumerate(found.described, 1))
    vars(found)["described"] = tuple(numbered)
    return found
