"""The names of `cristae.reports.wording`."""

from cristae.reports.wording import *  # noqa: F403
