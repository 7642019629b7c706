"""Genomes sampled from a model, whose true genes are therefore known."""

from cristae.evaluation.simulation.genomes import Simulation, simulate
from cristae.evaluation.simulation.reads import READS, READS_BONUS

__all__ = ["READS", "READS_BONUS", "Simulation", "simulate"]
