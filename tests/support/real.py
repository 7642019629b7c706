"""The real genomes beside the checkout, and an oracle for them that uses no code of Cristae's."""

import csv
import re
import warnings
from collections import Counter, defaultdict
from functools import cache
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from Bio import BiopythonWarning, SeqIO
from Bio.SeqFeature import ExactPosition

ROOT = Path(__file__).parents[2]
DATA = ROOT.parent / "shared" / "data"
SAMPLES = {
    "yeasts": {"record": 1, "rebuilt": 5},
    "moulds": {"record": 6},
    "fungi": {"rebuilt": 5},
    "animals": {"record": 10, "rebuilt": 4},
    "protists": {"record": 2, "rebuilt": 2},
    "plants": {"record": 1, "rebuilt": 1},
}
"""How many genomes of each kind. Fewer where they are large."""

CONSERVED = re.compile(r"atp[689]|cob|cox[123]|nad[1-6]|nad4l|rps3")
SYNONYMS = {"cytb": "cob", "var1": "rps3", "oli1": "atp9", "coi": "cox1", "coii": "cox2",
            "coiii": "cox3"}  # fmt: skip
SHORTEST_INTRON = 30
"""A shorter gap in a record's CDS marks a frameshift."""


class Locus(NamedTuple):
    """`bases` are the positions of its exons, from 0, in the order of transcription."""

    kind: str
    name: str
    strand: int
    bases: tuple[int, ...]


class Annotation(NamedTuple):
    code: int | None
    loci: list[Locus]


def evenly_spaced(items, count):
    """The middle one of each of so many equal runs."""
    return [items[(2 * run + 1) * len(items) // (2 * count)] for run in range(count)]


def _listed(folder, kind):
    """The accessions of the project's table, in order. Files added to DATA change no sample."""
    with (ROOT / "benchmarks" / "accessions.tsv").open() as file:
        rows = csv.DictReader(file, delimiter="\t")
        return sorted(r["accession"] for r in rows if (r["set"], r["kind"]) == (folder, kind))


@cache
def genbank(folder, accession):
    with warnings.catch_warnings(action="ignore", category=BiopythonWarning):
        return SeqIO.read(DATA / folder / f"{accession}.gb", "genbank")


def sample(folder):
    return [
        genbank(folder, accession)
        for kind, count in SAMPLES[folder].items()
        for accession in evenly_spaced(_listed(folder, kind), count)
    ]


def _protein_name(label):
    name = re.sub(r"^nd(?=\d)", "nad", re.sub(r"^co(?=\d)", "cox", label.lower()))
    name = SYNONYMS.get(name, name)
    return name if CONSERVED.fullmatch(name) else None


def _name(kind, gene, product):
    """A conserved protein's name, a tRNA's amino acid, or "rRNA". None is not judged."""
    if kind == "CDS":
        # Records give an intron's ORF the name of its host gene.
        is_orf = re.search("maturase|nuclease|intron|hypothetical", product, re.IGNORECASE)
        return None if is_orf else _protein_name(gene)
    if kind == "tRNA":
        return product.removeprefix("tRNA-").removeprefix("f")[:3]
    return kind if kind == "rRNA" and not re.match(r"5S", product) else None


def recorded(record):
    """Without the genes that are partial, pseudogenes, or on both strands."""
    loci, codes = set(), Counter()
    for feature in record.features:
        gene, product, code = (
            feature.qualifiers.get(key, [default])[0]
            for key, default in (("gene", ""), ("product", ""), ("transl_table", 1))
        )
        name, place = _name(feature.type, gene, product), feature.location
        if not name or not place.strand or "pseudo" in feature.qualifiers:
            continue
        edges = [edge for part in place.parts for edge in (part.start, part.end)]
        if feature.type == "CDS":
            codes[int(code)] += 1
            if not all(isinstance(edge, ExactPosition) for edge in edges):
                continue
        loci.add(Locus(feature.type, name, place.strand, tuple(place)))
    return Annotation(codes.most_common(1)[0][0], sorted(loci))


def in_gff3(path, size):
    """What a file says of its one sequence."""
    code, heads, spans, pieces = None, {}, defaultdict(list), defaultdict(list)
    for line in path.read_text().splitlines():
        if len(cells := line.split("\t")) != 9:
            continue
        tags = {k: unquote(v) for k, _, v in (t.partition("=") for t in cells[8].split(";"))}
        kind, span = cells[2], range(int(cells[3]) - 1, int(cells[4]))
        gene = tags.get("gene") or tags.get("Name", "").partition(".")[0]
        if kind == "region":
            code = int(tags["transl_table"])
        elif kind == "exon":
            spans["exons of", tags["Parent"]].append(span)
        elif name := _name(kind, gene, tags.get("product", "")):
            heads[tags["ID"]] = kind, name, -1 if cells[6] == "-" else 1
            spans[tags["ID"]].append(span)
            if "trans_splicing" in tags:
                pieces[tags["ID"]].append((int(tags["part"]), span[:: heads[tags["ID"]][2]]))
    loci = []
    for key, (kind, name, strand) in heads.items():
        bases = sorted(at for span in spans["exons of", key] or spans[key] for at in span)
        bases = [at for _, span in sorted(pieces[key]) for at in span] or bases[::strand]
        loci.append(Locus(kind, name, strand, tuple(at % size for at in bases)))
    return Annotation(code, loci)


def _slid(locus, dna):
    """With each intron as far upstream as it goes while the CDS stays the same."""
    bases = list(locus.bases)
    for at in range(len(bases) - 2, 0, -1):
        before_next = (bases[at + 1] - locus.strand) % len(dna)
        if dna[before_next] == dna[bases[at]]:
            bases[at] = before_next
    return locus._replace(bases=tuple(bases))


def _introns(loci, size):
    return {
        (last, first)
        for locus in loci
        for last, first in zip(locus.bases, locus.bases[1:], strict=False)
        if (first - last) * locus.strand % size > SHORTEST_INTRON
    }


def _is_found(locus, others):
    """One of that name and strand shares over half of the longer of the two."""
    return any(
        2 * len({*locus.bases} & {*other.bases}) > max(len(locus.bases), len(other.bases))
        for other in others
        if other[:3] == locus[:3]
    )


def scores(dna, reference, prediction):
    """Counts by (measure, "right" | "recorded" | "predicted").

    A record is no judge of a protein that it lacks, nor of a kind of RNA of which it has none.
    """
    counts = Counter()

    def count(measure, right, true, found):
        counts[measure, "right"] = right
        counts[measure, "recorded"], counts[measure, "predicted"] = len(true), len(found)

    for kind, measure in (("CDS", "proteins"), ("tRNA", "tRNAs"), ("rRNA", "rRNAs")):
        true, found = ([x for x in side.loci if x.kind == kind] for side in (reference, prediction))
        if kind == "CDS":
            names = {locus.name for locus in true}
            true = {_slid(locus, dna) for locus in true}
            found = {_slid(locus, dna) for locus in found if locus.name in names}
            count("exact proteins", len(true & found), true, found)
            wanted, got = _introns(true, len(dna)), _introns(found, len(dna))
            count("introns", len(wanted & got), wanted, got)
        if true:
            count(measure, sum(_is_found(locus, found) for locus in true), true, found)
    count("code", reference.code == prediction.code, [reference.code], [prediction.code])
    return counts
