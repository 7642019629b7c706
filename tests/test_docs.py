"""The manual's links lead somewhere, and its examples run."""

import re
import shutil
from pathlib import Path

import pytest

from cristae import read_records
from cristae.formats.trained.clades import read_clade
from cristae_workbench.request import EXAMPLE
from support.hmm_manual import ISLANDS

ROOT = Path(__file__).parents[1]
PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
}
PRINTED = {
    "docs/library.md": [
        r"cox1 \d+ \d+ [01]\.\d{3}",
        "##gff-version 3",
        "6 18 island",
        r"\['sea'\] 20\.0",
        r"\[.*'cox1'.*\]",
    ],
    "docs/projects.md": ["Accept .*"],
}
"""Lines that a page's examples must print."""
WRITTEN = {
    "README.md": "genome.gb",
    "docs/library.md": "genome.gb",
    "docs/projects.md": "curated.gb",
}


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGES[page], re.DOTALL | re.MULTILINE)


def prose(page):
    return re.sub(r"^```.*?^```", "", PAGES[page], flags=re.DOTALL | re.MULTILINE)


def links(page):
    """Each relative link's file, from the repository's root, and its anchor."""
    for target in re.findall(r"\]\((?!https?:)([^)]+)\)", prose(page)):
        file, _, anchor = target.partition("#")
        path = ((ROOT / page).parent / file).resolve() if file else (ROOT / page).resolve()
        yield path.relative_to(ROOT.resolve()).as_posix(), anchor


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


@pytest.mark.parametrize("page", PAGES)
def test_every_link_leads_to_a_file_and_a_heading(page):
    broken = [
        (file, anchor)
        for file, anchor in links(page)
        if not (ROOT / file).exists() or (anchor and anchor not in anchors(file))
    ]
    assert broken == []


def test_the_readme_lists_every_page():
    assert set(PAGES) - {file for file, _ in links("README.md")} == {"README.md"}


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")])
def test_the_python_examples_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("cristae.curation.project.recovery_folder", lambda: tmp_path / "recovery")
    shutil.copy(EXAMPLE, "genome.fa")
    shutil.copy(EXAMPLE.with_suffix(".hints"), "reads.hints")
    Path("islands.hmm").write_text(ISLANDS)
    Path("kin.fa").write_text(f">kin\n{read_records(EXAMPLE)[0].genome.sequence}\n")
    exec("\n".join(blocks(page, "python")), {})
    printed = capsys.readouterr().out
    assert [line for line in PRINTED.get(page, []) if not re.search(f"(?m)^{line}$", printed)] == []
    assert "cox1" in [gene.name for gene in read_records(WRITTEN[page])[0].genes]


def test_the_clade_file_adds_a_family_to_the_shipped_ones(tmp_path):
    (text,) = blocks("docs/models.md", "toml")
    (tmp_path / "algae.toml").write_text(text)
    clade = read_clade(tmp_path / "algae.toml")
    assert [clade.family_of(name) for name in ("rpsQ", "CYTB")] == ["rps17", "cob"]
