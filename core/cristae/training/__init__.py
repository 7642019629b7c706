"""Training a model from annotated genomes."""

from cristae.training.trainer import train_model

__all__ = ["train_model"]
