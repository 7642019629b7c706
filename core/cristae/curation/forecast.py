"""A released name, kept for the programs that import it. Use `prediction.predict`."""

from cristae.annotation.analysis import Analysis
from cristae.annotation.predict import Prediction
from cristae.annotation.result import Annotation
from cristae.curation.document import Document
from cristae.curation.prediction import trusted
from cristae.decoding import Decoding


def forecast(document: Document, analysis: Analysis, decoding: Decoding) -> Annotation:
    return trusted(Prediction(analysis, decoding, analysis.lattice.region)).annotation
