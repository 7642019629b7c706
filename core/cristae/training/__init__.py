"""Training models from annotated genomes."""
