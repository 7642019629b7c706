"""What import-linter's layers leave open. Imports for types, and those inside functions, count."""

import ast
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import grimp
import pytest

ROOT = Path(__file__).parents[1]


def require_no_circle(*packages):
    graph = grimp.build_graph(*packages, cache_dir=None)
    imported = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    TopologicalSorter(imported).prepare()


def test_no_modules_import_each_other_in_a_circle():
    require_no_circle("cristae", "cristae_workbench")


def test_a_circle_is_seen_through_a_function_and_an_import_for_types(tmp_path, monkeypatch):
    (tmp_path / "ring").mkdir()
    for name, text in {
        "__init__": "",
        "a": "def f():\n    import ring.b\n",
        "b": "from typing import TYPE_CHECKING\nif TYPE_CHECKING:\n    import ring.a\n",
    }.items():
        (tmp_path / "ring" / f"{name}.py").write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(CycleError):
        require_no_circle("ring")


def test_no_module_imports_a_private_name():
    """Ruff's SLF001 holds the same for attributes."""
    files = [file for folder in ("core", "workbench") for file in (ROOT / folder).rglob("*.py")]
    private = [
        f"{file.relative_to(ROOT)}: {alias.name}"
        for file in files
        for node in ast.walk(ast.parse(file.read_bytes()))
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
        if alias.name.startswith("_")
    ]
    assert files and private == []
