"""Proteins aligned to DNA, and DNA to DNA."""
