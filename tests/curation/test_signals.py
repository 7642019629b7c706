from dataclasses import replace

import numpy as np
import pytest

from cristae import Genome, Hint, Interval, Label, Span
from cristae.curation import Document, edits
from cristae.curation.project_file import Contents, pack_project, unpack_project
from cristae.errors import EditError
from cristae.hints.expression import Track
from cristae.phylogeny import Relatives

DOCUMENT = Document(Genome("g", "AACGT"))
DEPTH = Track("depth", np.array([0, 1, np.nan, 3, 4]), "reads")


def test_a_signal_follows_the_origin_and_the_strand():
    moved = edits.move_origin(edits.add_signals(DOCUMENT, [DEPTH]).document, 1).document
    np.testing.assert_array_equal(moved.signals[0].values, [1, np.nan, 3, 4, 0])
    turned = edits.reverse_complement(moved).document
    np.testing.assert_array_equal(turned.signals[0].values, [0, 4, 3, np.nan, 1])


def test_a_signal_replaces_its_namesake_and_must_fit():
    once = edits.add_signals(DOCUMENT, [DEPTH]).document
    assert edits.add_signals(once, [DEPTH]).document == once
    with pytest.raises(EditError, match="not as long"):
        edits.add_signals(DOCUMENT, [replace(DEPTH, values=np.zeros(4))])


def test_signals_relatives_and_thousands_of_hints_are_stored():
    hints = (Hint((Interval(Span(0, 3), Label.EXON),), "reads", number=n) for n in range(2001))
    document = replace(
        edits.add_signals(DOCUMENT, [DEPTH]).document,
        hints=tuple(hints),
        relatives=Relatives((Genome("kin", "AACGA"),)),
    )
    assert unpack_project(pack_project(Contents((document,))), "p").documents == (document,)
