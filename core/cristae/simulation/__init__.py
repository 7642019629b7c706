"""Genomes sampled from a model, whose true genes are therefore known."""

from cristae.simulation.genomes import Simulation, simulate
from cristae.simulation.reads import READS, READS_BONUS

__all__ = ["READS", "READS_BONUS", "Simulation", "simulate"]
