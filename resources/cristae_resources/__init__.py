"""Trained models, the example genome and icons."""
