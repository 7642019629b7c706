"""Another program's annotation, which is shown beside the hints that it gave."""

from dataclasses import dataclass, field

from cristae.genome import Feature


@dataclass(frozen=True)
class ImportedAnnotation:
    """The features of the file `name` on one genome. Its hints, if any, are in `groups`."""

    name: str
    groups: tuple[str, ...]
    features: tuple[Feature, ...] = field(repr=False)
