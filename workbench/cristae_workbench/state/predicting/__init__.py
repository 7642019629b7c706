"""The prediction, and all that workers derive from it."""
