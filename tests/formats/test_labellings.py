import numpy as np
import pytest

from cristae.errors import InputError
from cristae.formats.evidence import is_evidence
from cristae.formats.evidence.hints import read_hints
from cristae.formats.evidence.labellings import labels_in
from cristae.formats.hmm.labels import GFF3_HEADER, format_labelling
from cristae.genome import Genome
from cristae.hmm.labelling import HmmLabelling

GENOME = Genome("chr", "ACGTACGT")
CODES = np.array([1, 1, 0, 0, 0, 2, 1, 1])
NOTE = "method=viterbi log_probability=-1.5"


def written(path, form, *parts):
    lines = (line for part in parts for line in format_labelling(form, *part))
    path.write_text(GFF3_HEADER * (form == "gff3") + "".join(lines))
    return path


def spelled(file):
    (track,) = file.tracks["chr"]
    return [labels_in(track.group)[int(value)] for value in track.values]


@pytest.mark.parametrize("form", ["labels", "bed", "gff3"])
@pytest.mark.parametrize("names", [("e", "i", "x"), ("5", "1", "0"), ("CDS", "<b>;ľ", "exon+1")])
def test_every_format_gives_a_track_of_the_best_labels_and_no_hint(tmp_path, form, names):
    best, second = HmmLabelling(names, CODES), HmmLabelling(names, CODES[::-1])
    parts = ("chr", best, NOTE, 1), ("chr", second, NOTE, 2), ("elsewhere", second, NOTE, 1)
    file = read_hints(path := written(tmp_path / "run.txt", form, *parts), [GENOME])
    assert is_evidence(path) and not file.hints["chr"]
    assert spelled(file) == [names[code] for code in CODES]
    assert file.report.others == ("elsewhere",)


def test_the_true_labels_of_a_sample_are_told_without_a_note(tmp_path):
    path = written(tmp_path / "labels.gff3", "gff3", ("chr", HmmLabelling(tuple("abc"), CODES)))
    assert "".join(spelled(read_hints(path, [GENOME]))) == "bbaaacbb"


@pytest.mark.parametrize("form", ["labels", "bed", "gff3"])
def test_labels_of_a_longer_sequence_are_refused_with_their_line(tmp_path, form):
    path = written(tmp_path / "run.txt", form, ("chr", HmmLabelling(tuple("abc"), CODES), NOTE))
    with pytest.raises(InputError, match=r"run.txt, line \d+: .*has 7 bases"):
        read_hints(path, [Genome("chr", "ACGTACG")])
