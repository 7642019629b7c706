"""The panels and the arrangement of the tracks as one line of text."""

import json
import zlib
from base64 import b64decode, b64encode
from typing import NamedTuple

from cristae_workbench.state.track_order import is_stored_order
from cristae_workbench.window.panel_places import LAYOUTS

_VERSION = 8
"""Raise it when a panel goes or is renamed, so that a stale layout is ignored."""
_LONGEST = 1 << 20
"""Bytes once unpacked. A real one has some thousands."""


class StoredLayout(NamedTuple):
    """`docks` has Qt's state for each layout that has been in use, and `name` the present one."""

    name: str
    docks: dict[str, bytes]
    tracks: dict

    def text(self) -> str:
        """Packed, for zlib's checksum keeps a damaged state from Qt."""
        docks = {name: state.hex() for name, state in self.docks.items()}
        plain = json.dumps([_VERSION, self.name, docks, self.tracks], sort_keys=True)
        return b64encode(zlib.compress(plain.encode())).decode()

    @classmethod
    def read(cls, text: str) -> "StoredLayout | None":
        """None if it is damaged or stale."""
        try:
            unpacker = zlib.decompressobj()
            plain = unpacker.decompress(b64decode(text), _LONGEST)
            version, name, docks, tracks = json.loads(plain)
            states = {each: bytes.fromhex(docks[each]) for each in LAYOUTS if each in docks}
            sound = unpacker.eof and name in states and is_stored_order(tracks)
        except (ValueError, TypeError, zlib.error):
            return None
        return cls(name, states, tracks) if sound and version == _VERSION else None
