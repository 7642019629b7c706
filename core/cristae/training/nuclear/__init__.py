"""Training for nuclear genes, after ExonHunter and Agene."""

from cristae.training.nuclear.trainer import complexity_of, train_nuclear_model

__all__ = ["complexity_of", "train_nuclear_model"]
