"""Why one gene and not another, in words and percentages."""

from __future__ import annotations

from itertools import starmap
from typing import TYPE_CHECKING, NamedTuple

from cristae.hints import Hint
from cristae.reports.grades import percent_text
from cristae.reports.wording import caveats_text, verdict_text
from cristae_workbench.state.groups import group_title
from cristae_workbench.state.predicting.rivals import Rival

if TYPE_CHECKING:
    from cristae.decoding.explanation import Explanation, Term

_STRENGTHS = (4.6, "strongly"), (1.1, "clearly"), (0.0, "slightly")
"""From so many nats: odds of 100 to 1, and of 3 to 1."""
_LEAST = 0.005
"""Nats. Less would show as 0.00."""
_TRAITS = {
    "coding content": "Codon usage",
    "coding bases": "Length of the protein",
    "intron content": "Base composition of the introns",
    "intron bases": "Total length of the introns",
    "start signal": "Bases around the start",
    "stop signal": "Bases around the stop",
    "genes": "Number of genes",
    "introns": "Number of introns",
    "group I introns": "Number of group I introns",
    "group II introns": "Number of group II introns",
    "overlaps": "Overlap with a neighbour",
    "overlapping bases": "Length of the overlap",
    "before acceptor": "Bases before the acceptor",
}
"""For those of the model's features whose own titles do not tell."""


class Argument(NamedTuple):
    """A trait of the gene, or a group of hints, with its terms, the weightiest first."""

    title: str
    terms: list[Term]

    @property
    def margin(self) -> float:
        return sum(term.margin for term in self.terms)


def arguments(why: Explanation) -> list[Argument]:
    """Those that favour a side. Rival hints of one group mostly cancel, so they count as one."""
    terms: dict[str, list[Term]] = {}
    for term in why.terms:
        terms.setdefault(_title(term), []).append(term)
    telling = (each for each in starmap(Argument, terms.items()) if abs(each.margin) >= _LEAST)
    return sorted(telling, key=lambda each: -abs(each.margin))


def strength_text(margin: float) -> str:
    return next(word for least, word in _STRENGTHS if abs(margin) >= least)


def _title(term: Term) -> str:
    if isinstance(term.source, Hint):
        return group_title(term.source.group)
    if isinstance(term.source, str):
        return group_title(term.source)
    return _TRAITS.get(term.title, term.title[0].upper() + term.title[1:])


def why_text(rival: Rival, confidence: float | None) -> str:
    """`confidence` is that of the predicted gene, if there is one and it is known."""
    why = rival.why
    if why.obstacle:
        return verdict_text(why, rival.phrase)
    sides = "the prediction", rival.phrase
    ahead, behind = sides if why.margin >= 0 else sides[::-1]
    text = f"all told, the evidence {strength_text(why.margin)} favours {ahead} over {behind}."
    if confidence is not None:
        text += f" The prediction is {percent_text(confidence)} sure."
    return text + caveats_text(why)
