"""Hints for an HMM, from files of hints, of labels and of bonuses."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from cristae.formats.evidence.bonuses import Preset, read_preset
from cristae.formats.evidence.hints import read_hints
from cristae.formats.evidence.report import ImportReport
from cristae.formats.hmm.hint_labels import read_conversion
from cristae.formats.text import located, stem_of
from cristae.genome import Genome
from cristae.hints import Bonuses, Hint
from cristae.hmm.hint_labels import Conversion, converted
from cristae.hmm.hinted import stand_in
from cristae.hmm.model import Hmm
from cristae.hmm.tapes import Tape


@dataclass(frozen=True)
class HmmEvidence:
    """What `HmmDecoder.hinted` takes, with `hints` by sequence, and what there is to tell the user.

    The `numeric` groups have bonus 1 and are named after their file, so `format_hints` can write
    their hints as they were read.
    """

    hints: Mapping[str, Sequence[Hint]]
    conversion: Conversion
    bonuses: Bonuses
    numeric: frozenset[str]
    reports: tuple[ImportReport, ...]
    warnings: tuple[str, ...]


def read_hmm_evidence(
    model: Hmm,
    sequences: Mapping[str, np.ndarray],
    *,
    hints: Sequence[Path] = (),
    labels: Path | None = None,
    bonuses: Path | None = None,
) -> HmmEvidence:
    """`labels` gives each of the model's labels its meaning for hints."""
    conversion = read_conversion(labels, model.labels) if labels else {}
    preset = read_preset(bonuses) if bonuses else Preset()
    genomes = [_genome(name, symbols, model.tapes[0]) for name, symbols in sequences.items()]
    found: dict[str, list[Hint]] = {name: [] for name in sequences}
    defaults: dict[str, float] = {}
    reports = []
    for path in dict.fromkeys(hints):
        file = read_hints(path, genomes, taken=defaults, rewarded={*preset.groups, *defaults})
        with located(path):
            converted(model.labels, conversion)
        if file.report:
            reports.append(file.report)
        defaults = file.bonuses | defaults
        for name, own in file.hints.items():
            found[name] += own
    every = [hint for own in found.values() for hint in own]
    chosen, warnings = preset.over(Bonuses(defaults), every), tuple(preset.unmatched(every))
    numeric = frozenset(stem for stem in map(stem_of, hints) if chosen.groups.get(stem) == 1)
    return HmmEvidence(found, conversion, chosen, numeric, tuple(reports), warnings)


def _genome(name: str, symbols: np.ndarray, tape: Tape) -> Genome:
    """With its bases if the first tape is DNA, for imports look for codons and splice sites."""
    letters = "".join(tape.symbols).upper()
    if tape.separator or not set(letters) <= set("ACGTU"):
        return stand_in(name, symbols.shape[1])
    bases = np.frombuffer(f"{letters}N".encode(), np.uint8)[symbols[0]]
    return Genome(name, bases.tobytes().decode(), circular=False)
