"""From finished genomes to the files that a sequence database takes."""
