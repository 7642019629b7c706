"""Files of trained parameters: models, RNA libraries and ORF profiles."""
