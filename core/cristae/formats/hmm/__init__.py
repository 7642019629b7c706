"""The files of users' own hidden Markov models."""
