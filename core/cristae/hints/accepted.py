"""The group of hints that related genomes' accepted genes give."""

ACCEPTED, ACCEPTED_BONUS = "accepted", 1.0
"""Nats: the bonus that mended most beyond what it spoilt, in folds 1 to 3 of the fungi."""
