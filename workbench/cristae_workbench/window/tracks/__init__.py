"""The genome browser: tracks painted against one shared axis."""
