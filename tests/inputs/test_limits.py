"""Input over a stated limit is refused with the limit, and input at it is read."""

import importlib
import re
from pathlib import Path

import pytest

from cristae import Annotator, Genome, read_hints, read_records
from cristae.errors import InputError, LimitError
from cristae.genome.sequence import LONGEST_GENOME
from inputs.readers import GENOME

LIMITS = (Path(__file__).parents[2] / "docs" / "limits.md").read_text(encoding="utf-8")


def hints(path):
    return read_hints(path, [GENOME]).hints["chrM"]


@pytest.mark.parametrize(
    ("limit", "read", "entry"),
    [
        ("text.MOST_LINES", read_records, ">r{}\nACGT\n"),
        ("fasta.MOST_RECORDS", read_records, ">r{}\nACGT\n"),
        ("insdc.genbank.MOST_RECORDS", read_records, "LOCUS r{} 4 bp\nORIGIN\n 1 acgt\n//\n"),
        ("insdc.embl.MOST_RECORDS", read_records, "ID   r{}; 4 BP.\nSQ\n     acgt\n//\n"),
        ("evidence.hints.MOST_HINTS", hints, ">chrM\n# a comment\n{} reads 1 - 5 e 9\n"),
        ("evidence.hints.MOST_HINTS", hints, "chrM\t{}\t200\tgene\n"),
    ],
)
def test_a_count_may_reach_its_limit_and_not_pass_it(limit, read, entry, tmp_path, monkeypatch):
    most, path = 6 if "LINES" in limit else 3, tmp_path / "many"
    monkeypatch.setattr(f"cristae.formats.{limit}", most)
    path.write_text("".join(map(entry.format, range(3))))
    assert len(read(path)) == 3
    path.write_text("".join(map(entry.format, range(4))))
    with pytest.raises(LimitError, match=f"many: there are .* over the limit of {most}$"):
        read(path)


def test_a_chromosome_is_refused_as_a_mitochondrion():
    with pytest.raises(LimitError, match=f"{LONGEST_GENOME:,}"):
        Annotator("yeast").record(Genome("chromosome", "A" * (LONGEST_GENOME + 1)))


def test_a_signal_that_would_overflow_is_refused_with_its_line(tmp_path):
    (tmp_path / "a").write_text("chrM\t0\t10\t1\nchrM\t10\t20\t1e39\n")
    with pytest.raises(InputError, match="line 2: a value must lie within"):
        hints(tmp_path / "a")


def test_the_manual_states_the_limits_that_the_code_has():
    rows = re.findall(r"^\|[^|]*\| ([0-9,]+)( MiB)?[^|]*\| `([\w.]+)\.(\w+)` \|$", LIMITS, re.M)
    assert len(rows) == LIMITS.count("` |\n") - 1 > 10  # But for the heading.
    for number, mebibytes, module, name in rows:
        stated = int(number.replace(",", "")) * (2**20 if mebibytes else 1)
        assert getattr(importlib.import_module(f"cristae.{module}"), name) == stated
