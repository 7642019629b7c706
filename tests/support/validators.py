"""NCBI's validator, run apart from Cristae."""

import re
import shutil
import subprocess
import warnings
from pathlib import Path

import pytest
from Bio import SeqIO

TEMPLATE = Path(__file__).parents[1] / "real" / "submitter.sbt"
needs_tbl2asn = pytest.mark.skipif(not shutil.which("tbl2asn"), reason="needs tbl2asn")


def validated(fasta, template=TEMPLATE):
    """Its errors and warnings as (severity, code, sequence), and the records that it makes."""
    # It uses the network only with -R, -T or -P.
    command = ["tbl2asn", "-t", template, "-i", fasta.name, "-a", "s", "-V", "vb"]
    subprocess.run(command, cwd=fasta.parent, check=True, capture_output=True)
    pattern = r"^(ERROR|REJECT|FATAL|WARNING): valid \[\w+\.(\w+)\].*?(?:lcl\|([\w.-]+)|$)"
    found = re.findall(pattern, fasta.with_suffix(".val").read_text(), re.MULTILINE)
    return found, flat_records(fasta.with_suffix(".gbf"))


def flat_records(source, format="genbank"):
    with warnings.catch_warnings(action="ignore"):
        return list(SeqIO.parse(source, format))


def values(record, kind, key):
    own = (each for each in record.features if each.type == kind)
    return [value for each in own for value in each.qualifiers.get(key, ())]
