"""`cristae report`: its files, read by Biopython, IQ-TREE and a browser."""

import base64
import csv
import os
import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
from Bio import SeqIO
from Bio.Seq import Seq
from python_calamine import CalamineWorkbook

from cristae.curation import edits
from cristae.curation.project import Project
from cristae.formats.writing import write
from cristae.genome import Feature, Genome, Record
from cristae_workbench.cli import main
from support import curating
from support.rnas import spacer, trna
from support.sets import USUAL, made_up

ODD = "=Aus <script>alert(1)</script> & bus"


def table(path):
    with Path(path).open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def fasta(path):
    return {each.id: str(each.seq) for each in SeqIO.parse(path, "fasta")}


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """Two lineages of two. `c` has an intron and an inversion, and `d` lacks a gene."""
    folder = tmp_path_factory.mktemp("report")
    members = [
        made_up("a|1"),
        made_up("c", lineage=1, introns=[("cox1", 300)], reverse=["cob"]),
        made_up("b", USUAL | {"nad5": 600, "orf80": 80}),
        made_up("d", {"cox1": 500, "nad5": 660, "cob": 390}, lineage=1),
    ]
    for number, each in enumerate(members):
        record = replace(each.document.record(), organism=ODD if number else "Aus bus")
        features = [f.with_qualifier("transl_table", "4") for f in record.features]
        write(replace(record, features=features), folder / f"{number}.gb")
    with pytest.raises(SystemExit, match="0"):
        main(["report", *map(str, sorted(folder.glob("*.gb"))), "-o", str(folder / "out")])
    return folder / "out"


def test_the_tables_say_what_the_records_do(report):
    record = SeqIO.read(report.parent / "1.gb", "genbank")
    coding = {f.qualifiers["gene"][0]: f for f in record.features if f.type == "CDS"}
    rows = [row for row in table(report / "genes.tsv") if row["genome"] == "c"]
    assert [row["gene"] for row in rows] == list(coding)
    for row, following in zip(rows, [*rows[1:], rows[0]], strict=True):
        place, bases = coding[row["gene"]].location, coding[row["gene"]].extract(record.seq)
        said = [row[key] for key in ("start", "end", "length", "introns")]
        assert list(map(int, said)) == [
            place.start + 1,
            place.end,
            len(bases),
            len(place.parts) - 1,
        ]
        assert (row["start_codon"], row["stop_codon"]) == (bases[:3], bases[-3:])
        assert row["strand"] == "+-"[place.strand < 0]
        assert int(row["gap_to_next"]) == (int(following["start"]) - 1 - place.end) % len(record)
    parts = {row["part"]: row for row in table(report / "composition.tsv") if row["genome"] == "c"}
    third = "".join(str(each.extract(record.seq))[2::3] for each in coding.values())
    assert float(parts["codon position 3"]["t_percent"]) == round(
        100 * third.count("T") / len(third), 2
    )
    lengths = {part: int(row["length"]) for part, row in parts.items()}
    assert lengths["protein genes"] + lengths["introns"] + lengths["intergenic"] == len(record)
    orders = {row["genome"]: row["order"] for row in table(report / "order.tsv")}
    assert (orders["a|1"], orders["c"]) == ("cox1 nad5 cob atp6", "cox1 nad5 -cob atp6")
    distances = {row["genome"]: row["c"] for row in table(report / "breakpoints.tsv")}
    assert distances == {"a|1": "2", "b": "2", "c": "0", "d": "2"}
    introns = {row.pop("genome"): list(row.values()) for row in table(report / "introns.tsv")}
    assert introns == {"a|1": ["0"], "b": ["0"], "c": [str(lengths["introns"])], "d": ["0"]}
    assert list(table(report / "codons.tsv")[0]) == [
        "genome",
        "codon",
        "amino_acid",
        "count",
        "rscu",
    ]
    assert {"".join(sorted(pair)) for pair in (list(orders)[:2], list(orders)[2:])} == {
        "a|1b",
        "cd",
    }


