from pathlib import Path

from Bio import SeqIO


def test_gff3_and_its_genome_become_genbank_with_the_same_proteins(cristae):
    Path("in/a.fa").rename("genome.txt")
    refusal = cristae("convert in/a.gff3 -o a.gb")
    assert refusal.code == 2 and "no sequence" in refusal.err
    line = "convert in/a.gff3 --genome genome.txt -o out/a.gb --organism"
    assert cristae(line, "Fungus fictus").code == 0
    assert cristae("convert out/a.gb -o a.faa").code == 0
    record = SeqIO.read("out/a.gb", "genbank")
    coding = [feature for feature in record.features if feature.type == "CDS"]
    assert record.annotations["organism"] == "Fungus fictus"
    assert sorted(cds.qualifiers["gene"][0] for cds in coding) == ["cob", "cox2"]
    proteins = [each.seq for each in SeqIO.parse("a.faa", "fasta")]
    assert proteins == [cds.translate(record.seq) for cds in coding]


def test_no_input_is_overwritten_and_an_unknown_ending_is_named(cristae):
    Path("in/a.fa").rename("a.fsa")
    before = Path("a.fsa").read_text()
    assert "is an input" in cristae("convert in/a.gff3 --genome a.fsa -o a.tbl").err
    assert Path("a.fsa").read_text() == before and not Path("a.tbl").exists()
    outcome = cristae("convert in/b.gff3 -o b.doc")
    assert outcome.code == 2 and ".gb, " in outcome.err


def test_sequences_without_rows_are_kept_and_rows_without_sequence_refused(cristae):
    Path("two.fa").write_text(Path("in/a.fa").read_text() + Path("in/b.fa").read_text())
    assert cristae("convert in/a.gff3 --genome two.fa -o two.embl").code == 0
    assert [record.name for record in SeqIO.parse("two.embl", "embl")] == ["a", "b"]
    Path("two.gff3").write_text(Path("in/a.gff3").read_text() + Path("in/b.gff3").read_text())
    assert "no sequence for b" in cristae("convert two.gff3 --genome in/a.fa -o x.gb").err


def test_annotate_writes_what_converting_its_gff3_gives(cristae):
    outcome = cristae("annotate in/a.fa -o out --model yeast --format gff3,gb,embl,tbl")
    assert outcome.code == 0
    assert cristae("convert out/a.gff3 --genome in/a.fa -o again.tbl").code == 0
    assert Path("again.fsa").read_text() == Path("out/a.fsa").read_text()
    direct, again = (
        sorted(line for line in Path(name).read_text().splitlines() if "\tnumber\t" not in line)
        for name in ("out/a.tbl", "again.tbl")
    )
    assert direct == again
    kinds = [[f.type for f in SeqIO.read(f"out/a.{end}", end).features] for end in ("gb", "embl")]
    assert kinds[0] == kinds[1] and kinds[0].count("CDS") == 2


def test_a_missing_code_draws_a_warning_and_can_be_given(cristae):
    Path("m.gff3").write_text("m\tx\tCDS\t1\t9\t.\t+\t0\tID=a\n##FASTA\n>m\nATGTGATAA\n")
    assert "add --code" in cristae("convert m.gff3 -o m.gb").err
    assert "no genetic code 99" in cristae("convert m.gff3 -o m.gb --code 99").err
    assert "warning" not in cristae("convert m.gff3 -o m.gb --code 4").err
    qualifiers = SeqIO.read("m.gb", "genbank").features[-1].qualifiers
    assert (qualifiers["transl_table"], qualifiers["translation"]) == (["4"], ["MW"])
