"""Outside validators on the predictions for the first genome of each folder's sample."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

from support.real import SAMPLES, sample

TEMPLATE = Path(__file__).with_name("submitter.sbt")


def is_false_alarm(finding):
    """tbl2asn misses a stop of two bases that the poly(A) tail completes."""
    found = re.search(r"SEQ_FEAT\.NoStop.*?:c?(\d+)-(\d+)\]", finding)
    return bool(found) and (abs(int(found[1]) - int(found[2])) + 1) % 3 == 2


@pytest.mark.skipif(not shutil.which("gt"), reason="needs GenomeTools")
@pytest.mark.parametrize("folder", SAMPLES)
def test_the_gff3_is_valid(folder, annotate):
    gff3 = annotate(str(sample(folder)[0].seq))
    done = subprocess.run(["gt", "gff3validator", gff3], text=True, capture_output=True)
    # The rows of a trans-spliced CDS share an ID, which GFF3 allows on both strands.
    others = [line for line in done.stderr.splitlines() if "has a different strand" not in line]
    assert (done.returncode, others) == (0, [])


@pytest.mark.skipif(not shutil.which("tbl2asn"), reason="needs tbl2asn")
@pytest.mark.parametrize("folder", SAMPLES)
def test_ncbis_validator_finds_no_error_in_the_feature_table(folder, annotate):
    gff3 = annotate(str(sample(folder)[0].seq))
    # It uses the network only with -R, -T or -P.
    command = ["tbl2asn", "-t", TEMPLATE, "-i", "genome.fsa", "-a", "s", "-V", "vb"]
    subprocess.run(command, cwd=gff3.parent, check=True, capture_output=True)
    assert '/gene="cox1"' in gff3.with_suffix(".gbf").read_text()
    findings = gff3.with_suffix(".val").read_text().splitlines()
    errors = [line for line in findings if line.startswith(("ERROR", "REJECT", "FATAL"))]
    assert [line for line in errors if not is_false_alarm(line)] == []