def test_codons_match_their_proteins_and_the_partitions_their_genes(report):
    proteins, codons = (fasta(report / f"supermatrix.{ending}") for ending in ("faa", "fna"))
    assert set(proteins) == {"a_1", "b", "c", "d"}
    assert {id: str(Seq(row).translate(4, gap="-"))[1:] for id, row in codons.items()} == {
        id: row[1:] for id, row in proteins.items()
    }
    sets = re.findall(r"charset (\w+) = (\d+)-(\d+);", (report / "partitions.nex").read_text())
    assert [name for name, *_ in sets] == ["atp6", "cob", "cox1", "nad5"]
    for name, first, last in sets:
        own = {id: row[int(first) - 1 : int(last)] for id, row in proteins.items()}
        assert {i: r for i, r in own.items() if r.strip("-")} == fasta(
            report / "alignments" / f"{name}.faa"
        )
    nad5 = fasta(report / "alignments" / "nad5.fna")["b"]
    assert "-" in nad5 and nad5.replace("-", "") in SeqIO.read(report.parent / "2.gb", "gb").seq


@pytest.mark.skipif(not shutil.which("iqtree2"), reason="needs IQ-TREE")
@pytest.mark.parametrize(
    ("matrix", "options"),
    [
        ("supermatrix.faa", "-p partitions.nex -m LG"),
        ("supermatrix.fna", "-p partitions.fna.nex -m JC"),
        ("supermatrix.faa", "-p partitions.raxml"),
        ("alignments/cob.fna", "-st CODON4 -m GY"),
    ],
)
def test_iq_tree_runs_on_the_files_as_they_are(report, matrix, options, tmp_path):
    command = ["iqtree2", "-s", matrix, *options.split(), "-fast", "--prefix", tmp_path / "t"]
    subprocess.run(command, cwd=report, check=True, capture_output=True)
    assert set(re.findall(r"(\w+):", (tmp_path / "t.treefile").read_text())) == {
        "a_1",
        "b",
        "c",
        "d",
    }


def test_names_stay_text_in_cells_and_figures(report):
    assert {row["organism"] for row in table(report / "genomes.tsv")} == {"Aus bus", f"'{ODD}"}
    book = CalamineWorkbook.from_path(report / "tables.xlsx")
    assert set(book.sheet_names) == {each.stem for each in report.glob("*.tsv")}
    rows = book.get_sheet_by_name("genomes").to_python()
    assert {row[2] for row in rows[1:]} == {"Aus bus", ODD} and isinstance(rows[1][4], float)
    for figure in report.glob("figures/*.svg"):
        ElementTree.parse(figure)
        assert figure.with_suffix(".pdf").read_bytes().startswith(b"%PDF")
    assert f"{ODD} c" in ElementTree.parse(report / "figures" / "order.svg").getroot().itertext()


PROBE = """<script>
const images = [...document.images];
Promise.allSettled(images.map(each => each.decode())).then(done => {
  const broken = done.filter(each => each.status != "fulfilled").length;
  const fetched = performance.getEntriesByType("resource").length;
  document.title = `${images.length} ${broken} ${fetched} ${document.scripts.length - 1}`;
});
</script>"""


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_a_browser_shows_the_page_with_nothing_beside_it(report, tmp_path):
    page = (report / "index.html").read_text(encoding="utf-8")
    assert not re.search("https?:|<script|<link", page)
    # The page's own policy forbids every script, this probe too.
    (tmp_path / "alone.html").write_text(re.sub("<meta http-equiv.*", "", page) + PROBE, "utf-8")
    command = ["chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run"]
    command += ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    command += ["--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={tmp_path / 'profile'}"]
    command += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    command += ["--virtual-time-budget=20000", "--dump-dom", (tmp_path / "alone.html").as_uri()]
    shown = subprocess.run(command, check=True, capture_output=True, text=True, timeout=120).stdout
    assert f"<title>{len(list(report.glob('figures/*.svg')))} 0 0 0</title>" in shown
    assert "&lt;script&gt;alert(1)" in shown


