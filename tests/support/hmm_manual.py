"""The model and the commands that docs/hmm.md opens with."""

import re
from pathlib import Path

_PAGE = (Path(__file__).parents[2] / "docs" / "hmm.md").read_text(encoding="utf-8")
ISLANDS = re.search(r"```hmm\n(.*?)```", _PAGE, re.DOTALL)[1]
COMMANDS = re.findall(r"^cristae (hmm .*)$", _PAGE, re.MULTILINE)
