"""The places to which an edge of a feature can snap."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from cristae.curation import structure
from cristae.curation.frames import in_frame_starts, run_to_stop
from cristae.errors import EditError
from cristae.genome import Gene, IntronGroup, Span, Strand
from cristae.hints import Label
from cristae_workbench.state.editing.selection import GenePart
from cristae_workbench.state.predicting.study import Study

_REACH = 3000
"""Bases searched on each side of an edge, which is more than most introns have."""
_MOST_ATTESTED = 8
"""Each takes a translation of the gene to score, and an edit has only 50 ms."""


class Site(NamedTuple):
    """A boundary, unwrapped like the feature. Only a splice site has a score, in nats."""

    position: int
    label: str
    meaning: str
    score: float = 0.0


def sites_for(
    study: Study, shape: Gene, edge: GenePart, predicted: Sequence[Gene], *, coding: bool
) -> list[Site]:
    """From the left: splice sites for an inner edge, and starts or the stop for a gene's end."""
    genome, at = study.genome, edge.position(shape)
    if (intron := edge.intron(shape)) is not None:
        return sorted(_splice_sites(study, shape, edge, intron, predicted))
    if not coding:
        return []
    if edge.left == (shape.strand is Strand.FORWARD):
        starts = in_frame_starts(genome, shape, study.code)
        ends = [(each.gene, each.codon, f"start codon {each.codon}") for each in starts]
    else:
        ended = run_to_stop(genome, shape, study.code)
        ends = [(ended, "stop", "the first stop in frame")] if ended else []
    return sorted(
        Site(structure.nearest(genome, edge.position(gene), at), label, meaning)
        for gene, label, meaning in ends
        if len(gene.exons) == len(shape.exons)
    )


def _splice_sites(
    study: Study, shape: Gene, edge: GenePart, intron: int, predicted: Sequence[Gene]
) -> Iterator[Site]:
    """Those with a strong signal, and those that a gene or a hint has, however weak."""
    from cristae.alignment.proteins.junctions import IntronEnd, junction_of, sites_near

    genome, model, at = study.genome, study.analysis.model, edge.position(shape)
    end, reach = IntronEnd.at(shape.strand, left=not edge.left), min(_REACH, len(genome) // 2)

    def site(position: int, group: IntronGroup | None, score: float) -> Site:
        source = f", {attested[position]}" if position in attested else ""
        if group:
            label, title = group.value, f"group {group.value}"
        else:
            first = position - 2 * edge.left
            label = title = genome.fetch(Span(first, first + 2), shape.strand)
        meaning = f"{title} {end.value}, score {score:.1f}{source}"
        return Site(position, f"{label} {score:.1f}", meaning, score)

    attested = _attested(study, shape, edge, predicted)
    strong = sites_near(genome, model, at, shape.strand, end, reach)
    yield from (site(each.position, each.group, each.score) for each in strong)
    weak = set(attested).difference(each.position for each in strong)
    for position in sorted(weak, key=lambda each: abs(each - at))[:_MOST_ATTESTED]:
        with suppress(EditError):
            moved = structure.edge_moved(genome, shape, edge.index, position, left=edge.left)
            found = junction_of(genome, model, study.code, moved, intron)
            score = found.donor_score if end is IntronEnd.DONOR else found.acceptor_score
            yield site(position, found.group, score)


def _attested(
    study: Study, shape: Gene, edge: GenePart, predicted: Sequence[Gene]
) -> dict[int, str]:
    """The like ends of introns nearby, each with what has it."""
    genome, at, found = study.genome, edge.position(shape), {}
    for layout in study.layouts:
        ends = np.unique(layout.parts[layout.labels == Label.INTRON.value, int(edge.left)])
        found.update(dict.fromkeys(ends.tolist(), "as in a hint"))
    for genes, source in ((study.reference, "as in the reference"), (predicted, "as predicted")):
        introns = (each for gene in genes if gene.strand is shape.strand for each in gene.introns)
        found.update({each.end if edge.left else each.start: source for each in introns})
    near = {structure.nearest(genome, position, at): source for position, source in found.items()}
    return {position: source for position, source in near.items() if abs(position - at) <= _REACH}
