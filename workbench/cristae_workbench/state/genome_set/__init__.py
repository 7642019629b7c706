"""The project's genomes, taken together."""
