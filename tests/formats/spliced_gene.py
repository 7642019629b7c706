"""One gene with an intron in phase 1, on either strand, as each program would report it."""

import random

from cristae.genome import Gene, Genome, Span, Strand

SIZE = 1000
_CODONS = [a + b + c for a in "ACG" for b in "ACGT" for c in "ACGT"]


def _sequence():
    rng = random.Random(4)
    before, inside, after = ("".join(rng.choices("ACGT", k=k)) for k in (100, 190, 520))
    first, second = ("".join(rng.choices(_CODONS, k=k)) for k in (28, 27))
    # The exon ends in T and the intron in G, as in group I. The intron can slide one base right.
    return f"{before}ATG{first}GCCTCCCCC{inside}AAAAGCA{second}GCTTAA{after}"


class Locus:
    """Positions are given as on the forward strand, 0-based, and mirrored for the reverse."""

    def __init__(self, sign):
        self.sign, self.forward = sign, sign == "+"
        self.strand = Strand.FORWARD if self.forward else Strand.REVERSE
        dna = Genome("chrM", _sequence()).fetch(Span(0, SIZE), self.strand)
        self.genome = Genome("chrM", dna, code=4)
        exons = sorted(Span(*self.at(*exon)) for exon in ((100, 191), (391, 480)))
        self.gene = Gene(name="cox1", strand=self.strand, exons=tuple(exons))

    def at(self, start, end):
        return (start, end) if self.forward else (SIZE - end, SIZE - start)

    def ends(self, start, end):
        """1-based, and the 5' end first."""
        left, right = self.at(start, end)
        return (left + 1, right)[:: self.strand]

    def row(self, source, kind, start, end, phase, attributes):
        left, right = self.at(start, end)
        return table(("chrM", source, kind, left + 1, right, ".", self.sign, phase, attributes))

    def pieces(self, *pieces):
        """(start, end, label, phase) from left to right."""
        return sorted((*self.at(start, end), *rest) for start, end, *rest in pieces)


def table(*rows):
    return "".join("\t".join(map(str, row)) + "\n" for row in rows)


def commas(numbers):
    return "".join(f"{number}," for number in numbers)


def exonerate(g, identity=90.5, more="deletions 0"):
    source = "exonerate:protein2genome:local"
    rows = [
        ("gene", 100, 477, ".", f"gene_id 1 ; sequence cox1 ; identity {identity}"),
        ("cds", 100, 191, ".", ""),
        ("exon", 100, 191, ".", f"insertions 0 ; {more}"),
        ("splice5", 191, 193, ".", 'intron_id 1 ; splice_site "CC"'),
        ("intron", 191, 391, ".", "intron_id 1"),
        ("cds", 391, 477, ".", ""),
        ("exon", 391, 477, ".", "insertions 0 ; deletions 0"),
        ("similarity", 100, 477, ".", "alignment_id 1 ; Query cox1 ; Align 101 1 90"),
    ]
    dump = "".join(g.row(source, *row) for row in rows)
    return f"Command line: [exonerate -m p2g]\n\nC4 Alignment:\n{dump}-- completed exonerate\n"


def vulgar(g, steps="M 30 90 S 0 1 5 0 2 I 0 196 3 0 2 S 1 2 M 28 84"):
    start, end = g.at(100, 477)[:: g.strand]
    return f"vulgar: cox1 0 59 . chrM {start} {end} {g.sign} 300 {steps}\n"


def miniprot(g, shift=0, more="Rank=1"):
    owner = f"ID=MP1;{more};Identity=0.9000;Target=cox1 1 59"
    return (
        "##gff-version 3\n"
        + g.row("miniprot", "mRNA", 100, 480, ".", owner)
        + g.row("miniprot", "CDS", 100, 191 + shift, 0, "Parent=MP1;Target=cox1 1 30")
        + g.row("miniprot", "CDS", 391 + shift, 480, (2 - shift) % 3, "Parent=MP1")
        + g.row("miniprot", "stop_codon", 477, 480, 0, "Parent=MP1")
    )


def paf(g):
    place = g.sign, "chrM", SIZE, *g.at(100, 477)
    return table(("cox1", 59, 0, 59, *place, 159, 177, 0, "AS:i:9", "np:i:55", "cg:Z:30M203U28M"))


