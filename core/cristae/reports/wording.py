"""Words for results that the window and the commands both show. Positions count from 1.

It loads nothing when imported, for `cristae --help` imports it.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cristae.decoding import Explanation
    from cristae.genome import Gene, Genome, Span
    from cristae.tuning import Fit

_OPENERS = frozenset(
    {"a", "an", "cannot", "choose", "click", "no", "nothing", "only", "select", "that", "the",
     "there", "these", "this", "two", "with", "write"}
)  # fmt: skip


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def position_text(position: int, genome: Genome) -> str:
    return f"{position % len(genome) + 1:,}"


def span_text(span: Span, genome: Genome) -> str:
    return f"{position_text(span.start, genome)}\u2013{position_text(span.end - 1, genome)}"


def sentence(cause: str) -> str:
    """An error's words, to stand alone. A name or a path at the start keeps its case."""
    first = cause.partition(" ")[0]
    return (cause[0].upper() + cause[1:] if first in _OPENERS else cause).rstrip(".") + "."


def share_text(share: float | None) -> str:
    return "-" if share is None else f"{share:.1%}"


def change_text(gene: Gene, other: Gene, genome: Genome) -> str:
    """In a few words, how another structure departs from a gene."""
    from cristae.genome.runs import is_skip

    ends = [(each.span.start, each.span.end)[:: gene.strand] for each in (gene, other)]
    words = []
    for title, own, new in zip(("start", "stop"), *ends, strict=True):
        moved = (new - own) * gene.strand
        if genome.circular:
            moved -= round(moved / len(genome)) * len(genome)
        if moved:
            bases = counted(abs(moved), "base")
            words.append(f"{title} {bases} {'later' if moved > 0 else 'earlier'}")
    old, fresh = (
        [(genome.wrap(i.start), len(i)) for i in each.introns[:: gene.strand] if not is_skip(i)]
        for each in (gene, other)
    )
    lost = [str(number) for number, intron in enumerate(old, 1) if intron not in fresh]
    if more := len(fresh) - len(old):
        words.append(f"{counted(abs(more), 'intron')} {'more' if more > 0 else 'fewer'}")
    elif lost:
        words.append(f"{'introns' if len(lost) > 1 else 'intron'} {', '.join(lost)} moved")
    skips = [
        {genome.wrap(gap.start) for gap in each.introns if is_skip(gap)} for each in (gene, other)
    ]
    if more := len(skips[1]) - len(skips[0]):
        words.append(f"{counted(abs(more), 'frameshift')} {'more' if more > 0 else 'fewer'}")
    elif skips[0] != skips[1]:
        words.append("frameshift moved")
    return ", ".join(words) or "the same exons"


def verdict_text(why: Explanation, rival: str) -> str:
    """`rival` is what to call the other side, as "the reference"."""
    if why.obstacle:
        return f"No annotation can agree with {rival}: {why.obstacle}."
    if why.margin >= 0:
        text = f"The prediction beats {rival} by {why.margin:.2f} nats."
    else:
        text = f"The prediction scores {-why.margin:.2f} nats below {rival}."
    return text + caveats_text(why)


def caveats_text(why: Explanation) -> str:
    """What else the rival would need or cost, as sentences that each follow a space."""
    from cristae.evaluation import change_of

    text = ""
    if why.missing:
        text += f" Not among the candidates: {', '.join(why.missing)}. A hint would add that."
    if why.host:
        text += f" It lies in an intron of {why.host.name}, and predicted genes cannot nest."
    if others := change_of(why.displaced, why.added):
        text += f" With it, {others}."
    return text


def fit_rows(fit: Fit) -> list[tuple[str, str, str]]:
    """A title, and the value before and after, for each bonus and each measure."""
    before, after = sides = fit.before, fit.after
    rows = [(g, f"{before.groups[g]:.2f}", f"{after.groups[g]:.2f}") for g in after.groups]
    for level in ("gene", "exon", "base"):
        for measure in ("sensitivity", "precision"):
            old, new = (share_text(getattr(side.accuracy.levels[level], measure)) for side in sides)
            rows.append((f"{level} {measure}", old, new))
    rows.append(("log likelihood", f"{before.log_likelihood:.2f}", f"{after.log_likelihood:.2f}"))
    return rows
