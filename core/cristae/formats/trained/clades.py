"""A clade in a file of its own, which is TOML, and in the header of a model file."""

import json
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from cristae.errors import InputError
from cristae.formats.text import FilePath, located, read_text
from cristae.genome.clade import (
    SHIPPED_CLADES,
    Clade,
    Family,
    clade_from,
    nuclear_clade,
    shipped_clade,
    table_of,
)


def read_clade(path: FilePath) -> Clade:
    """A clade file. One that states no name is named after the file."""
    if not Path(path).exists():
        shipped = ", ".join(SHIPPED_CLADES)
        raise InputError(f"no such clade file, and the shipped clades are {shipped}", path)
    try:
        table = tomllib.loads(read_text(path))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"a clade file is TOML, and this is not ({error})", path) from error
    with located(path):
        return clade_from({"name": Path(path).stem} | table)


def format_clade(clade: Clade) -> str:
    """The text of a clade file. A family's settings are left out where they are the default."""
    table = table_of(clade)
    families = table.pop("families")
    lines = [_setting(*each) for each in table.items()]
    for name, settings in families.items():
        lines += ["", f"[families.{name if name.isalnum() else json.dumps(name)}]"]
        lines += [_setting(k, v) for k, v in settings.items() if v != getattr(Family, k)]
    return "\n".join(lines) + "\n"


def _setting(key: str, value: object) -> str:
    # For numbers, truth values, printable text and lists of these, JSON is TOML.
    return f"{key} = {json.dumps(value, ensure_ascii=False)}"


def clade_in(header: Mapping[str, Any]) -> Clade:
    """That of a model file. Before version 3, a model said only if it was an animal's."""
    if header["version"] >= 3:
        # Before version 5, this followed from the rule for stops.
        cut = header["clade"].get("cut_at_trnas")
        implied = {"least_side": shipped_clade("animals").least_side} if cut else {}
        return clade_from(implied | header["clade"])
    if header.get("nuclear"):
        return nuclear_clade()
    return shipped_clade("animals" if header.get("animal") else "fungi")
