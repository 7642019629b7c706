"""Imported values for each base, in a form that a document can compare and store."""

from dataclasses import dataclass, field, replace

import numpy as np

from cristae.hints.expression import Track

_NUMBER = np.dtype("<f4")


@dataclass(frozen=True)
class SignalTrack:
    """`packed` has a little-endian 32-bit float for each base, which is NaN where unknown."""

    name: str
    group: str
    probability: bool
    packed: bytes = field(repr=False)

    @classmethod
    def of(cls, track: Track) -> "SignalTrack":
        limit = np.finfo(_NUMBER).max
        values = np.clip(track.values.astype(float), -limit, limit).astype(_NUMBER)
        return cls(track.name, track.group, track.probability, values.tobytes())

    @property
    def values(self) -> np.ndarray:
        return np.frombuffer(self.packed, _NUMBER)

    def rotated(self, origin: int) -> "SignalTrack":
        return replace(self, packed=np.roll(self.values, -origin).tobytes())

    def mirrored(self) -> "SignalTrack":
        return replace(self, packed=self.values[::-1].tobytes())
