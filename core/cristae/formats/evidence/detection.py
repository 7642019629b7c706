"""Telling a file of evidence by its content."""

import re
from enum import StrEnum
from itertools import islice, pairwise

from cristae.formats.evidence.cores import ERPIN_HIT
from cristae.formats.evidence.exonerate import GFF_ROW
from cristae.formats.evidence.gff import AUGUSTUS_PREDICTION
from cristae.formats.evidence.labellings import LABELLING
from cristae.formats.evidence.miniprot import PAF_ROW
from cristae.formats.evidence.signals import probe_columns
from cristae.formats.insdc.embl import HEADLESS_EMBL, ID_LINE
from cristae.formats.insdc.genbank_text import HEADLESS_GENBANK, LOCUS
from cristae.formats.masterfile import MASTERFILE


class Format(StrEnum):
    AUGUSTUS = "AUGUSTUS hints"
    BAM = "BAM"
    BED = "BED"
    BEDGRAPH = "bedGraph"
    BIGWIG = "bigWig"
    BLAST = "BLAST"
    DEPTH = "depth table"
    ERPIN = "RNAweasel"
    EXONERATE = "exonerate"
    FEATURE_TABLE = "feature table"
    GFF = "GFF or GTF"
    INFERNAL = "Infernal"
    LABELLING = "HMM labelling"
    MASTERFILE = "MFannot"
    MINIPROT = "miniprot"
    PAF = "miniprot's PAF"
    READ_PAF = "PAF"
    PROBES = "tiling probes"
    PSL = "PSL"
    RECORD = "annotated record"
    SAM = "SAM"
    WIGGLE = "wiggle"


_HEAD = 1 << 20
"""Characters searched for a format's marks. exonerate prints a whole alignment before its own."""
_SAMPLE = 50
"""Lines that decide between formats with the same columns."""
_N, _REAL = r"[0-9]+(?:\.0{1,2})?", r"[-+]?[0-9.,]+(?:[eE][-+]?[0-9]+)?"
_OWN_HINT = re.compile(r'\S+ (?:".*"|\S+) \S+ [-\u2013\u2014\u2212] \S+ [eixEIX]+[-+0-2]* ')
_MARKS = {
    LABELLING: Format.LABELLING,
    r"^(vulgar: |Command line: \[\S*exonerate)": Format.EXONERATE,
    r"^@(HD|SQ)\s": Format.SAM,
    r"^psLayout": Format.PSL,
    r"^[ \t]*(fixed|variable)Step\b": Format.WIGGLE,
    r"^track\s.*type=bedGraph": Format.BEDGRAPH,
    r"^# T?BLAST[NXP]\b": Format.BLAST,
    r"^#(idx +)?target name +accession +query name +accession +(clan name +)?mdl": Format.INFERNAL,
    r"^[ \t]*>Features?\s": Format.FEATURE_TABLE,
    GFF_ROW.pattern: Format.EXONERATE,
    MASTERFILE.pattern: Format.MASTERFILE,
    ERPIN_HIT.pattern: Format.ERPIN,
    LOCUS.pattern: Format.RECORD,
    ID_LINE.pattern: Format.RECORD,
}
_GFF = re.compile(rf"\S+ (?:\S+ ){{2,4}}{_N} {_N} \S+ [-+.?] [012.](?: |$)")
_AUGUSTUS = re.compile(r"[ ;]src=|[ ;]source=[A-Z]{1,3}(;|$)| (\w+part|[eic]p|nep|dss|ass) [0-9]")
_ROWS = {
    Format.PSL: rf"(?:{_N} ){{8,9}}[-+]{{1,2}} ",
    Format.SAM: rf"\S+ {_N} \S+ {_N} {_N} (?:\*|(?:{_N}[MIDNSHP=X])+) ",
    Format.READ_PAF: rf"\S+ (?:{_N} ){{3}}[-+*] \S+ (?:{_N} ){{5}}{_N}(?: |$)",
    Format.INFERNAL: rf"(?:\S+ ){{4,6}}(?:cm|hmm) (?:{_N} ){{4}}[-+] ",
    Format.BLAST: rf"\S+ \S+ {_REAL} (?:{_N} ){{7}}{_REAL} {_REAL}",
    Format.BEDGRAPH: rf"\S+ {_N} {_N} {_REAL}$",
}
_THREE_COLUMNS = re.compile(rf"\S+ ({_N}) ({_REAL})( .*)?")
_DEPTHS = re.compile(r"\S+ ([0-9]{1,18}) ([0-9]{1,18})(?: [0-9]+)+")


def format_of(text: str) -> Format | None:
    """The format of a text. None for grapHMM's hint file, and for what is no evidence at all."""
    head = text[:_HEAD]
    lines = [found[0].strip() for found in islice(re.finditer(r"\S.*", head), _SAMPLE * 20)]
    rows = [" ".join(x.split()) for x in lines if not x.startswith(("#", "track ", "browser "))]
    rows = rows[:_SAMPLE]
    first = rows[0] if rows else ""
    # Before any marks are sought, for a record's comments may quote the output of any program.
    if any(each.match(first) for each in (LOCUS, ID_LINE, HEADLESS_EMBL, HEADLESS_GENBANK)):
        return Format.RECORD
    if any(map(_OWN_HINT.match, rows[:2])):
        return None
    for mark, kind in _MARKS.items():
        if re.search(mark, head, re.MULTILINE):
            return kind
    if any(map(probe_columns, lines[:_SAMPLE])):
        return Format.PROBES
    if any(map(PAF_ROW.match, rows)):
        return Format.PAF
    if _are_depths(rows):
        return Format.DEPTH
    for kind, row in _ROWS.items():
        if re.match(row, first):
            return kind
    if any(map(_GFF.match, rows)) or head.lstrip().startswith("##gff-version"):
        if any(map(_AUGUSTUS.search, rows)) and not AUGUSTUS_PREDICTION.search(head):
            return Format.AUGUSTUS
        return Format.MINIPROT if " miniprot " in first else Format.GFF
    return _bed_or_depth(rows)


def _are_depths(rows: list[str]) -> bool:
    """Of several files. They step on by single bases, and the first is no end beyond its start."""
    found = list(map(_DEPTHS.fullmatch, rows))
    if not (found and all(found)):
        return False
    pairs = [(int(each[1]), int(each[2])) for each in found if each]
    stepping = sum(later[0] == one[0] + 1 for one, later in pairwise(pairs))
    backward = any(second <= first for first, second in pairs)
    touching = all(one[1] <= later[0] for one, later in pairwise(pairs))
    return (backward and (len(pairs) < 3 or stepping > 0)) or (
        2 * stepping > len(pairs) and not touching
    )


def _bed_or_depth(rows: list[str]) -> Format | None:
    """Of three columns, only depths step on by single bases or end before they start."""
    found = [each for each in map(_THREE_COLUMNS.fullmatch, rows) if each]
    if not found or not _THREE_COLUMNS.fullmatch(rows[0]):
        return None
    if found[0][3]:
        return Format.BED
    starts = [float(each[1][:18]) for each in found]
    stepping = len(starts) > 2 and all(later == one + 1 for one, later in pairwise(starts))
    backward = all(
        not re.fullmatch(_N, e[2]) or float(e[2][:18]) <= float(e[1][:18]) for e in found[-3:]
    )
    return Format.DEPTH if stepping or backward else Format.BED
