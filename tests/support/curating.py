"""A small annotated circle, built base by base so that no trained number comes into it."""

import random

from Bio.Seq import Seq
from Bio.SeqFeature import Location

from cristae.curation import Document, edits
from cristae.formats.coding import with_named_genes
from cristae.formats.trained.model import pack_model
from cristae.genome import Genome, Record, Span
from cristae.genome.feature import Feature
from cristae.genome.record import Header
from support.nuclear import small_model

SIZE = 900
SOURCE, COX1, ORF, TRNA, ODD, COB = range(1, 7)
"""The ids of its features."""
COX1_PROTEIN = "M" + "A" * 9 + "M" + "A" * 9 + "G" * 20 + "P" * 9


def sequence():
    bases = random.Random(1).choices("ACGT", k=SIZE)
    pieces = {
        # An upstream stop, then a second start in frame.
        88: "TAAATGGCAGCA",
        100: "ATG" + "GCT" * 9 + "ATG" + "GCT" * 9,
        160: "CCCCC" + "ATGAAAAAAAAAAAAAAAAAAAAAAAATAA" + "C" * 4 + "G",
        200: "GGT" * 20,
        260: "GTGCG" + "A" * 33 + "AC",
        300: "CCA" * 9 + "TAA",
        600: str(Seq("ATG" + "CTT" * 28 + "TAA").reverse_complement()),
    }
    for at, piece in pieces.items():
        bases[at : at + len(piece)] = piece
    return "".join(bases)


def record():
    genome = Genome("ring", sequence(), code=4, description="a test")
    cox1 = [("gene", "COX1"), ("locus_tag", "T1")]
    rows = [
        ("source", "1..900", [("organism", "Testus primus"), ("mol_type", "genomic DNA")]),
        ("gene", "91..340", cox1),
        ("mRNA", "join(91..160,201..260,301..340)", [*cox1, ("product", "oxidase")]),
        ("CDS", "join(101..160,201..260,301..330)",
         [*cox1, ("product", "oxidase"), ("protein_id", "X1.1"), ("home_made", "a=b; c"),
          ("translation", COX1_PROTEIN)]),
        ("exon", "91..160", [*cox1, ("number", "1")]),
        ("intron", "161..200", [*cox1, ("note", "group IB"), ("number", "1")]),
        ("CDS", "166..195", [("gene", "COX1"), ("product", "maturase")]),
        ("exon", "201..260", [*cox1, ("number", "2")]),
        ("intron", "261..300", [*cox1, ("number", "2")]),
        ("exon", "301..340", [*cox1, ("number", "3")]),
        ("gene", "401..470", [("gene", "trnK")]),
        ("tRNA", "401..470", [("gene", "trnK"), ("anticodon", "(pos:433..435,aa:Lys)")]),
        ("oddity", "join(500..510,complement(520..530))", [("flag", None)]),
        ("CDS", "complement(601..690)", [("gene", "cob"), ("translation", "M" + "L" * 28)]),
    ]  # fmt: skip
    features = tuple(Feature.parse(kind, at, genome, said) for kind, at, said in rows)
    header = Header((("ACCESSION", "T1"), ("COMMENT", "kept\nwhole")), "DNA", "PLN", "01-JAN-2020")
    return with_named_genes(Record(genome, None, "Testus primus", features, header))


def document():
    return Document.of(record())


class View:
    """The document on either strand and with any origin, addressed as if it had not moved."""

    def __init__(self, flipped, origin):
        self.flipped, self.origin = flipped, origin
        moved = edits.move_origin(document(), origin).document
        self.document = edits.reverse_complement(moved).document if flipped else moved

    def at(self, boundary):
        position = boundary - self.origin
        return (-position if self.flipped else position) % SIZE

    def span(self, start, end):
        left = self.at(end if self.flipped else start)
        return Span(left, left + end - start)

    def index(self, index, count):
        return count - 1 - index if self.flipped else index

    def left(self, left):
        return left != self.flipped

    def back(self, change):
        moved = change.document
        moved = edits.reverse_complement(moved).document if self.flipped else moved
        return edits.move_origin(moved, -self.origin).document


def small_regions(monkeypatch):
    """A sequence of tens of kilobases then counts as a chromosome."""
    for name, bases in {
        "regions.LONGEST_WHOLE": 12_000,
        "regions.WIDEST_VIEW": 12_000,
        "regions.FIRST_VIEW": 5_000,
        "regions.LEAST_SLACK": 1_000,
        "regions.MARGIN": 3_000,
    }.items():
        monkeypatch.setattr(f"cristae.curation.{name}", bases)
    monkeypatch.setattr("cristae.annotation.predict.STRETCH", 12_000)
    monkeypatch.setattr("cristae.annotation.predict.MARGIN", 3_000)


def nuclear_model_in(folder):
    (folder / "small.model").write_bytes(pack_model(small_model()))
    return folder / "small.model"


def locations(document, id):
    members = document.find(id).members
    return [f"{each.kind} {each.location(document.genome)}" for each in members]


def assert_in_step(document):
    """Judged from the exported text of each location, with Biopython's translation."""
    genome = document.genome

    def bases(feature):
        place = Location.fromstring(feature.location(genome), len(genome), genome.circular)
        return [(at, part.strand) for part in place.parts for at in part], place

    for curated in document.features:
        if not curated.shape:
            continue
        own, place = bases(curated)
        shape = curated.shape
        drawn = [at % len(genome) for exon in shape.exons for at in range(exon.start, exon.end)]
        assert [at for at, _ in own] == drawn[:: shape.strand]
        if translation := curated.kind == "CDS" and curated.get("translation"):
            dna = place.extract(Seq(genome.sequence))[shape.phase :]
            spelt = str(dna[: len(dna) // 3 * 3].translate(genome.code))
            assert translation[1:] in (spelt[1:], spelt.removesuffix("*")[1:])
        parts = {kind: [] for kind in ("gene", "mRNA", "exon", "intron")}
        for member in curated.companions:
            parts[member.kind] += bases(member)[0]
            assert member.get("gene") == curated.get("gene")
        for kind in ("gene", "mRNA", "exon"):
            assert not parts[kind] or set(own) <= set(parts[kind])
        gaps = {at % len(genome) for gap in shape.introns for at in range(gap.start, gap.end)}
        assert not parts["intron"] or {at for at, _ in parts["intron"]} == gaps
        assert not gaps & {at for at, _ in parts["mRNA"] + parts["exon"]}
