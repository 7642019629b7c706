"""What is amiss with a document's features."""

from cristae.curation.checks.document import problems

__all__ = ["problems"]
