"""What to call each group of hints. Files and commands keep its stored name."""

_GROUPS = {
    "genes": ("Gene matches", "Whole genes, as they match their protein family"),
    "junctions": ("Intron matches", "Single introns, where the match to a family breaks off"),
    "exons": ("Exon matches", "The best conserved stretch of each exon"),
    "ends": ("Starts, stops", "Start and stop codons that suit the protein family"),
    "apart": (
        "Gene pieces",
        "Genes in pieces, fragments and plastid DNA, as evidence against other exons there",
    ),
    "rnas": ("RNA genes", "Predicted tRNAs and rRNAs, as evidence against protein exons there"),
    "cores": ("Intron motifs", "The conserved cores of group I and II introns"),
    "proteins": ("My proteins", "Genes as they match the proteins that you loaded"),
    "accepted": (
        "Other genomes",
        "Starts and stops that match the genes accepted in the other genomes",
    ),
    "repeats": ("Repeats", "Soft-masked bases, as evidence against protein exons there"),
    "conservation": ("Relatives", "Whether the relatives' substitutions look like coding ones"),
    "drawn": ("Drawn by me", "The hints that you drew"),
}
"""A title that fits beside a track, and what it means."""
_IN_FULL = {"accepted": "Accepted in other genomes"}


def group_title(group: str, *, in_full: bool = False) -> str:
    """A group that the curator named keeps that name."""
    if in_full and group in _IN_FULL:
        return _IN_FULL[group]
    return _GROUPS[group][0] if group in _GROUPS else group


def group_text(group: str) -> str:
    if group not in _GROUPS:
        return f"{group}\nHints from a file"
    return f'{_GROUPS[group][1]}\nFiles and commands call this group "{group}"'
