"""A file of evidence, from its format to its groups of hints, tracks and report."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from cristae.errors import InputError
from cristae.formats.cells import plain_cells
from cristae.formats.evidence import annotations, cores, reads, signals, tables
from cristae.formats.evidence.augustus import read_augustus
from cristae.formats.evidence.bigwig import is_bigwig, read_bigwig
from cristae.formats.evidence.detection import Format, format_of
from cristae.formats.evidence.exonerate import read_exonerate
from cristae.formats.evidence.gff import read_gff
from cristae.formats.evidence.labellings import read_labellings
from cristae.formats.evidence.match import Basis, Ledger
from cristae.formats.evidence.miniprot import read_paf
from cristae.formats.evidence.report import Filters, ImportReport
from cristae.formats.evidence.sifting import Sieve
from cristae.formats.names import listing
from cristae.formats.text import FilePath, read_text, stem_of
from cristae.genome import Feature, Genome
from cristae.hints import Hint
from cristae.hints.expression import ExpressionSignal, Track, find_expression
from cristae.hints.reads import ReadSet

GENE_BONUS = 5.0
"""For a whole alignment or gene that is taken exactly, or a transcript."""
PART_BONUS = 2.0
"""For evidence of part of a gene, of which several pieces usually add up."""
READ_BONUS = 1.0
"""For each spliced read: a stray one changes little, and ten outweigh a doubtful junction."""
EXPRESSION_BONUS = 0.5
"""For each tile. It is low, for RNA genes and untranslated ends are transcribed too."""
LOOSENED_BONUSES = {Basis.PROTEIN: 2.0, Basis.GENE: 3.0}
"""By what a source rests on. The benchmarks fit them."""

_READERS = {
    Format.AUGUSTUS: (read_augustus, PART_BONUS),
    Format.BED: (tables.read_bed, PART_BONUS),
    Format.BLAST: (tables.read_blast, PART_BONUS),
    Format.ERPIN: (cores.read_erpin, PART_BONUS),
    Format.EXONERATE: (read_exonerate, GENE_BONUS),
    Format.FEATURE_TABLE: (annotations.read_feature_table, GENE_BONUS),
    Format.GFF: (read_gff, GENE_BONUS),
    Format.INFERNAL: (cores.read_infernal, PART_BONUS),
    Format.MASTERFILE: (annotations.read_annotation, GENE_BONUS),
    Format.MINIPROT: (read_gff, GENE_BONUS),
    Format.PAF: (read_paf, GENE_BONUS),
    Format.PSL: (tables.read_psl, PART_BONUS),
    Format.RECORD: (annotations.read_annotation, GENE_BONUS),
}
_SIGNAL_READERS = {
    Format.BEDGRAPH: signals.read_bedgraph,
    Format.DEPTH: signals.read_depth,
    Format.PROBES: signals.read_probes,
    Format.WIGGLE: signals.read_wiggle,
}
_ANNOTATIONS = (Format.FEATURE_TABLE, Format.GFF, Format.MASTERFILE, Format.RECORD)


@dataclass(frozen=True)
class HintFile:
    """`hints` has an entry for every genome, and `tracks` for those with a signal or a labelling.

    `bonuses` are the defaults that the file or its format gives. Only an import has a `report`,
    or a hint file with hints for other sequences. `features` has an imported annotation's genes,
    RNAs, ORFs and the rest as the file gives them, for display, on the genomes that have any.
    `reads` has each genome's aligned libraries.
    """

    hints: dict[str, tuple[Hint, ...]]
    bonuses: dict[str, float]
    report: ImportReport | None = None
    tracks: dict[str, tuple[Track, ...]] = field(default_factory=dict)
    features: dict[str, tuple[Feature, ...]] = field(default_factory=dict)
    reads: dict[str, tuple[ReadSet, ...]] = field(default_factory=dict)


def is_evidence(path: FilePath) -> bool:
    """Whether a file is another program's evidence, and not also an annotation to open."""
    kind = binary_format(path) or format_of(plain_cells(read_text(path)))
    return kind not in (None, *_ANNOTATIONS)


