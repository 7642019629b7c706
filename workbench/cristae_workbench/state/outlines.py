"""How a curated feature of any kind is drawn, in the track and on the map."""

from cristae.genome import Feature, Gene, Genome


def outlines(feature: Feature, genome: Genome) -> list[Gene]:
    """Its runs, or else each of its parts. The source feature would only cover the others."""
    if feature.kind == "source" and len(feature.span) == len(genome):
        return []
    if feature.runs:
        return list(feature.runs)
    return [
        Gene(feature.name, part.strand, (part.span,)).shifted(0, genome)
        for part in feature.local_parts
    ]


def colour_of(feature: Feature) -> str:
    """The name of a colour of the theme."""
    if feature.kind == "CDS":
        return "predicted" if feature.predicted else "curated"
    return "rna" if feature.kind.endswith("RNA") else "muted"
