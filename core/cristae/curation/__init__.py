"""A curator's work on genomes, without a user interface.

A Document is immutable. An edit (`edits`) gives a Change, and a History keeps the changes.
`prediction` decodes a document, `checks` questions it, `export` makes records of it, and `project`
saves it. Those are imported by name, so that reading a project does not load the engine.
"""

from cristae.curation.document import Change, Document, ModelUsed
from cristae.curation.history import History
from cristae.genome import Feature, Status

Curated = Feature
"""A released name, kept for the programs that import it."""

__all__ = ["Change", "Curated", "Document", "History", "ModelUsed", "Status"]
