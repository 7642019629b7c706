"""GenBank, EMBL and NCBI's feature table, which share the feature keys of the INSDC."""
