import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from cristae import InputError, Scale, Strand
from cristae.genome import IntronGroup
from cristae_workbench.request import Request, load


@pytest.fixture
def launches(monkeypatch):
    calls = []

    def launch(request, **options):
        calls.append((request, options))
        return 0

    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    module = SimpleNamespace(launch=launch)
    monkeypatch.setitem(sys.modules, "cristae_workbench.window.launch", module)
    return calls


def test_the_window_gets_the_options(cristae, launches):
    line = "open x.fa --topology linear --bonus a=b=2 --scale sqrt --region 1,000-2,500"
    assert cristae(line).code == cristae("").code == 0
    request = Request((Path("x.fa"),), circular=False, bonuses={"a=b": 2}, scale=Scale.SQRT)
    assert launches == [
        (request, {"region": (1000, 2500), "screenshot": None, "sought": None}),
        (Request(), {"region": None, "screenshot": None, "sought": None}),
    ]


@pytest.mark.parametrize("options", ["--region 9-0", "--region 0-2", "--screenshot in/a.fa"])
def test_bad_options_open_no_window(cristae, launches, options):
    assert (cristae(f"open in/a.fa {options}").code, launches) == (2, [])


def test_a_region_may_run_over_the_origin(cristae, launches):
    assert cristae("open in/a.fa --region 900-20").code == 0
    assert launches[0][1]["region"] == (900, 20)


def test_no_display_is_a_message(cristae, launches, monkeypatch):
    monkeypatch.setattr(sys, "platform", "linux")
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    outcome = cristae("open --example")
    assert (outcome.code, launches) == (2, [])
    assert "--screenshot" in outcome.err


def test_the_example_has_both_strands_both_groups_and_hints():
    (subject,) = load(Request(example=True, bonuses={"genes": 3}))
    assert {gene.strand for gene in subject.reference} == set(Strand)
    assert {group for gene in subject.reference for group in gene.groups} == set(IntronGroup)
    assert {hint.group for hint in subject.hints} == {"reads"}
    assert (subject.bonuses["genes"], set(subject.bonuses)) == (3, {"reads", "genes"})


def test_hints_cannot_choose_between_namesakes(tmp_path):
    for name, text in {"x": ">m\nACGT\n", "y": ">m\nTTTT\n", "h": ">m\n1 2 1 - 1 x 3\n"}.items():
        (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match="cannot tell which 'm'"):
        load(Request((tmp_path / "x", tmp_path / "y"), hint_paths=(tmp_path / "h",)))


@pytest.mark.parametrize(
    ("module", "heavy"),
    [
        ("cristae_workbench.cli", {"numpy", "numba", "rich", "PySide6"}),
        ("cristae_workbench.request", {"numba", "PySide6"}),
    ],
)
def test_starting_imports_nothing_heavy(module, heavy):
    command = [sys.executable, "-c", f"import sys, {module}; print(*sys.modules)"]
    assert not heavy & set(subprocess.check_output(command, text=True).split())
