"""Names that a file gives stay text: in every output, and never as a place on the disk."""

import re
from pathlib import Path
from urllib.parse import quote, unquote
from xml.etree import ElementTree

import pytest
from Bio import SeqIO

ODD = "=a/b;c=d,<b>e</b>"
EVERY_FORMAT = "gff3,gb,embl,tbl,faa,fna,review,alternatives,why"
QUICK = "--model yeast --features proteins"


def renamed(name, gene="cob"):
    """The genome a and its genes as one GFF3 file, in a folder with a space and an accent."""
    genes = re.sub(r"(?m)^(##sequence-region )?a\b", rf"\1{quote(name, '')}", read("in/a.gff3"))
    genes = re.sub("(gene|Name|product)=(?:cob|cytochrome b)", rf"\1={quote(gene, '')}", genes)
    path = Path("mes génomes", "a 1.gff3")
    path.parent.mkdir()
    path.write_text(f"{genes}##FASTA\n{read('in/a.fa').replace('>a', f'>{name}')}")
    return str(path)


def read(path):
    return Path(path).read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["../x", "ABSOLUTE"])
def test_a_records_name_never_becomes_a_path(cristae, name, tmp_path):
    path = renamed(name.replace("ABSOLUTE", str(tmp_path / "x")), "../y")
    before = set(tmp_path.rglob("*"))
    for line in (
        f"annotate -o out/1 {QUICK} --format {EVERY_FORMAT} --resume",
        "evaluate -o out/2 --model yeast",
        "compare -o out/3 --model yeast in/b.fa",
        "convert -o out/4/a.tbl",
    ):
        assert cristae(line, path).code == 0
    assert cristae(f"simulate -o out/5 --name {name.replace('ABSOLUTE', '/x')}").code == 2
    new = {each.relative_to(tmp_path) for each in set(tmp_path.rglob("*")) - before}
    assert {each.parts[:2] for each in new} == {("out",), *(("out", n) for n in "1234")}


def test_odd_names_stay_text_and_no_cell_is_a_formula(cristae):
    path = renamed(ODD, ODD)
    Path("=h.hints").write_text('1 "=1+1" 1 - 5 x 9\n#cristae bonus "=1+1" 1\n')
    for line in (
        f"annotate -o out {QUICK} --format {EVERY_FORMAT} --summary out/summary.tsv",
        "compare -o out --model yeast in/a.fa",
        "tune -o out --model yeast --by none --hints =h.hints --sweep =1+1 --range 0:1",
        *(f"convert -o out/own.{ending}" for ending in ("gb", "gff3", "faa")),
    ):
        assert cristae(line, path).code == 0
    tables = [read(table) for table in Path("out").glob("*.tsv")]
    tables.append(cristae("hints --stats", path, "=h.hints").out)
    for table in tables:
        cells = re.split("[\t\n]", table)
        assert {f"'{ODD}", "'=1+1"} & set(cells) and not any(c.startswith("=") for c in cells)
    assert len(tables) == 6
    for picture in Path("out").glob("*.svg"):
        assert not ElementTree.parse(picture).findall(".//{*}b")
    assert ODD in ElementTree.parse("out/dotplot.svg").getroot().itertext()
    record = SeqIO.read("out/own.gb", "genbank")
    assert [ODD] in [each.qualifiers.get("gene") for each in record.features]
    assert ODD in map(unquote, re.findall("gene=([^;,\n]*)", read("out/own.gff3")))
    assert f"[gene={ODD}]" in read("out/own.faa")
