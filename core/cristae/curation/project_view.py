"""Where the curator was looking when a project was saved."""

import json
from collections.abc import Mapping
from dataclasses import dataclass

from cristae.curation.project_values import from_json, to_json
from cristae.genome import Gene, Span

VIEW = "view/view.json"


@dataclass(frozen=True)
class View:
    """`shown` is a document's index. `span` is in view there, and `selected` has the exons of the
    selected feature. `layout` is the window's own text, which nothing else reads.
    """

    shown: int = 0
    span: Span | None = None
    selected: Gene | None = None
    layout: str = ""


def attach_view(view: View) -> dict[str, bytes]:
    return {} if view == View() else {VIEW: json.dumps(to_json(view, {})).encode()}


def attached_view(attached: Mapping[str, bytes], documents: int) -> View:
    """Raises one of `project_file.MALFORMED` if it is damaged."""
    view: View = from_json(json.loads(attached.get(VIEW, b"{}")), View, attached.__getitem__)
    if not 0 <= view.shown < documents:
        raise ValueError("the shown genome is not in the project")
    return view
