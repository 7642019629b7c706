"""MFannot's masterfile: FASTA with marks between its lines, placed by counting the bases."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from Bio.Data.IUPACData import protein_letters_1to3

from cristae.errors import InputError
from cristae.formats.coding import unwrapped_exons, with_named_genes
from cristae.formats.dna import parse_code
from cristae.formats.fasta import parse_fasta
from cristae.formats.names import OnError
from cristae.formats.text import numbered_lines
from cristae.genome import Feature, Genome, Part, Qualifier, Record, Span, Strand
from cristae.genome.clade import clade_for
from cristae.genome.feature_genes import UNKNOWN_PRODUCT
from cristae.genome.feature_location import format_location
from cristae.genome.sequence import wrapped

MASTERFILE = re.compile(r"^;+\s*G-\S+\s+(==>|<==)|^;; Masterfile", re.MULTILINE)
CORE_NOTE = "intron core"

_MARK = re.compile(r"(;+)\s*G-(\S+)\s+(==>|<==)\s+(start|end|point)\b(.*)")
_CORE = re.compile(r";;\s*(?:mfannot|rnaweasel):\s*(/group=.*)?", re.IGNORECASE)
_PIECE = re.compile(r"(.+)-([EI])([0-9]+)")
_QUALIFIER = re.compile(r"(?:^|\s)/(\w+)(?:=(.*?))?(?=\s+/\w+|\s*$)")
_NOT_A_BASE = re.compile("[^A-Za-z]")
_CODE = re.compile(r"(?:^|\s)/?gc=(\S+)")
_RNAS = {
    "rns": ("rRNA", "small subunit ribosomal RNA"),
    "rnl": ("rRNA", "large subunit ribosomal RNA"),
    "rrn5": ("rRNA", "5S ribosomal RNA"),
    "rnpB": ("ncRNA", "ribonuclease P RNA"),
    "ssrA": ("tmRNA", "transfer-messenger RNA"),
}


class _Mark(NamedTuple):
    name: str
    strand: Strand
    edge: str
    position: int
    text: str
    doubtful: bool
    line: int


class _Element(NamedTuple):
    span: Span
    strand: Strand
    name: str
    text: str
    doubtful: bool = False


def parse_masterfile(text: str, default_name: str, *, on_error: OnError = None) -> list[Record]:
    """Records with the genes, introns, intron ORFs and RNAs that the marks describe."""
    records = []
    sections = {
        next(iter(header.replace(";", " ").split()), ""): (marks, cuts)
        for header, marks, cuts in reversed(list(_sections(text)))
        if marks
    }
    for record in parse_fasta(text, default_name, on_error=on_error):
        genome = record.genome
        if code := _CODE.search(genome.description):
            rest = _CODE.sub("", genome.description).strip()
            genome = replace(genome, code=genome.code or parse_code(code[1]), description=rest)
        marks, cuts = sections.get(genome.name) or sections.get("") or ([], [])
        features = tuple(_features(_paired(marks, genome), cuts, genome))
        records.append(with_named_genes(replace(record, genome=genome, features=features)))
    return records


def _sections(text: str) -> Iterator[tuple[str, list[_Mark], list[int]]]:
    """Each sequence's header, its marks, and the places of the ! around anticodons."""
    header, position, core = "", 0, None
    marks: list[_Mark] = []
    cuts: list[int] = []
    for number, line in numbered_lines(text):
        line = line.lstrip()
        if line.startswith(">"):
            yield header, marks, cuts
            header, marks, cuts, position, core = line[1:], [], [], 0, None
        elif found := _MARK.fullmatch(line):
            semicolons, name, arrow, edge, rest = found.groups()
            strand = Strand.FORWARD if arrow == "==>" else Strand.REVERSE
            marks.append(_Mark(name, strand, edge, position, rest, len(semicolons) > 1, number))
        elif found := _CORE.fullmatch(line):
            # The line with the group is the core's 3' end, so it comes first on the minus strand.
            mark = _Mark(CORE_NOTE, Strand.FORWARD, "", position, found[1] or "", True, number)
            if core and bool(core.text) != bool(mark.text):
                strand = Strand.FORWARD if mark.text else Strand.REVERSE
                for each, edge in zip((core, mark), ("start", "end")[::strand], strict=True):
                    marks.append(each._replace(strand=strand, edge=edge))
                core = None
            else:
                core = mark
        elif re.match(r";\s*G-", line):
            raise InputError("a mark is `; G-name ==> start` or `end`, or has <==", line=number)
        elif not line.startswith((";", "#")):
            for index, piece in enumerate(line.split("!")):
                if index:
                    cuts.append(position)
                position += len(_NOT_A_BASE.sub("", piece))
    yield header, marks, cuts