def binary_format(path: FilePath) -> Format | None:
    return Format.BAM if reads.is_bam(path) else Format.BIGWIG if is_bigwig(path) else None


def import_evidence(
    path: FilePath,
    text: str,
    kind: Format,
    genomes: Sequence[Genome],
    filters: Filters,
    *,
    taken: Collection[str] = (),
    skip_others: bool = False,
) -> HintFile:
    """Groups are named after the file, and avoid the names that are `taken`."""
    ledger = Ledger(genomes)
    sieve = Sieve(ledger, filters)
    found: dict[str, ExpressionSignal] = {}
    labelled: dict[str, Track] = {}
    stretches, bonus = 0, READ_BONUS
    is_signal = kind in _SIGNAL_READERS or kind is Format.BIGWIG
    if kind in _READERS:
        reader, bonus = _READERS[kind]
        sieve.take(reader(text, ledger))
    elif is_signal:
        binary = kind is Format.BIGWIG
        values = read_bigwig(path, ledger) if binary else _SIGNAL_READERS[kind](text, ledger)
        found, stretches = signals.gather(values, ledger, probes=kind is Format.PROBES)
    elif kind is Format.LABELLING:
        labelled, stretches = read_labellings(text, ledger, stem_of(path))
    else:
        pileup = reads.Pileup(ledger)
        parse = reads.paf_reads if kind is Format.READ_PAF else reads.sam_reads
        own = reads.bam_reads(path, ledger) if kind is Format.BAM else parse(text, ledger)
        sieve.take(pileup.matches(own))
        found = pileup.signals()
    if ledger.others and not (ledger.matched or skip_others):
        raise InputError(
            f"these hints are for {listing(ledger.others)}, and the sequences are "
            + listing(ledger.genomes),
            line=next(iter(ledger.others.values())),
        )

    several = len(sieve.sources) > 1
    groups = {source: _group(path, source if several else "", taken) for source in sieve.sources}
    hints = sieve.hints(groups)
    bonuses = dict.fromkeys(groups.values(), bonus)
    bonuses |= {groups[source]: LOOSENED_BONUSES[own] for source, own in sieve.loosened.items()}
    notes = []
    if sieve.unruly:
        notes.append(f"{sieve.unruly:,} kept with an intron that fits no splicing rule")
    if not (sieve.kept or stretches or found or ledger.shown):
        notes.append("warning: nothing in this file could be used")
    if labelled:
        notes.append("a labelling is a track for the window, and gives no hints")
    tracks: dict[str, tuple[Track, ...]] = {name: (track,) for name, track in labelled.items()}
    group = _group(path, "" if is_signal else "expression", taken)
    for name, signal in found.items():
        expression = find_expression(ledger.genomes[name], signal)
        title = _group(path, "", taken)
        tracks[name] = (
            Track(f"{title} {'intensity' if signal.probes else 'coverage'}", signal.values, group),
            Track(f"{title} expression", expression.probability, group, probability=True),
        )
        if expression.segments:
            hints[name] += expression.hints(group)
            bonuses[group] = EXPRESSION_BONUS
            count, bases = len(expression.segments), sum(map(len, expression.segments))
            notes.append(f"{name}: transcribed segments: {count:,}, with {bases:,} bases")
        else:
            notes.append(f"{name}: the signal has only one level, so it gives no segments")
    report = ImportReport(
        Path(path),
        str(kind),
        sieve.kept + stretches,
        sum(map(len, hints.values())),
        tuple(bonuses),
        dict(ledger.dropped.most_common()),
        tuple(ledger.others),
        tuple(notes),
        ledger.shown,
    )
    features = {name: tuple(own) for name, own in ledger.features.items()}
    return HintFile(hints, bonuses, report, tracks, features)


def _group(path: FilePath, source: str, taken: Collection[str]) -> str:
    suffix = f"-{source}" if source.strip(".") else ""
    name, copy = stem_of(path) + suffix, 1
    if name in taken:
        name = Path(path).name + suffix
    while name in taken:
        copy += 1
        name = f"{Path(path).name}{suffix}-{copy}"
    return name
