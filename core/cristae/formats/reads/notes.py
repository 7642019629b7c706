"""What a report says of one library on one genome."""

from collections.abc import Iterator
from itertools import permutations

import numpy as np

from cristae.alignment.reads.library import FOREIGN, Findings
from cristae.genome import Genome
from cristae.hints.reads import Mismatch, Molecule, ReadSet, Strandedness

MOST_LISTED = 10
"""Mismatches in a report. `cristae hints --mismatches` lists all."""
SHORT_EXON = 15
"""Bases of an exon that is worth a note, since other programs miss it."""
LEAST_UNPLACED = 5
FEW = 0.01
"""Of a library. So few reads on a small part of a genome may be its most conserved stretches."""

_MOLECULES = {Molecule.RNA: "RNA", Molecule.DNA: "DNA", Molecule.UNKNOWN: "RNA or DNA"}
_STRANDS = {
    Strandedness.UNSTRANDED: "unstranded",
    Strandedness.SENSE: "stranded (sense)",
    Strandedness.ANTISENSE: "stranded (antisense)",
}


def notes_on(findings: Findings) -> Iterator[str]:
    genome, reads, depth = findings.known.genome, findings.reads, findings.known.usual_depth
    introns = round(sum(1 / each.places for each in reads.junctions))
    deep = f", and its median gene {depth:,.0f} deep" if depth >= 1 else ""
    yield (
        f"{genome.name}: {_MOLECULES[reads.molecule]}, {_STRANDS[reads.strandedness]}, covering "
        f"{np.count_nonzero(reads.coverage):,} of {len(genome):,} bases{deep}; "
        f"spliced at {introns:,} intron{'' if introns == 1 else 's'}"
    )
    another = f"warning: {genome.name}: the reads seem to be of another genome"
    if findings.foreign:
        cause = f"they differ from it at {findings.divergence:.1%} or more of the bases"
        if findings.divergence < FOREIGN:
            cause = "most of those that resemble it do not align"
        yield f"{another}: {cause}. " + (
            "They give no hints" if findings.distant else "Only their junctions are hints"
        )
        return
    if findings.scant and reads.aligned < FEW * reads.total:
        yield f"{another}, or hold next to nothing of this one"
    yield from (f"{genome.name}: {note}" for note in _on_splices(genome, findings))
    yield from (f"{genome.name}: {note}" for note in _on_mismatches(genome, reads))


def _on_splices(genome: Genome, findings: Findings) -> Iterator[str]:
    junctions = findings.reads.junctions
    for before, after in permutations([each for each in junctions if each.places == 1], 2):
        if 0 < (bases := genome.wrap(after.span.start - before.span.end)) <= SHORT_EXON:
            place = f"{_base(genome, before.span.end)}..{_base(genome, after.span.start - 1)}"
            yield f"the reads have an exon of {bases} bases at {place}"
    for splice in sorted(findings.splices, key=lambda each: each.span):
        span = splice.span
        where = f"between {_base(genome, span.start - 1)} and {_base(genome, span.end)}"
        if not splice.placings:
            if splice.reads >= LEAST_UNPLACED:
                yield f"{splice.reads:,} reads are spliced {where}, in a way that cannot be placed"
            continue
        introns = splice.placings[0].introns
        places = findings.reads.junction_at(introns[0], genome).places
        if places > 1 and len(introns) > 1:
            bases = len(span) - sum(map(len, introns))
            yield f"the reads have {bases} more exon bases {where}, which fit {places} places"


def _on_mismatches(genome: Genome, reads: ReadSet) -> Iterator[str]:
    # Lost and gained bases first, for they break a gene.
    ranked = sorted(
        reads.mismatches, key=lambda m: (bool(m.genome_bases and m.read_bases), -m.share)
    )
    for each in sorted(ranked[:MOST_LISTED], key=lambda each: each.position):
        yield (
            f"at {_base(genome, each.position)}, {each.reads:,} of {each.depth:,} reads "
            f"{_change(each)}: {each.likely_cause(reads.molecule)}"
        )
    if (more := len(ranked) - MOST_LISTED) > 0:
        yield f"the reads differ at {more:,} more; `cristae hints --mismatches` lists all"


def _change(mismatch: Mismatch) -> str:
    if not mismatch.genome_bases:
        return f"have {mismatch.read_bases} before this base, which the genome lacks"
    if not mismatch.read_bases:
        return f"lack the genome's {mismatch.genome_bases}"
    return f"have {mismatch.read_bases} where the genome has {mismatch.genome_bases}"


def _base(genome: Genome, position: int) -> str:
    return f"{genome.wrap(position) + 1:,}"
