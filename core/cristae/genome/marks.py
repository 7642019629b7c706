"""The misc_features that mark what looks like a gene and is none, or is only a part of one."""

from cristae.genome.feature import Feature

FRAGMENT_NOTE, PLASTID_NOTE, PART_NOTE = "fragment of", "plastid-derived", "part of trans-spliced"
"""How the note of each kind begins."""


def is_fragment(feature: Feature) -> bool:
    return feature.kind == "misc_feature" and _noted(feature, FRAGMENT_NOTE)


def is_plastid(feature: Feature) -> bool:
    return _noted(feature, PLASTID_NOTE)


def mark_title(feature: Feature) -> str:
    """In a few words what it marks, as "nad5 fragment". Empty if it is no such mark."""
    if feature.kind != "misc_feature":
        return ""
    if is_plastid(feature):
        return "plastid DNA"
    if is_fragment(feature):
        return f"{feature.get('gene')} fragment".strip()
    return f"{feature.get('gene')} part".strip() if _noted(feature, PART_NOTE) else ""


def _noted(feature: Feature, words: str) -> bool:
    notes = (value or "" for key, value in feature.qualifiers if key == "note")
    return any(note.lower().startswith(words) for note in notes)
