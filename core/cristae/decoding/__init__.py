"""The semi-Markov CRF with complex hints."""

from cristae.decoding.lattice import Decoding, Lattice

__all__ = ["Decoding", "Lattice"]
