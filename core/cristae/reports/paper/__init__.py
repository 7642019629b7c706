"""The tables, alignments and figures of a paper on a set of genomes."""
