"""Gene prediction and curation for mitochondrial genomes."""
