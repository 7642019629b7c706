"""Accuracy against a reference."""
