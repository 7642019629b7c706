"""Small sets of made-up genomes, whose genes are known by construction."""

from dataclasses import replace
from itertools import pairwise
from zlib import crc32

from Bio.Seq import Seq

from cristae.annotation.result import Annotation
from cristae.curation import Document
from cristae.curation.genome_set.members import Member
from cristae.genome import Feature, Genome, Record
from cristae.genome.clade import shipped_clade
from support.proteins import CLOSED, mutated, protein, spelled

USUAL = {"cox1": 500, "nad5": 660, "cob": 390, "atp6": 250}


def made_up(name, genes=USUAL, *, lineage=0, introns=(), reverse=(), said=(), predicted=True):
    """A member with a CDS for each name, given by its protein or its length. `cob'` is a copy.

    Those of one `lineage` are 95% alike. `introns` has a gene's name and the exon bases before it.
    """
    dna, rows = CLOSED, []
    for label, length in genes.items():
        gene = label.rstrip("'")
        seed = crc32(gene.encode()) + lineage
        residues = (length if isinstance(length, str) else protein(length, seed))[1:]
        cds = f"ATG{spelled(mutated(residues, 0.025, crc32(name.encode())))}TAA"
        cuts = [0, *sorted(at for host, at in introns if host == gene), len(cds)]
        exons, start = [], len(dna)
        for first, last in pairwise(cuts):
            exons.append(f"{len(dna) + 1}..{len(dna) + last - first}")
            dna += cds[first:last] + CLOSED
        place = f"join({','.join(exons)})" if exons[1:] else exons[0]
        if label in reverse:
            dna = dna[:start] + str(Seq(cds).reverse_complement()) + CLOSED
            place = f"complement({place})"
        rows.append((place, [("gene", gene), *((k, None) for g, k in said if g == label)]))
    genome = Genome(name, dna, code=4)
    features = [Feature.parse("CDS", place, genome, words) for place, words in rows]
    document = replace(
        Document.of(Record(genome, features=features)), sought=frozenset({"proteins"})
    )
    clade = shipped_clade("fungi")
    clade = replace(
        clade,
        families=tuple(replace(f, universal=f.name == "cox1", presence=0) for f in clade.families),
    )
    nothing = Annotation(Record(genome), (), (), (), clade)
    return Member(document, nothing if predicted else None)


def kin(count, **options):
    return [made_up(f"kin{options.get('lineage', 0)}{n}", **options) for n in range(count)]


def edited(member, edit):
    return Member(edit(member.document).document, member.annotation)
