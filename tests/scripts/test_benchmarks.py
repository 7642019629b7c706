"""The benchmarks and the fuzzer still import, and the benchmarks score with no outside script.

They run in processes of their own, for their modules have the names of folders of tests.
"""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqFeature import SeqFeature, SimpleLocation
from Bio.SeqRecord import SeqRecord

ROOT = Path(__file__).parents[2]
MODULES = sorted(path for folder in ("benchmarks", "fuzz") for path in ROOT.glob(f"{folder}/*.py"))
ASK_FOR_HELP = """
import contextlib, io, json, runpy, sys, traceback
shown = {}
for path in sys.argv[1:]:
    sys.argv = [path, "--help"]
    with contextlib.redirect_stdout(io.StringIO()) as out:
        try:
            runpy.run_path(path, run_name="__main__")
        except SystemExit as ending:
            assert not ending.code
        except Exception:
            traceback.print_exc(file=out)
    shown[path] = out.getvalue()
print(json.dumps(shown))
"""
SCORE = """
from pathlib import Path
from cristae import Record
from trials import Scorer, entries
data = Path(sys.argv[1])
for group in ("yeasts", "moulds"):
    [entry] = entries(data, group)
    found = Record(entry.bare, tuple(gene for gene in entry.record.genes if gene.name == "atp9"))
    print(Scorer(None, data).row(group, group, {entry.accession: found}))
"""


def python(code, *arguments):
    folders = [str(ROOT / folder) for folder in ("benchmarks", "fuzz", "tests")]
    command = [sys.executable, "-c", f"import sys; sys.path[:0] = {folders}\n{code}", *arguments]
    return subprocess.run(command, capture_output=True, text=True)


def test_every_module_imports_and_every_script_shows_its_help():
    done = python(ASK_FOR_HELP, *MODULES)
    assert done.returncode == 0, done.stderr
    shown = json.loads(done.stdout)
    for path in MODULES:
        text = shown[str(path)]
        assert text.startswith("usage: ") if '"__main__"' in path.read_text() else not text, text


def test_the_default_scorer_spares_a_gene_that_breaks_the_splicing_rules(tmp_path):
    plain, spliced = "ATG" + "GCT" * 20 + "TAA", "ATG" + "AAA" * 10 + "C" * 90 + "AAA" * 10 + "TAA"
    places = {
        "atp9": SimpleLocation(0, 66, 1),
        "atp8": SimpleLocation(66, 99, 1) + SimpleLocation(189, 222, 1),
    }
    features = [
        SeqFeature(place, "CDS", qualifiers={"gene": name, "transl_table": 4})
        for name, place in places.items()
    ]
    for group, accession in (("yeasts", "NC_001224"), ("moulds", "MT010910")):
        record = SeqRecord(Seq(plain + spliced), accession, features=features)
        record.annotations["molecule_type"] = "DNA"
        (tmp_path / group).mkdir()
        SeqIO.write(record, tmp_path / group / f"{accession}.gb", "genbank")
    done = python(SCORE, tmp_path)
    assert [row.split(" | ")[:3] for row in done.stdout.splitlines()] == [
        ["| yeasts", "100.0% / 100.0%", "- / -"],
        ["| moulds", "100.0% / 100.0%", "- / -"],
    ], done.stderr
    assert "has 1 of the 121 moulds, so the figures will differ" in done.stderr


@pytest.mark.parametrize("script", ["accuracy.py", "rnas.py"])
def test_an_empty_folder_points_to_the_script_that_fills_it(script, tmp_path):
    command = [sys.executable, ROOT / "benchmarks" / script, "--data", tmp_path]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode
    assert done.stderr.endswith("Fill it with scripts/fetch-data.\n")
