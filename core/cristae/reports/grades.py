"""Words for how sure a gene is, and for the score of a tRNA or an ORF."""

from cristae.annotation.result import SURE, Score

_RAREST = 0.001
"""Fewer chance frames than this are all alike to a reader."""


def percent_text(chance: float | None) -> str:
    """Never rounded up to the threshold of a sure gene, nor to certainty either way."""
    if chance is None:
        return ""
    percent = min(round(100 * chance), 99 if chance >= SURE else round(100 * SURE) - 1)
    return f"{percent}%" if percent else "<1%"


def chance_text(chance: float | None) -> str:
    """The same, with a mark if the gene is not sure."""
    return (
        f"! {percent_text(chance)}"
        if chance is not None and chance < SURE
        else percent_text(chance)
    )


def score_text(score: Score) -> str:
    """Short enough for a table: "strong, 52 bits", or "weak, E 3.1" for an ORF of no class."""
    if score.bits is not None:
        return f"{score.grade}, {score.bits:.0f} bits"
    if score.expected is None:
        return score.grade.value
    return f"{score.grade}, E {_expected_text(score.expected)}"


def score_sentence(score: Score) -> str:
    """The grade, and what it rests on."""
    if score.expected is not None:
        frames = _expected_text(score.expected)
        basis = f"chance would give {frames} frames this long in such a genome"
        if score.bits is not None:
            basis = f"it matches its class of proteins with {score.bits:.0f} bits, and {basis}"
    elif score.bits is not None:
        basis = f"its match to the model of a tRNA has {score.bits:.0f} bits"
    else:
        basis = "ARAGORN finds this tRNA, but Cristae's own model does not"
    return f"{score.grade.capitalize()}: {basis}."


def _expected_text(expected: float) -> str:
    if expected < _RAREST:
        return f"<{_RAREST}"
    return f"{expected:.2g}" if expected < 10 else f"{expected:,.0f}"
