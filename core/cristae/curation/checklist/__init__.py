"""Which genes a genome should have and has, and what an ORF could be."""
