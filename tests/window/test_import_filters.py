"""Evidence that is loaded with filters is what `cristae hints` gives with the same options."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QCheckBox, QComboBox

from cristae.formats.evidence.hints import read_hints
from cristae_workbench.cli import main
from cristae_workbench.request import EXAMPLE
from cristae_workbench.window.dialogs.forms import Form
from support.windows import answer, fill

FILTERED = "Load hints with filters"


@pytest.fixture
def evidence(tmp_path, example):
    """Hits of 90% and 50% identity, the second on the other strand of the first, and a gene."""
    hits = (("a", 90, 1101, 1400), ("b", 50, 1500, 1201))
    (blast := tmp_path / "hits.tsv").write_text(
        "".join(
            f"{query}\t{example.name}\t{identity}\t100\t5\t0\t1\t100\t{first}\t{last}\t1e-30\t200\n"
            for query, identity, first, last in hits
        )
    )
    row = f"{example.name}\tx\tCDS\t{{}}\t{{}}\t.\t+\t0\tID=c;Name=cox2\n"
    (gff := tmp_path / "gene.gff3").write_text(row.format(13692, 13991) + row.format(14292, 14444))
    return {"blast": blast, "gff": gff}


def by_command(path, options, example):
    out = path.with_name("out.hints")
    with pytest.raises(SystemExit) as ending:
        main(["hints", str(EXAMPLE), str(path), "-o", str(out), *options.split()])
    assert not ending.value.code
    # The example brings hints of its own.
    hints = read_hints(out, [example]).hints[example.name]
    return patterns(hints, path.stem)


def patterns(hints, group):
    return {replace(h, number=0, weight=round(h.weight, 3)) for h in hints if h.group == group}


def submit(window, values):
    (form,) = [each for each in window.findChildren(Form) if each.isVisible()]
    for label, value in values.items():
        field = form.fields[label]
        setter = {QCheckBox: "setChecked", QComboBox: "setCurrentIndex"}.get(type(field))
        getattr(field, setter or "setValue")(value)
    fill(window)


def test_each_control_does_what_its_option_does(window, pick, evidence, example):
    cases = [
        ("blast", "", {}),
        ("blast", "--identity 0.6", {"Least identity": 60}),
        ("blast", "--form pointwise --step 50", {"Use the hints": 3, "Keep": 50}),
        ("gff", "--exact --form interval", {"Genes and alignments": True, "Use the hints": 1}),
    ]
    results = []
    for kind, options, values in cases:
        pick(window, FILTERED, path := evidence[kind])
        submit(window, values)
        answer(window, "OK")
        results.append(frozenset(patterns(window.workspace.latest.hints, path.stem)))
        assert results[-1] == by_command(path, options, example)
    assert len(set(results)) == len(cases)


def test_the_report_loads_again_in_the_place_of_the_first_load(window, pick, evidence):
    def strands():
        own = patterns(window.workspace.latest.hints, "hits")
        return {part.strand for hint in own for part in hint.intervals}

    pick(window, "Load hints", evidence["blast"])
    assert strands() == {1, -1}
    answer(window, "Load again")
    submit(window, {"Contradictions": True})
    assert len(strands()) == 1 and "hints agree" in answer(window, "Load again")
    submit(window, {"Least identity": 95})
    assert not strands()
    window.workspace.undo()
    assert len(strands()) == 1
