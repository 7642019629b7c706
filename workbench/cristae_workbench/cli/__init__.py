"""The `cristae` command, one module a subcommand.

Commands import the library inside their functions, so that help and usage errors come at once.
"""

from cristae_workbench.cli.app import main

__all__ = ["main"]