def _paired(marks: Sequence[_Mark], genome: Genome) -> list[_Element]:
    lefts: dict[tuple[str, Strand, bool], list[_Mark]] = defaultdict(list)
    pairs, rights = [], []
    for mark in marks:
        waiting = lefts[mark.name, mark.strand, mark.doubtful]
        if mark.edge == ("start", "end")[:: mark.strand][0]:
            waiting.append(mark)
        elif waiting and mark.edge != "point":
            pairs.append((waiting.pop(), mark, mark.position))
        else:
            rights.append(mark)
    lone = []
    for mark in rights:
        waiting = lefts[mark.name, mark.strand, mark.doubtful]
        if waiting and genome.circular and mark.edge != "point":
            pairs.append((waiting.pop(), mark, mark.position + len(genome)))
        else:
            lone.append(mark)
    elements = []
    for left, right, end in pairs:
        if end <= left.position:
            raise InputError(f"{left.name} has no bases between its marks", line=right.line)
        span = wrapped(Span(left.position, end), genome)
        text = " ".join(m.text for m in (left, right)[:: left.strand] if m.text)
        elements.append(_Element(span, left.strand, left.name, text, left.doubtful))
    # MFannot leaves out an end that it cannot find. The curator should still see the other.
    for mark in (*lone, *(mark for waiting in lefts.values() for mark in waiting)):
        at = min(mark.position, len(genome) - 1)
        text = f"/note=only its {mark.edge} is marked {mark.text}"
        elements.append(_Element(Span(at, at + 1), mark.strand, mark.name, text, True))
    return sorted(elements, key=lambda each: (each.span.start, -each.span.end))


def _features(
    elements: Sequence[_Element], cuts: Sequence[int], genome: Genome
) -> Iterator[Feature]:
    def feature(kind: str, of: _Element, spans: Sequence[Span], *own: Qualifier) -> Feature:
        parts = tuple(Part(span, of.strand) for span in spans[:: of.strand])
        return Feature(kind, parts, own).placed(genome)

    pieces = [(each, found) for each in elements if (found := _PIECE.fullmatch(each.name))]
    for each in elements:
        notes = tuple(_notes(each.text))
        piece = _PIECE.fullmatch(each.name)
        name = _gene_name(piece[1] if piece else each.name)
        if each.doubtful or name.startswith(("Sig-", "Var-", "Mot-")):
            yield feature("misc_feature", each, [each.span], ("note", each.name), *notes)
        elif piece:
            kind = "exon" if piece[2] == "E" else "intron"
            yield feature(kind, each, [each.span], ("gene", name), *notes, ("number", piece[3]))
        else:
            inside = [
                exon.span
                for exon, found in pieces
                if found.group(1, 2) == (each.name, "E")
                and not exon.doubtful
                and genome.overlap(exon.span, each.span)
            ]
            inside.sort(key=lambda span: (span.start - each.span.start) % len(genome))
            exons = unwrapped_exons(inside or [each.span], genome)
            if exons is None:
                raise InputError(f"the exons of {each.name} overlap")
            kind, own = _described(name, each, cuts, genome)
            yield feature("gene", each, [each.span], ("gene", name))
            yield feature(kind, each, exons, ("gene", name), *own, *notes)


def _gene_name(name: str) -> str:
    """Without the number of a copy, and an ORF without the intron that it lies in."""
    return re.sub(r"^.*-I[0-9]+-|_[0-9]+$", "", name)


def _described(
    name: str, element: _Element, cuts: Sequence[int], genome: Genome
) -> tuple[str, list[Qualifier]]:
    own: list[Qualifier]
    if name in _RNAS:
        kind, product = _RNAS[name]
        own = [("ncRNA_class", "RNase_P_RNA")] if kind == "ncRNA" else []
        return kind, [*own, ("product", product)]
    if name.startswith("trn"):
        acid = protein_letters_1to3.get(name[3:].removeprefix("f")[:1])
        own = [("product", f"tRNA-{acid or 'Xxx'}")]
        marked = [cut for cut in cuts if element.span.start <= cut <= element.span.end]
        if acid and len(marked) == 2 and marked[1] - marked[0] == 3:
            place = format_location([Part(Span(*marked), element.strand)], genome)
            own.append(("anticodon", f"(pos:{place},aa:{acid})"))
        return "tRNA", own
    clade = clade_for((), genome.code)
    known = clade.product_of(name) if name in clade else None
    own = [("product", known or (UNKNOWN_PRODUCT if "orf" in name else name))]
    if genome.code:
        own.append(("transl_table", str(genome.code)))
    if host := re.match(r"(.+)-I([0-9]+)-", element.name):
        own.append(("note", f"in intron {host[2]} of {_gene_name(host[1])}"))
    return "CDS", own


def _notes(text: str) -> Iterator[Qualifier]:
    stated, *comments = text.split(";;")
    for key, value in _QUALIFIER.findall(" ".join(stated.split())):
        if key == "pseudo":
            yield key, None
        else:
            yield "note", value if key == "note" else f"{key} {value}".strip()
    yield from (("note", comment.strip()) for comment in comments if comment.strip())
