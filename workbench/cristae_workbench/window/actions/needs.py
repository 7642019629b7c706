"""What commands need before they apply, and the words for its lack."""

from collections.abc import Callable
from dataclasses import dataclass

from cristae_workbench.state.editing.selection import Kind
from cristae_workbench.state.workspace import Workspace


@dataclass(frozen=True)
class Need:
    """Serves as an action's `enabled`. `lack` is what its key says while the need is not met."""

    lack: str
    met: Callable[[], object]

    def __call__(self) -> object:
        return self.met()


class Needs:
    """Those that several menus share."""

    def __init__(self, space: Workspace) -> None:
        chosen = space.selection
        self.selection = Need("select a gene or another feature first", lambda: chosen.span)
        self.shape = Need("select a feature on one strand first", lambda: chosen.shape)
        self.gene = Need("select a protein gene first", lambda: chosen.gene)
        self.part = Need(
            "select an exon, an intron or an edge of a protein gene first",
            lambda: chosen.gene and chosen.part,
        )
        self.movable = Need(
            "select an edge (E) or an intron (X) first",
            lambda: chosen.part and chosen.part.kind is not Kind.EXON,
        )
        self.marked = Need("mark some bases first, with Shift+drag", lambda: space.marking.stretch)
        self.hint = Need("click a hint first", lambda: space.hint_choice.hint)
