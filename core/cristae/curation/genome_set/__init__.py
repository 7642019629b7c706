"""The genomes of a project, taken together: their genes side by side, and decisions for all."""
