"""Made-up evidence on the small annotated circle of `curating`."""

from dataclasses import replace

import numpy as np

from cristae.curation.edits import evidence
from cristae.genome import Feature, Span, Strand
from cristae.hints import Hint, Interval, Label
from cristae.hints.imported import ImportedAnnotation
from cristae.hints.reads import (
    DEPTH,
    AlignedRead,
    Junction,
    Mismatch,
    Molecule,
    ReadSet,
    Strandedness,
)
from support import curating


def read_set(name="my reads"):
    """Its first junction is cox1's, its second is not, and its third runs over the origin."""
    bases = curating.sequence()
    depth = np.zeros(curating.SIZE, DEPTH)
    depth[100:330], depth[160:200], depth[820:860], depth[40:80] = 40, 10, 7, 7
    junctions = (
        Junction(Span(160, 200), Strand.FORWARD, 30, 10),
        Junction(Span(257, 300), Strand.FORWARD, 12, 1),
        Junction(Span(860, 940), None, 7),
    )
    mismatches = Mismatch(120, bases[120], "A", 36, 40), Mismatch(230, "", "T", 30, 40)
    sample = (
        AlignedRead(
            (Span(110, 160), Span(200, 250)),
            Strand.FORWARD,
            (Mismatch(120, bases[120], "A"), Mismatch(230, "", "T")),
        ),
        AlignedRead((Span(130, 215),), Strand.REVERSE, (Mismatch(140, bases[140:142], ""),)),
        AlignedRead((Span(820, 860), Span(940, 980)), Strand.REVERSE),
    )
    kind = Molecule.RNA, Strandedness.UNSTRANDED
    return ReadSet(name, *kind, 5000, 120, depth.tobytes(), junctions, mismatches, sample)


def other_annotation(genome):
    rows = [
        ("tRNA", "701..772", [("gene", "trnM"), ("note", "<b>doubtful</b>")]),
        ("rRNA", "complement(join(881..900,1..30))", [("gene", "rns")]),
    ]
    features = tuple(Feature.parse(kind, at, genome, said) for kind, at, said in rows)
    return ImportedAnnotation("other", ("other", "other_cores"), features)


def document():
    plain = curating.document()
    hints = [
        Hint((Interval(Span(160, 200), Label.INTRON),), group, number=1)
        for group in ("my reads", "other", "other_cores", "est")
    ]
    hinted = evidence.add_hints(plain, hints, {hint.group: 2.0 for hint in hints}).document
    return replace(hinted, reads=(read_set(),), imported=(other_annotation(plain.genome),))
