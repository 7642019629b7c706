"""The checks of tRNAs and rRNAs."""

from collections.abc import Iterator, Sequence
from functools import partial

from Bio.SeqUtils import seq3

from cristae.annotation.description import whole_record
from cristae.curation import edits
from cristae.curation.checklist.presence import subunits
from cristae.curation.checks.problem import Fix, Problem, Reason
from cristae.curation.document import Document
from cristae.curation.edits.proposals import standing_for
from cristae.curation.transfer import (
    EDITED_ANTICODONS,
    amino_acid,
    amino_acid_read,
    anticodon,
    fold_of,
)
from cristae.genome import Feature, Genome, Span
from cristae.genome.grouping import grouped
from cristae.rna import Rna

SHORTEST_TRNA, LONGEST_TRNA = 45, 100
"""Bases. One that lacks an arm has about 55, and one with a long variable arm about 90."""
FEWEST_PAIRS = 13
"""A whole cloverleaf has 21 pairs, and one that lacks an arm 16, of which a few may mismatch."""


def trna_problems(document: Document) -> Iterator[Problem]:
    for each in document.features:
        if each.kind == "tRNA" and not each.pseudo:
            for reason, text in _flaws(document, each):
                yield Problem(reason, f"{each.name} {text}", each.span, each.id)


def anticodon_flaw(genome: Genome, trna: Feature) -> str:
    """In words, if it reads another amino acid than the tRNA is for."""
    stated, bases = amino_acid(trna), anticodon(genome, trna)
    read = amino_acid_read(genome, bases)
    if not stated or read in ("", "X", stated) or (bases, stated) in EDITED_ANTICODONS:
        return ""
    meaning = "a stop" if read == "*" else seq3(read)
    return f"is for {seq3(stated)}, but its anticodon {bases} reads {meaning} in code {genome.code}"


def _flaws(document: Document, trna: Feature) -> Iterator[tuple[Reason, str]]:
    if document.code and (text := anticodon_flaw(document.genome, trna)):
        yield Reason.ANTICODON, text
    if not (shape := trna.shape) or shape.partial_start or shape.partial_stop:
        return
    if not SHORTEST_TRNA <= shape.coding_length <= LONGEST_TRNA:
        usual = f"{SHORTEST_TRNA} to {LONGEST_TRNA}"
        yield Reason.LENGTH, f"has {shape.coding_length:,} bases, and a tRNA has {usual}"
    elif (leaf := fold_of(document.genome, trna)) and len(leaf.pairs) < FEWEST_PAIRS:
        yield Reason.NO_FOLD, f"does not fold: its best cloverleaf has {len(leaf.pairs)} pairs"


def missing_rrnas(document: Document, predicted: Sequence[Rna]) -> Iterator[Problem]:
    """One counts as missing if it is predicted, or if a circle has only the other."""
    genome, rrnas = document.genome, [each for each in document.features if each.kind == "rRNA"]
    whole = genome.circular and len(rrnas) == 1
    for name, own in subunits(rrnas).items():
        if own:
            continue
        if rna := next((r for r in predicted if r.name == name and genome.holds(r.span)), None):
            features = whole_record(genome, document.clade, (), [rna]).features
            found = next(e for e in grouped(features, genome, document.clade) if e.kind == "rRNA")
            if not standing_for(document, found):
                take = Fix("Use the prediction", partial(edits.adopt, proposal=found))
                text = f"there is no {name}, but one is predicted"
                yield Problem(Reason.MISSING_GENE, text, found.span, None, take)
        elif whole:
            yield Problem(Reason.MISSING_GENE, f"there is no {name}", Span(0, len(genome)))
