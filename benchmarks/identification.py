"""How often each word for the strength of a match is given to genes, and to ORFs that are none.

Each protein meets every shipped profile. The genes are the records' own, whole and as a third of
their length. The others are the same genes shuffled, and the open frames of 60 residues or more
that lie on a gene in a wrong frame, which keep the bias of real DNA. Then each of some genes is
taken out of its record, and searched for.
"""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from accessions import listed
from trials import data_parser

from cristae import Gene, Record, read_records
from cristae.curation.checklist.candidates import search_again
from cristae.curation.checklist.matches import FamilyMatch, Strength, every_profile, identify
from cristae.genome import genetic_code
from cristae.models import Profile
from cristae.orfs.frames import frames_of, stop_of

GROUPS = ("animals", "yeasts", "moulds", "fungi", "protists", "plants")
KINDS = ("gene", "third of a gene", "shuffled gene", "wrong frame")
SOUGHT = "gene that is searched for"
MOST_RECORDS = 20
Case = tuple[str, str | None, str]
"""Its kind, its true family if it has one, and its protein."""


def cases(record: Record, families: set[str], dice: random.Random) -> Iterator[Case]:
    genome, code = record.genome, genetic_code(record.genome.code or 1)
    genes = [gene for gene in record.genes if gene.name in families and not gene.introns]
    for gene in genes:
        protein = gene.protein(genome, code)
        yield KINDS[0], gene.name, protein
        yield KINDS[1], gene.name, protein[len(protein) // 3 : 2 * len(protein) // 3]
        yield KINDS[2], None, "".join(dice.sample(protein, len(protein)))
    stops = {stop_of(genome, gene.span, gene.strand) for gene in record.genes}
    for frame in frames_of(genome, code, 60):
        inside = any(genome.overlap(gene.span, frame.span) == len(frame.span) for gene in genes)
        if inside and stop_of(genome, frame.span, frame.strand) not in stops:
            yield KINDS[3], None, frame.protein


def verdict(matches: Sequence[FamilyMatch], family: str | None) -> str:
    if not (matches and matches[0].names):
        return "weak"
    return f"{matches[0].strength}, {'right' if matches[0].family == family else 'wrong'}"


def searched(record: Record, gene: Gene, profiles: Sequence[Profile]) -> str:
    """The verdict on the best candidate, which is right if it lies on the gene."""
    genome = replace(record.genome, code=record.genome.code or 1)
    others = [each for each in record.features if each.span != gene.span]
    found = search_again(gene.name, genome, others, record.clade, profiles)
    if not (found and found[0].match.names):
        return "weak"
    best = found[0]
    right = best.cds.strand is gene.strand and genome.overlap(best.cds.span, gene.span)
    return f"{best.match.strength}, {'right' if right else 'wrong'}"


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--count", type=int, default=100, help="of each kind, in each folder")
    arguments, dice, profiles = parser.parse_args(), random.Random(1), every_profile()
    families = {profile.family for profile in profiles}
    counts: dict[str, Counter[str]] = {kind: Counter() for kind in (*KINDS, SOUGHT)}
    for group in GROUPS:
        paths = [row.path(arguments.data) for row in listed() if row.group == group]
        paths = dice.sample(paths, min(len(paths), MOST_RECORDS))
        records = [read_records(path)[0] for path in paths]
        every = [case for record in records for case in cases(record, families, dice)]
        for kind in KINDS:
            own = [case for case in every if case[0] == kind]
            for _, family, protein in dice.sample(own, min(len(own), arguments.count)):
                counts[kind][verdict(identify(protein, profiles), family)] += 1
        for record in records[: arguments.count // 5]:
            if genes := [g for g in record.genes if g.name in families and not g.introns]:
                counts[SOUGHT][searched(record, dice.choice(genes), profiles)] += 1
    columns = [f"{s}, {r}" for s in (Strength.SURE, Strength.LIKELY) for r in ("right", "wrong")]
    columns.append("weak")
    print(f"| Protein | Count | {' | '.join(columns)} |\n|---|{'--:|' * (len(columns) + 1)}")
    for kind, own_counts in counts.items():
        cells = " | ".join(str(own_counts[column]) for column in columns)
        print(f"| {kind} | {own_counts.total()} | {cells} |")


if __name__ == "__main__":
    main()
