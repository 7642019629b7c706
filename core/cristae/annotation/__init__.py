"""From a genome to its annotation: the choice of model, the finders, the analysis and `predict`."""
