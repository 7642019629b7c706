import builtins

import PySide6.QtCore  # noqa: F401

# PySide's hook reads the source of every module that is imported after it, for a feature that we
# do not use. That would be a fifth of the time to the first window.
builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)
