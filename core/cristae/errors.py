"""The exceptions that Cristae raises on purpose."""

from os import PathLike


class CristaeError(Exception):
    """A failure whose message is fit to show to a user."""


class InputError(CristaeError, ValueError):
    """Input that cannot be used. The message names the file, the line and the cause."""

    def __init__(
        self, cause: str, path: str | PathLike[str] | None = None, line: int | None = None
    ) -> None:
        place = [str(path)] if path is not None else []
        if line is not None:
            place.append(f"line {line}")
        super().__init__(f"{', '.join(place)}: {cause}" if place else cause)
        self.cause = cause
        self.path = path
        self.line = line


class LimitError(InputError):
    """Input beyond a stated limit."""


class EditError(CristaeError):
    """An edit that cannot be made. The message says why, and nothing has changed."""


class ProjectConflictError(CristaeError):
    """Saving would overwrite work that was saved from somewhere else."""


class PinConflictError(CristaeError):
    """No annotation satisfies every pin."""


class CancelledError(CristaeError):
    """Raised by a progress callback to abandon the work that called it."""


class InputWarning(UserWarning):
    """A file was read, but something in it was put right, or looks wrong."""
