"""A curator's work on genomes, without a user interface.

A Document is immutable. An edit (`edits`) gives a Change, and a History keeps the changes.
`prediction` decodes a document, `checks` and `audit` question it, and `project` saves it. Those
are imported by name, so that reading a project does not load the engine.
"""

from cristae.curation.curated import Curated, Status
from cristae.curation.document import Change, Document, ModelUsed
from cristae.curation.history import History

__all__ = ["Change", "Curated", "Document", "History", "ModelUsed", "Status"]
