"""Run as a process, this compiles what a first annotation is about to need.

The job compiles kernels as it meets them, so its helpers begin at the other end of the same list.
"""

import json
import os
import signal
from importlib import resources
from pkgutil import resolve_name

from cristae.kernel.signatures import Signature
from cristae.kernel.store import prepared

LIST = resources.files("cristae_resources") / "kernels.json"
"""The kernels of an annotation with their signatures, in the order of their first use."""


def listed() -> list[tuple[str, Signature]]:
    return [(name, signature) for name, signature in json.loads(LIST.read_text("utf-8"))]


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    parent = os.getppid()
    for name, signature in reversed(listed()):
        if os.getppid() == parent:
            prepared(resolve_name(name), signature, wait=False)


if __name__ == "__main__":
    main()
