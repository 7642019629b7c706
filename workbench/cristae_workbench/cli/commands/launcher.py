"""`cristae launcher`."""

from typing import Annotated

from typer import Option

from cristae_workbench.cli.messages import say, warn


def launcher(
    remove: Annotated[bool, Option("--remove", help="Take it away again.")] = False,
) -> None:
    """Add an icon that opens the window to the desktop and the menu."""
    from cristae_workbench.launchers import add_launchers, remove_launchers
    from cristae_workbench.system_libraries import importing_qt, missing_libraries

    if remove:
        say("\n".join(f"Removed {path}" for path in remove_launchers()) or "There is no launcher.")
        return
    with importing_qt():
        from cristae_workbench.window.widgets.emblem import emblem_png
    for path in add_launchers(emblem_png()):
        say(f"Added {path}")
    if missing := missing_libraries():  # From an icon, nobody would see the message.
        warn(missing)
