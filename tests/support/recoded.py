"""A circle, built base by base, whose genes are not read straight through."""

import random

from Bio.Seq import reverse_complement

from cristae.formats.coding import with_named_genes
from cristae.genome import Feature, Genome, Record

NAD3, ATP9, NAD1, SLIPPED = range(1, 5)
"""The ids of its genes."""
PROTEINS = {
    "nad3": "M" + "L" * 9 + "G" * 9,
    "atp9": "M" + "L" * 4 + "F" + "G" * 13,
    "nad1": "MKKM" + "K" * 6 + "P" * 10 + "G" * 10 + "D" * 9,
    "orf19": "M" + "P" * 8 + "K" + "K" + "G" * 8,
}


def recoded_record():
    bases = random.Random(2).choices("ACGT", k=3000)
    pieces = {
        100: "ATG" + "CTT" * 9 + "C" + "GGT" * 9 + "TAA",
        # Editing makes its start, a phenylalanine and its stop.
        500: "ACG" + "CTT" * 4 + "TCT" + "GGT" * 13 + "CAA",
        1000: reverse_complement("CCA" * 10 + "GTGCG" + "A" * 53 + "AC" + "GGT" * 10),
        1997: "TAA" + "ATGAAAAAAATG" + "AAA" * 6,
        2500: "GAT" * 9 + "TAA",
        2700: "ATG" + "CCA" * 8 + "AAAAA" + "GGT" * 8 + "TAA",
    }
    for at, piece in pieces.items():
        bases[at : at + len(piece)] = piece
    genome = Genome("recoded", "".join(bases), code=1)
    apart, edit = ("trans_splicing", None), [("note", "C to U RNA editing")]

    def cds(place, gene, name, *more):
        return "CDS", place, [("gene", gene), *more, ("translation", PROTEINS[name])]

    rows = [
        ("gene", "101..161", [("gene", "ND3")]),
        cds("join(101..130,132..161)", "ND3", "nad3"),
        ("gene", "501..560", [("gene", "atp9")]),
        cds("501..560", "atp9", "atp9", ("exception", "RNA editing")),
        *(("misc_feature", place, edit) for place in ("502", "517", "558")),
        ("gene", "join(2001..2030,complement(1001..1120),2501..2530)", [("gene", "nad1"), apart]),
        cds(
            "join(2001..2030,complement(1091..1120),complement(1001..1030),2501..2530)",
            "nad1", "nad1", apart,
        ),
        cds("join(2701..2730,2730..2759)", "orf19", "orf19", ("ribosomal_slippage", None)),
    ]  # fmt: skip
    features = [Feature.parse(kind, place, genome, said) for kind, place, said in rows]
    return with_named_genes(Record(genome, None, "Testus tertius", features))
