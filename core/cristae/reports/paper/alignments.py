"""An alignment of each protein gene, in residues and in codons, and all of them joined."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from cristae.alignment.famsa import aligned
from cristae.curation.genome_set.departures import FamilyKey
from cristae.curation.genome_set.matrix import table_order
from cristae.curation.genome_set.members import GeneKind, Member
from cristae.formats.fasta import format_entry
from cristae.formats.proteins import under_own_code
from cristae.genome import Feature, genetic_code
from cristae.genome.codes import AMINO_ACIDS
from cristae.genome.remote import implied_edits, records_named
from cristae.genome.translation import transcript, translate
from cristae.reports.paper.composition import codon_text
from cristae.reports.paper.specimens import Specimen

_NO_RESIDUE = re.compile(f"[^{AMINO_ACIDS}]")


class Coding(NamedTuple):
    """A residue for each three `bases`, without the last stop."""

    protein: str
    bases: str


class GeneAlignment(NamedTuple):
    """`rows` has the gapped gene of each genome that has it, by the genome's ID."""

    gene: str
    rows: dict[str, Coding]

    @property
    def width(self) -> int:
        return len(next(iter(self.rows.values())).protein)


def unaligned_genes(specimens: Sequence[Specimen]) -> list[GeneAlignment]:
    """The best copy of each: a whole one before a partial one, and then the longest."""
    genes: defaultdict[str, dict[str, Coding]] = defaultdict(dict)
    for specimen in specimens:
        copies = sorted(specimen.proteins(), key=lambda pair: _rank(pair[1].feature))
        for member, gene in copies:
            if (
                specimen.id not in genes[gene.name]
                and (own := _coding(member, gene.feature)).protein
            ):
                genes[gene.name][specimen.id] = own
    names = sorted(genes, key=lambda name: table_order(FamilyKey(GeneKind.PROTEIN, name)))
    return [GeneAlignment(name, genes[name]) for name in names if genes[name]]


def align(gene: GeneAlignment) -> GeneAlignment:
    """The proteins by FAMSA, and their codons to match."""
    distinct = list(dict.fromkeys(each.protein for each in gene.rows.values()))
    gapped = dict(zip(distinct, aligned(distinct), strict=True))
    return gene._replace(
        rows={id: _laid(own, gapped[own.protein]) for id, own in gene.rows.items()}
    )


def supermatrix(genes: Sequence[GeneAlignment], ids: Sequence[str]) -> dict[str, Coding]:
    """With gaps for a gene that a genome lacks. A genome with no gene has no row."""
    blanks = [Coding("-" * each.width, "---" * each.width) for each in genes]
    rows = {}
    for id in (id for id in ids if any(id in each.rows for each in genes)):
        own = [each.rows.get(id, blank) for each, blank in zip(genes, blanks, strict=True)]
        rows[id] = Coding(*map("".join, zip(*own, strict=True)))
    return rows


def alignment_files(genes: Sequence[GeneAlignment], joined: dict[str, Coding]) -> dict[str, str]:
    files = {}
    for stem, rows in (*((f"alignments/{g.gene}", g.rows) for g in genes), ("supermatrix", joined)):
        for ending, texts in (("faa", 0), ("fna", 1)):
            entries = (format_entry(id, "", row[texts]) for id, row in rows.items())
            files[f"{stem}.{ending}"] = "".join(entries)
    residues, positions, end = dict[str, str](), dict[str, str](), 0
    for each in genes:
        start, end, name = end, end + each.width, re.sub(r"\W", "_", each.gene)
        residues[name] = f"{start + 1}-{end}"
        positions |= {f"{name}_pos{at}": f"{3 * start + at}-{3 * end}\\3" for at in (1, 2, 3)}
    return files | {
        "partitions.nex": _nexus(residues, "supermatrix.faa"),
        "partitions.fna.nex": _nexus(positions, "supermatrix.fna"),
        "partitions.raxml": "".join(f"LG+G+F, {n} = {at}\n" for n, at in residues.items()),
        "partitions.fna.raxml": "".join(f"GTR+G, {n} = {at}\n" for n, at in positions.items()),
    }


def _nexus(sets: dict[str, str], matrix: str) -> str:
    lines = "".join(f"  charset {name} = {columns};\n" for name, columns in sets.items())
    return f"#nexus\n[The columns of {matrix}]\nbegin sets;\n{lines}end;\n"


def _rank(cds: Feature) -> tuple[bool, int]:
    return cds.partial_start or cds.partial_stop, -cds.spliced_length


def _coding(member: Member, cds: Feature) -> Coding:
    """After RNA editing. An inner stop becomes X and NNN, which tree builders take."""
    genome = under_own_code(cds, member.genome)
    code = genetic_code(genome.code or member.clade.usual_code)
    if records_named(cds) or not genome.code:
        letters = list(codon_text(member, cds))
        for at in (implied_edits(cds, "".join(letters), code) or ()) if not cds.phase else ():
            letters[at] = "T"
        bases = "".join(letters)
        protein = code.translate(bases)
    else:
        bases, protein = transcript(cds, genome)[cds.phase :], translate(cds, genome)
    protein = protein.removesuffix("*")[: len(bases) // 3]
    codons = (bases[3 * at : 3 * at + 3] for at in range(len(protein)))
    bases = "".join("NNN" if each in code.stops else each for each in codons)
    return Coding(_NO_RESIDUE.sub("X", protein), bases)


def _laid(own: Coding, gapped: str) -> Coding:
    protein, bases, at = [], [], 0
    for run in re.findall("-+|[^-]+", gapped):
        size, gap = len(run), run[0] == "-"
        protein.append(run if gap else own.protein[at : at + size])
        bases.append(run * 3 if gap else own.bases[3 * at : 3 * (at + size)])
        at += 0 if gap else size
    return Coding("".join(protein), "".join(bases))
