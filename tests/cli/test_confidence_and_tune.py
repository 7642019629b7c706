import csv
import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

from cristae.formats.evidence.bonuses import read_preset

HINTS = "--hints in/a.hints --hints in/b.hints --hints in/c.hints"


def table(text):
    return list(csv.DictReader(text.splitlines(), delimiter="\t"))


def genes(gff3):
    return [row for row in (line.split("\t") for line in gff3.splitlines()) if row[2:3] == ["gene"]]


def test_the_genes_the_queue_and_the_alternatives_give_the_same_probabilities(cristae):
    assert cristae("annotate in/a.fa -o out --format gff3,review --alternatives 3").code == 0
    scores = [row[5] for row in genes(Path("out/a.gff3").read_text())]
    queue = table(Path("out/a.review.tsv").read_text())
    assert [row["probability"] for row in queue] == sorted(scores)
    rows = table(Path("out/a.alternatives.tsv").read_text())
    best = [row for row in rows if row["rank"] == "1"]
    assert [(r["probability"], r["loss"], r["difference"]) for r in best] == [
        (score, "0.00", "predicted") for score in scores
    ]
    assert len({row["exons"] for row in rows}) > len(best)


def test_posterior_decoding_keeps_every_gene_that_is_nearly_certain(cristae):
    best, other = (genes(cristae(f"annotate in/b.fa {way}").out) for way in ("", "--posterior"))
    sure = [row[3:7] for row in best if float(row[5]) > 0.9]
    assert sure
    assert all(row in [each[3:7] for each in other] for row in sure)


def test_each_difference_from_a_reference_is_explained(cristae):
    cristae("annotate in/a.fa -o out")
    assert cristae("annotate in/a.fa --reference out/a.gff3").out == "a: 0 differences\n"
    size = len("".join(Path("in/a.fa").read_text().splitlines()[1:]))
    Path("empty.hints").write_text(f"7 nothing 1 - 1 x {size + 1}\n")
    line = "annotate in/a.fa --reference out/a.gff3 --hints empty.hints --bonus nothing=9000"
    report = cristae(line).out
    assert "Predicted nothing; the reference has cob" in report
    assert ["hint", "7", "of", "nothing", "9000.00", "0.00", "+9000.00"] in map(
        str.split, report.splitlines()
    )


def test_a_bonus_file_brings_its_switches_and_warns_of_weights_for_no_hint(cristae):
    Path("p").write_text("reads 900\n#cristae off reads\n#cristae weight reads 999 1-2 0\n")
    line = "annotate in/a.fa --hints in/a.hints"
    outcome = cristae(f"{line} --bonuses p")
    assert outcome.out == cristae(f"{line} --bonus reads=0").out
    assert "no hint 999 of 'reads'" in outcome.err


@pytest.mark.parametrize("aim", ["likelihood", "accuracy"])
def test_tuning_mends_a_bad_bonus_and_its_files_agree_with_evaluate(cristae, aim):
    outcome = cristae(f"tune in -o out --by {aim} {HINTS} --bonus reads=-60 --scale sqrt -j 2")
    assert outcome.code == 0
    preset = read_preset("out/fitted.bonuses")
    assert (preset.groups["reads"] > -60, preset.scale.value) == (True, "sqrt")
    scored = json.loads(cristae(f"evaluate in {HINTS} --bonuses out/fitted.bonuses --json").out)
    (step,) = [
        row
        for row in table(Path("out/sweep.tsv").read_text())
        if row["group"] == "reads"
        and float(row["from"]) <= preset.groups["reads"] < float(row["to"])
    ]
    assert float(step["base_precision"]) == pytest.approx(scored["base"]["precision"], abs=1e-4)
    (line,) = [line for line in outcome.out.splitlines() if line.startswith("gene sensitivity")]
    assert line.endswith(f"{scored['gene']['sensitivity']:.1%}")
    assert "bonus of reads" in ElementTree.parse("out/sweep.svg").getroot().itertext()


def test_a_sweep_alone_covers_the_range_asked_for(cristae):
    assert cristae("tune in/a.gff3 -o out --by none --sweep ends --range -5:7.5").code == 0
    rows = table(Path("out/sweep.tsv").read_text())
    assert (float(rows[0]["from"]), float(rows[-1]["to"])) == (-5, 7.5)
    assert {row["group"] for row in rows} == {"ends"}
    assert not Path("out/fitted.bonuses").exists()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("annotate in/a.fa --format why", "no reference gene for a"),
        ("annotate in/a.fa --format gff3 --alternatives 2", "add -o DIR"),
        ("tune in -o out --range 5:5", "a lower and a higher"),
        ("tune in/a.gff3 -o out --sweep gens", "no hint is in 'gens'"),
        ("tune in -o out --all-genes --accepted", "contradict"),
        ("tune in/a.fa -o out", "only sequence"),
    ],
)
def test_bad_input_exits_with_2_and_its_cause(cristae, line, cause):
    outcome = cristae(line)
    assert (outcome.code, outcome.out) == (2, "")
    assert cause in outcome.err
