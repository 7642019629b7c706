"""The `graphmm` script, which is `cristae graphmm`."""

import sys
from collections.abc import Sequence

from cristae_workbench.cli import app


def main(arguments: Sequence[str] | None = None) -> None:
    app.main(["graphmm", *(sys.argv[1:] if arguments is None else arguments)])