def gff3(g):
    return (
        g.row("maker", "gene", 100, 480, ".", "ID=g1;Name=cox1")
        + g.row("maker", "mRNA", 100, 480, ".", "ID=t1;Parent=g1;gene=cox1")
        + g.row("maker", "CDS", 100, 191, 0, "ID=c1;Parent=t1")
        + g.row("maker", "CDS", 391, 480, 2, "ID=c1;Parent=t1")
    )


def gtf(g):
    rows = [("exon", 80, 191, "."), ("CDS", 100, 191, 0), ("exon", 391, 500, ".")]
    rows += [("CDS", 391, 477, 2), ("stop_codon", 477, 480, 0)]
    return "".join(g.row("maker", *row, 'gene_id "cox1"; transcript_id "t1";') for row in rows)


def augustus(g):
    rows = [("CDSpart", 100, 191, 0), ("intron", 191, 391, "."), ("cp", 391, 480, 2)]
    return "".join(g.row("b2h", *row, "grp=a;pri=4;src=P") for row in rows)


def psl(g):
    blocks = sorted((g.at(100, 191), g.at(391, 480)))
    sizes, starts = commas(b - a for a, b in blocks), commas(a for a, _ in blocks)
    query = g.sign, "est", 180, 0, 180
    target = "chrM", SIZE, *g.at(100, 480)
    return table((178, 2, 0, 0, 0, 0, 1, 200, *query, *target, 2, sizes, "0,91,", starts))


def protein_psl(g):
    """BLAT aligns whole codons, so leaves out the one that the intron splits."""
    query, target = (f"+{g.sign}", "cox1", 59, 0, 59), ("chrM", SIZE, *g.at(100, 477))
    return table((58, 0, 0, 0, 1, 1, 1, 203, *query, *target, 2, "30,28,", "0,31,", "100,393,"))


def blast(g):
    return table(("cox1", "ref|chrM|", 88.5, 30, 3, 0, 1, 30, *g.ends(100, 190), "1e-9", 60.1))


def blastx(g):
    return table(("chrM", "cox1", 88.5, 30, 3, 0, *g.ends(100, 190), 1, 30, "1e-9", 60.1))


def bed12(g):
    (start, end), blocks = g.at(80, 500), sorted((g.at(80, 191), g.at(391, 500)))
    sizes, starts = commas(b - a for a, b in blocks), commas(a - start for a, _ in blocks)
    return table(("chrM", start, end, "cox1", 0, g.sign, *g.at(100, 480), 0, 2, sizes, starts))


def masterfile(g):
    marks = [(100, "", "start"), (100, "-E1", "start"), (191, "-E1", "end"), (191, "-I1", "start")]
    marks += [(391, "-I1", "end"), (391, "-E2", "start"), (480, "-E2", "end"), (480, "", "end")]
    lines, done = [">chrM gc=4"], 0
    for place, part, edge in marks[:: g.strand]:
        at = g.at(place, place)[0]
        lines += [f"{done + 1:6}  {g.genome.sequence[done:at]}"] * (at > done)
        lines.append(f";     G-cox1{part} {'==>' if g.forward else '<=='} {edge}")
        done = at
    return "\n".join([*lines, f"{done + 1:6}  {g.genome.sequence[done:]}", ""])


def feature_table(g):
    rows = (*g.ends(100, 191), "CDS"), g.ends(391, 480), ("", "", "", "gene", "cox1")
    return ">Feature chrM\n" + table(*rows)


def rnaweasel(g):
    left, right = g.at(220, 350)
    return f">chrM\n{'FW' if g.forward else 'RC'}   1 {left + 1}..{right}  40.1  2e-09\nACGT\n"


def infernal(g, model="Intron_gpI", included="!"):
    first, last = g.ends(220, 350)
    return f"chrM - {model} - cm 1 251 {first} {last} {g.sign} no 1 0.3 0.0 60 1e-9 {included} -\n"


def sam(g, flag=0, reach=40):
    start, cigar = g.at(191 - reach, 391 + reach)[0] + 1, f"{reach}M200N{reach}M"
    return table(("r", flag, "chrM", start, 60, cigar, "*", 0, 0, "*", "*", f"XS:A:{g.sign}"))
