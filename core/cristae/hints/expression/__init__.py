"""From read coverage or probe intensities to the probability of expression, and to hints."""

from cristae.hints.expression.segments import Expression, ExpressionSignal, Track, find_expression

__all__ = ["Expression", "ExpressionSignal", "Track", "find_expression"]
