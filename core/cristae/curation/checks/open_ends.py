"""Genes that are marked partial where nothing cuts them off."""

from collections.abc import Iterable, Iterator

from cristae.curation.checks.problem import Problem, Reason
from cristae.curation.document import Document
from cristae.formats.insdc.conventions import begins_at_an_intron
from cristae.genome import Feature, Genome, Span
from cristae.genome.remote import records_named

_CODON = 3


def open_end_problems(document: Document) -> Iterator[Problem]:
    """A predicted gene may stop a part of a codon short of the end that cuts it."""
    genome = document.genome
    for cds in (each for each in document.features if each.codes and not records_named(each)):
        for start in needless_ends(cds, document.features, genome, reach=_CODON):
            at = genome.wrap(cds.parts[0].head if start else cds.parts[-1].tail)
            text = (
                f"{cds.name} is partial at its {5 if start else 3}' end, "
                "where there is no gap or end of the sequence"
            )
            yield Problem(Reason.OPEN_END, text, Span(at, at + 1), cds.id)


def needless_ends(
    cds: Feature, features: Iterable[Feature], genome: Genome, *, reach: int = 1
) -> list[bool]:
    """True for its start and False for its stop, if that is open with no N within `reach`.

    Beyond a linear sequence the bases are N, as they are in a gap. An intron's ORF may be open
    where it goes on from its host's exon.
    """
    first, last = cds.parts[0], cds.parts[-1]

    def is_cut(edge: int, step: int) -> bool:
        places = (edge + step * distance for distance in range(1, reach + 1))
        return any(genome.fetch(Span(at, at + 1)) == "N" for at in places)

    opens = cds.partial_start and not is_cut(first.head, -first.strand)
    opens = opens and not begins_at_an_intron(cds, features, genome)
    closes = cds.partial_stop and not is_cut(last.tail, last.strand)
    return [start for start, needless in ((True, opens), (False, closes)) if needless]
