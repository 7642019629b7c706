"""The places where the curator's own evidence and the annotation disagree."""
