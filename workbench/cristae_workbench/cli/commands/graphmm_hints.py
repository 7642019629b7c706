"""Hints for an HMM, from the files that `graphmm` names."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from cristae.formats.evidence.bonuses import Preset, read_preset
from cristae.formats.evidence.hints import format_hints, read_hints
from cristae.formats.hmm.hint_labels import read_conversion
from cristae.formats.text import located, stem_of
from cristae.genome import Genome
from cristae.hints import Bonuses, Hint, Scale
from cristae.hmm.decoder import Decoding, HmmDecoder
from cristae.hmm.hint_labels import converted
from cristae.hmm.hinted import stand_in
from cristae_workbench.cli.messages import counted, say, warn


class HintedDecoder:
    """Reads and checks its files when made, and gathers the hints that its paths respect.

    `scale` overrules the bonus file's.
    """

    def __init__(
        self,
        decoder: HmmDecoder,
        sequences: Mapping[str, np.ndarray],
        *,
        hints: Sequence[Path] = (),
        labels: Path | None = None,
        bonuses: Path | None = None,
        scale: Scale | None = None,
    ) -> None:
        self._decoder, self._sequences = decoder, sequences
        self._conversion = read_conversion(labels, decoder.model.labels) if labels else {}
        preset = read_preset(bonuses) if bonuses else Preset()
        genomes = [_genome(name, symbols, decoder) for name, symbols in sequences.items()]
        self._hints: dict[str, list[Hint]] = {name: [] for name in sequences}
        self._respected: dict[str, Sequence[Hint]] = {}
        defaults: dict[str, float] = {}
        for path in dict.fromkeys(hints):
            file = read_hints(path, genomes, taken=defaults, rewarded={*preset.groups, *defaults})
            with located(path):
                converted(decoder.model.labels, self._conversion)
            if file.report:
                say(str(file.report))
            defaults = file.bonuses | defaults
            for name, own in file.hints.items():
                self._hints[name] += own
        every = [hint for own in self._hints.values() for hint in own]
        for warning in preset.unmatched(every):
            warn(warning)
        chosen = preset.over(Bonuses(defaults), every)
        self._bonuses, self._scale = chosen, scale
        self._numeric = {stem for stem in map(stem_of, hints) if chosen.groups.get(stem) == 1}

    def decode(self, name: str) -> tuple[Decoding, str]:
        """The best path, and a note of its scores for the output."""
        hints = self._hints[name]
        found = self._decoder.hinted(
            self._sequences[name],
            hints,
            conversion=self._conversion,
            bonuses=self._bonuses,
            scale=self._scale,
        )
        respected = self._respected[name] = found.respected_hints
        if hints:
            say(f"{name}: {len(respected):,} of {counted(len(hints), 'hint')} respected")
        note = f"method=viterbi log_probability={found.log_probability:.6f}"
        return found, note + f" bonuses={found.earned:.6f}" * bool(hints)

    def respected(self) -> str:
        """As a hint file, for the sequences decoded so far."""
        return format_hints(self._respected, numeric=self._numeric)


def _genome(name: str, symbols: np.ndarray, decoder: HmmDecoder) -> Genome:
    """With its bases if the first tape is DNA, for imports look for codons and splice sites."""
    tape = decoder.model.tapes[0]
    letters = "".join(tape.symbols).upper()
    if tape.separator or not set(letters) <= set("ACGTU"):
        return stand_in(name, symbols.shape[1])
    bases = np.frombuffer(f"{letters}N".encode(), np.uint8)[symbols[0]]
    return Genome(name, bases.tobytes().decode(), circular=False)
