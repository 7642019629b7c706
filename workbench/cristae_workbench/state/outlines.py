"""How a curated feature of any kind is drawn, in the track and on the map."""

from cristae.genome import Feature, Gene, Genome
from cristae.genome.remote import records_named


def outlines(feature: Feature, genome: Genome) -> list[Gene]:
    """Its runs, or else each of its parts. The source feature would only cover the others."""
    if feature.kind == "source" and len(feature.span) == len(genome):
        return []
    if feature.local_runs:
        return list(feature.local_runs)
    return [
        Gene(feature.name, part.strand, (part.span,)).shifted(0, genome)
        for part in feature.local_parts
    ]


def piece_text(feature: Feature, outline: Gene) -> str:
    """For a label: " 2/3" for the second of three pieces, or the records that have others."""
    if others := records_named(feature):
        return f" + {', '.join(others)}"
    return f" {feature.runs.index(outline) + 1}/{len(feature.runs)}" if feature.runs[1:] else ""


def colour_of(feature: Feature) -> str:
    """The name of a colour of the theme."""
    if feature.kind == "CDS":
        return "predicted" if feature.predicted else "curated"
    return "rna" if feature.kind.endswith("RNA") else "muted"