def test_a_bare_genome_is_said_to_be_unreviewed_and_a_bad_file_fails_alone(cristae):
    done = cristae("report in/a.fa lost.fa -o out --figures png --width 100 --dpi 50 --map linear")
    assert (done.code, "lost.fa: there is no" in done.err, "unreviewed" in done.err) == (
        2,
        True,
        True,
    )
    assert {row["status"].partition(",")[0] for row in table("out/genes.tsv")} == {"unreviewed"}
    assert {each.suffix for each in Path("out/figures").iterdir()} == {".png"}
    page = Path("out/index.html").read_text()
    assert re.search(r"by Cristae \d.*, with the model \w+\.", page) and 'class="notice"' in page
    assert b"above the line" in base64.b64decode(re.search('base64,([^"]+)', page)[1])


def test_a_projects_edits_and_evidence_are_in_the_methods(cristae, tmp_path):
    project = Project([curating.document()], recovery=tmp_path)
    for name in ("orf9", "orf10"):
        project.apply({0: edits.rename(project.documents[0], curating.ORF, name)})
    project.apply({0: edits.set_organism(project.documents[0], "Aus bus")})
    project.apply({0: edits.add_proteins(project.documents[0], {"cox1": curating.COX1_PROTEIN})})
    project.save("p.cristae")
    project.release()
    assert cristae("report p.cristae -o out --curated-only --figures svg").code == 0
    methods = Path("out/methods.txt").read_text()
    assert "The curator made 2 edits." in methods and "1 protein of the curator's" in methods
    gaps = {row["gene"][:4]: row["gap_to_next"] for row in table("out/genes.tsv")}
    assert gaps == {"cox1": "70", "orf1": "", "trnK": "130", "cob": "310"}


def test_trnas_are_folded_and_an_unstated_anticodon_is_found(cristae):
    genome = Genome("t", spacer(1) + trna("TTT") + spacer(2), code=4)
    write(
        Record(
            genome, features=[Feature.parse("tRNA", "151..223", genome, [("product", "tRNA-Lys")])]
        ),
        "t.gb",
    )
    done = cristae("report t.gb -o out --code 4")
    assert (done.code, "no named protein gene" in done.err) == (0, True)
    assert table("out/genes.tsv")[0]["anticodon"] == "TTT"
    letters = "".join(ElementTree.parse("out/figures/t.trnas.svg").getroot().itertext())
    assert trna("TTT").replace("T", "U") in letters


def test_a_users_tree_orders_the_rows_and_a_bad_one_or_table_writes_nothing(cristae, report):
    inputs = [str(each) for each in sorted(report.parent.glob("*.gb"))]
    Path("t.nwk").write_text("((d,a_1),(c,(b,outgroup)));")
    Path("bad.nwk").write_text("(d,c);")
    Path("s.csv").write_text("sequence,organism\nc,Aus bus\nz,Aus bus\n")
    for option, cause in {
        "--tree bad.nwk": "bad.nwk: the tree has no leaf for a|1, b",
        "--samples s.csv": "no genome is called z (line 3); there is no row for a|1, b, d",
        "--figures jpg": "--figures takes any of svg, pdf, png",
    }.items():
        done = cristae(f"report -o out {option}", *inputs)
        assert (done.code, cause in done.err, Path("out").exists()) == (2, True, False), done.err
    assert "outgroup" in cristae("report -o out --tree t.nwk --figures svg", *inputs).err
    assert [row["genome"] for row in table("out/order.tsv")] == ["d", "a|1", "c", "b"]
    assert cristae("report -o out --figures svg", inputs[1]).code == 0
    assert [each.name for each in Path("out/figures").glob("*.map.*")] == ["c.map.svg"]


def test_the_pictures_of_a_large_set_wait_until_they_are_unfolded(cristae, report, monkeypatch):
    monkeypatch.setattr("cristae.reports.paper.writing.MOST_AT_ONCE", 1)
    cristae("report -o out --figures svg", *map(str, sorted(report.parent.glob("*.gb"))[1:3]))
    page = Path("out/index.html").read_text(encoding="utf-8")
    (packed,) = re.findall(r'aria-label="The map of b".*?base64,([^)]+)', page)
    assert base64.b64decode(packed) == Path("out/figures/b.map.svg").read_bytes()
    assert '<img alt="The map of c"' in page
