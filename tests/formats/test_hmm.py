import gzip

import numpy as np
import pytest

from cristae import HmmDecoder, InputError, format_hmm, read_hmm
from cristae.errors import LimitError
from cristae.formats.hmm.labels import format_labelling, read_labels
from cristae.formats.hmm.reading import parse_hmm
from cristae.formats.hmm.sequences import read_tapes
from cristae.hmm.labelling import HmmLabelling
from cristae.hmm.tapes import Tape
from support.hmm_manual import ISLANDS
from support.hmm_paths import random_hmm, random_tracks

DNA, WORDS = Tape("dna", tuple("ACGT")), Tape("depth", ("low", "high"))


@pytest.mark.parametrize("seed", range(16))
def test_a_written_model_reads_back_the_same(seed):
    model = random_hmm(seed)
    again, tracks = parse_hmm(format_hmm(model)), random_tracks(model, seed, 30)
    assert (again.tapes, again.states) == (model.tapes, model.states)
    assert again.transitions == model.transitions
    assert HmmDecoder(again).posterior(tracks) == pytest.approx(HmmDecoder(model).posterior(tracks))


@pytest.mark.parametrize("symbols", ['"#" "\\"" : = 0', "low 1 from", "é 猫"])
def test_awkward_symbols_survive(symbols):
    text = f"cristae-hmm 1\ntape t {symbols}\nunknown t _\nemission e order=2 fixed\n"
    model = parse_hmm(text + "state s emits=e\nfrom begin s 1\nfrom s s 1")
    again = parse_hmm(format_hmm(model))
    assert again.tapes == model.tapes and again.emissions[0].fixed


@pytest.mark.parametrize(
    "data",
    [
        ISLANDS.replace("\n", "\r").encode("utf-16"),
        gzip.compress(ISLANDS.replace(" ", "\t").replace("0.", "0,").encode()),
        ISLANDS.replace("state", "STATE").replace("=", " = ").encode("utf-8-sig"),
        ISLANDS.replace("  A: 0.1 0.4 0.4 0.1\n", "")
        .replace("1/4\n", "1/4\na: .1 .4 .4 .1\n")
        .encode(),
    ],
)
def test_a_model_reads_the_same_however_it_was_typed(tmp_path, data):
    (tmp_path / "m").write_bytes(data)
    assert format_hmm(read_hmm(tmp_path / "m")) == format_hmm(parse_hmm(ISLANDS))


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("hmm 1", "hmm 2", 1, "newer release"),
        ("cristae-hmm 1", ">chr1", 1, "begins with the line"),
        ("A C G T", "A C C T", 2, "symbol C twice"),
        ("0.4 0.1 0.1 0.4", "0.4 0.1 0.1 0.5", 5, "sum to 1, not 1.1"),
        ("0.4 0.1 0.1 0.4", "0.4 0.1 nan 0.4", 5, "not nan"),
        ("0.4 0.1 0.1 0.4", "0.5 0.5", 5, "4 probabilities, not 2"),
        ("order=1", "order=2", 6, "16 rows, not 4"),
        ("order=1", "order=999999999", 6, "limit of 10"),
        ("order=1", "oder=1", 6, "not oder=1"),
        ("G:", "C:", 9, "already has a row"),
        ("state sea", "stat sea", 12, "not stat"),
        ("emits=rich", "emits=rch", 13, "no emission named rch"),
        ("emits=rich", "emits=rich,poor", 13, "one emission for each tape"),
        ("emits=rich", "emits=rich like=sea", 17, "same probabilities"),
        ("island 0.01", "iland 0.01", 16, "no state named iland"),
        ("sea 0.99", "sea 0.9", 16, "sum to 0.91"),
        ("island  sea 1", "island sea 1\nstate s silent\nfrom s s 1", 19, "cycle: s s"),
        ("tail=0.98", "tail=0.9", 19, "with its tail, must sum to 1"),
        ("box island", "box isle", 19, "no emitting state named isle"),
    ],
)
def test_a_mistake_is_named_with_its_file_and_line(tmp_path, old, new, line, cause):
    (tmp_path / "m").write_text(ISLANDS.replace(old, new, 1))
    with pytest.raises(InputError, match=cause) as error:
        read_hmm(tmp_path / "m")
    assert (error.value.path, error.value.line) == (tmp_path / "m", line)


@pytest.mark.parametrize(
    "extra",
    [
        "".join(f"emission e{n} order=10\n" for n in range(100)),
        "".join(f"state s{n} silent\n" for n in range(50_001)),
        "box sea\n1" + " 0" * 50_000,
        "state hub silent\nfrom hub "
        + "".join(f"s{n} 1/3000 " for n in range(3000))
        + "".join(f"\nstate s{n} emits=poor\nfrom s{n} hub 1" for n in range(3000)),
    ],
    ids=["tables", "states", "box", "hub"],
)
def test_a_huge_model_is_refused(extra):
    with pytest.raises(LimitError):
        HmmDecoder(parse_hmm(ISLANDS + extra))


def test_tapes_pair_by_name_and_take_the_usual_spellings(tmp_path):
    (tmp_path / "a").write_text(">one first\n1 acgu\n;note\nN\n>two\nR")
    (tmp_path / "b").write_text(">two\nlow\n>one\nHIGH low ?\nlow high")
    found = read_tapes([DNA, WORDS], [tmp_path / "a", tmp_path / "b"])
    assert found["one"].tolist() == [[0, 1, 2, 3, -1], [1, 0, -1, 0, 1]]
    assert found["two"].tolist() == [[-1], [0]]
    assert Tape("case", ("a", "A")).encode("Aa").tolist() == [1, 0]


@pytest.mark.parametrize(
    ("dna", "cause"),
    [
        (">x\nA*", "'\\*' at position 2"),
        (">x\nACG", "differ in length: 3 and 2"),
        (">y\nAC", "in only one"),
        (">x\nAC\n>x\nAC", "line 3: the name x is repeated"),
        (">x\n", "no sequence"),
    ],
)
def test_bad_sequences_are_named(tmp_path, dna, cause):
    (tmp_path / "a").write_text(dna)
    (tmp_path / "b").write_text(">x\nlow low")
    with pytest.raises(InputError, match=cause):
        read_tapes([DNA, WORDS], [tmp_path / "a", tmp_path / "b"])


@pytest.mark.parametrize("form", ["gff3", "bed", "labels"])
@pytest.mark.parametrize("names", [("E", "I"), ("0", "1"), ("5'UTR", "a;b%41")])
def test_labels_read_back_the_same(tmp_path, form, names):
    codes = np.array([0, 0, -1, 1, 1, 1, 0])
    (tmp_path / "l").write_text("".join(format_labelling(form, "a|é", HmmLabelling(names, codes))))
    for background, filled in (("?", -1), (names[1], 1)):
        found = read_labels(tmp_path / "l", names, {"a|é": 7}, background).labellings["a|é"]
        assert found.codes.tolist() == [0, 0, filled, 1, 1, 1, 0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x 0 9 E", "past the end of x"),
        ("x 0 3 E\nx 2 4 I", "line 2: this I overlaps an interval labelled E"),
        ("y 0 3 E", "y is not among the sequences: x"),
        ("x 0 3", "a BED row has"),
        (">x\nEEI", "3 labels for 4"),
        ("x . gene 1 2 . + . ID=a", "gene is not a label"),
    ],
)
def test_bad_labels_are_named(tmp_path, text, cause):
    (tmp_path / "l").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_labels(tmp_path / "l", ("E", "I"), {"x": 4})
