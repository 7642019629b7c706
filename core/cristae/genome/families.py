"""The conserved protein families, and the names that records give them."""

import re

FAMILIES = {
    "atp6": "ATP synthase F0 subunit 6",
    "atp8": "ATP synthase F0 subunit 8",
    "atp9": "ATP synthase F0 subunit 9",
    "cob": "cytochrome b",
    "cox1": "cytochrome c oxidase subunit 1",
    "cox2": "cytochrome c oxidase subunit 2",
    "cox3": "cytochrome c oxidase subunit 3",
    "nad1": "NADH dehydrogenase subunit 1",
    "nad2": "NADH dehydrogenase subunit 2",
    "nad3": "NADH dehydrogenase subunit 3",
    "nad4": "NADH dehydrogenase subunit 4",
    "nad4L": "NADH dehydrogenase subunit 4L",
    "nad5": "NADH dehydrogenase subunit 5",
    "nad6": "NADH dehydrogenase subunit 6",
    "rps3": "ribosomal protein S3",
}
"""Each family's product."""

_PATTERNS = {
    "atp6": "atp(ase)?6",
    "atp8": "atp(ase)?8|aap1",
    "atp9": "atp(ase)?9|oli1",
    "cob": "cob[a1]?|cyt?b",
    "cox1": "cox?(1|i)",
    "cox2": "cox?(2|ii)",
    "cox3": "cox?(3|iii)",
    **{name: f"(nadh?|ndh?){name[3:]}" for name in FAMILIES if name.startswith("nad")},
    "rps3": "rps[35]|var1",
}
_NAMES = {name: re.compile(f"(mt)?({text})", re.IGNORECASE) for name, text in _PATTERNS.items()}


def family_of(name: str) -> str | None:
    """The family that a gene name means, as `cob` for `CYTB`, or None."""
    bare = re.sub(r"[\s_-]", "", name)
    return next((family for family, known in _NAMES.items() if known.fullmatch(bare)), None)
