"""What reads say, in plain text. Positions are 1-based and inclusive."""

from cristae.curation.structure import ordinal
from cristae.genome import Genome
from cristae.hints.reads import AlignedRead, Junction, Mismatch, Molecule, ReadSet, Strandedness
from cristae.reports.wording import counted, position_text, span_text
from cristae_workbench.state.read_layout import Arc

_KINDS = {Molecule.RNA: "RNA reads", Molecule.DNA: "DNA reads", Molecule.UNKNOWN: "reads"}
_STRANDS = {
    Strandedness.UNSTRANDED: "",
    Strandedness.SENSE: ". Stranded: a read, or its first mate, runs with its transcript",
    Strandedness.ANTISENSE: ". Stranded: a read, or its first mate, runs against its transcript",
}
_MOST_BASES = 12


def kind_text(reads: ReadSet) -> str:
    return _KINDS[reads.molecule]


def library_text(reads: ReadSet) -> str:
    return (
        f"{reads.aligned:,} of {reads.total:,} {kind_text(reads)} lie on this genome"
        f"{_STRANDS[reads.strandedness]}"
    )


def percent(share: float) -> str:
    """Only none is 0%, and only all is 100%."""
    return "<1%" if 0 < share < 0.01 else ">99%" if 0.99 < share < 1 else f"{share:.0%}"


def spliced_share_text(junction: Junction) -> str:
    reached = junction.reads or junction.unspliced
    return f"{percent(junction.spliced_share)} spliced" if reached else "no reads"


def splicing_text(junction: Junction) -> str:
    reached = junction.reads + junction.unspliced
    counts = f" ({junction.reads:,} of {counted(reached, 'read')})" if reached else ""
    return spliced_share_text(junction) + counts


def arc_labels(arc: Arc) -> list[str]:
    """The fullest first, for there may not be room."""
    sign = "" if arc.intron else "? " if arc.junction.places > 1 else "≠ "
    count = f"{sign}{arc.junction.reads:,}"
    return [f"{count} · {percent(arc.junction.spliced_share)}", count]


def arc_text(arc: Arc, genome: Genome) -> str:
    strand = f", {arc.junction.strand.name.lower()} strand" if arc.junction.strand else ""
    place = f"{span_text(arc.span, genome)}, {counted(len(arc.span), 'base')}{strand}"
    verdict = "The annotation has no intron with these ends"
    if known := arc.intron:
        intron = f"{ordinal(known.gene, 'intron', known.number)} of {known.gene.name}"
        verdict = f"Agrees with {intron}" if arc.level else f"No read is spliced at {intron}"
    lines = [verdict, place, splicing_text(arc.junction)]
    if arc.junction.places > 1:
        lines.append(f"One of {arc.junction.places:,} places that fit the same reads equally well")
    return "\n".join(lines)


def mismatch_label(mismatch: Mismatch) -> str:
    """What the reads have, against the genome."""
    old, new = _shortened(mismatch.genome_bases), _shortened(mismatch.read_bases)
    return f"{old}→{new}" if old and new else f"+{new}" if new else f"\u2212{old}"


def mismatch_text(mismatch: Mismatch, genome: Genome, molecule: Molecule) -> str:
    return (
        f"{mismatch.reads:,} of {counted(mismatch.depth, 'read')} ({percent(mismatch.share)}): "
        f"{_difference(mismatch, genome)}, on the forward strand\n"
        f"Probably {mismatch.likely_cause(molecule)}"
    )


def read_text(read: AlignedRead, genome: Genome, pointed: Mismatch | None) -> str:
    introns = len(read.blocks) - 1
    lines = [
        f"A read at {span_text(read.span, genome)}, {read.strand.name.lower()} strand",
        f"{counted(sum(map(len, read.blocks)), 'base')}, {counted(introns, 'intron')} spliced out, "
        f"{counted(len(read.mismatches), 'difference')} from the genome",
    ]
    return "\n".join([*lines, f"Here: {_difference(pointed, genome)}"] if pointed else lines)


def _difference(mismatch: Mismatch, genome: Genome) -> str:
    old, new = _shortened(mismatch.genome_bases), _shortened(mismatch.read_bases)
    place = position_text(mismatch.position, genome)
    if not old:
        return f"an extra {new} before {place}"
    return f"{new} for the genome's {old} at {place}" if new else f"no {old} at {place}"


def _shortened(bases: str) -> str:
    return bases if len(bases) <= _MOST_BASES else f"{bases[:_MOST_BASES]}…"
