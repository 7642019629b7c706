"""How a curated feature of any kind is drawn, in the track and on the map."""

from cristae.curation import Curated
from cristae.genome import Gene, Genome


def outlines(feature: Curated, genome: Genome) -> list[Gene]:
    """Its shape, or else each of its parts. The source feature would only cover the others."""
    if feature.kind == "source" and len(feature.span) == len(genome):
        return []
    if feature.shape:
        return [feature.shape]
    return [
        Gene(feature.name, part.strand, (part.span,)).shifted(0, genome)
        for part in feature.feature.local_parts
    ]


def colour_of(feature: Curated) -> str:
    """The name of a colour of the theme."""
    if feature.kind == "CDS":
        return "predicted" if feature.proposed else "curated"
    return "rna" if feature.kind.endswith("RNA") else "muted"
