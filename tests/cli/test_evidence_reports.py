import csv
from pathlib import Path

import pytest

from cristae.formats.records import read_genes, read_records

HEADING = "genome start end gene evidence_says source support bonus wins_at opposed_by others"


def rows(path):
    with Path(path).open(encoding="utf-8") as file:
        table = csv.DictReader(file, delimiter="\t")
        assert table.fieldnames == HEADING.split()
        return list(table)


@pytest.fixture
def hinted(cristae):
    """Hints that put some bases of the first gene of a, and of b, in no gene."""
    lines = []
    for name in "ab":
        genomes = [record.genome for record in read_records(f"in/{name}.fa")]
        gene = read_genes(Path(f"in/{name}.gff3"), genomes)[name][0]
        at = max(gene.exons, key=len).start + 30
        lines += [f">{name}", f"1 @mine 1 - {at} x {at + 30}"]
    Path("mine.hints").write_text("\n".join(lines))
    return lambda line: cristae(f"annotate {line} --features proteins --hints mine.hints")


def test_the_bonus_in_the_report_is_the_one_at_which_the_gene_changes(hinted):
    told = hinted("in/a.fa in/b.fa -o out --bonus @mine=1")
    assert "a: your evidence changed no gene, and disagrees at 1 place" in told.err
    (row,) = rows("out/a.disagreements.tsv")
    assert row["evidence_says"].endswith("are in no gene")
    assert (row["source"], row["support"], row["bonus"]) == ("'@mine", "1 hint", "1")
    enough = float(row["wins_at"])
    assert "changed no gene" in hinted(f"in/a.fa in/b.fa -o low --bonus @mine={enough - 0.02}").err
    told = hinted(f"in/a.fa in/b.fa -o high --bonus @mine={enough}")
    assert "a: your evidence changed " in told.err and f"\na:   {row['gene']} " in told.err
    assert rows("high/a.disagreements.tsv") == []


def test_one_named_file_has_the_whole_batch_also_when_it_is_resumed(hinted):
    line = "in/a.fa in/b.fa -o out --bonus @mine=1 --disagreements reports/all.tsv --resume"
    hinted(line)
    first = rows("reports/all.tsv")
    assert [row["genome"] for row in first] == ["a", "b"]
    assert not list(Path("out").glob("*.disagreements.tsv"))
    assert "done in an earlier run" in hinted(line).err
    assert rows("reports/all.tsv") == first


def test_the_report_needs_evidence_and_replaces_no_input(cristae, hinted):
    plain = cristae("annotate in/a.fa -o out --features proteins")
    assert "evidence" not in plain.err and [p.name for p in Path("out").iterdir()] == ["a.gff3"]
    refused = cristae("annotate in/a.fa --disagreements d.tsv")
    assert refused.code == 2 and "add --hints or --proteins" in refused.err
    before = Path("mine.hints").read_text()
    assert hinted("in/a.fa in/b.fa -o out --bonus @mine=1 --disagreements mine.hints").code == 2
    assert Path("mine.hints").read_text() == before
