"""How much of each genome its hints speak of, as a table."""

from collections.abc import Iterable, Sequence

from cristae.formats.cells import tab_separated
from cristae.genome import Genome
from cristae.hints import Hint
from cristae.hints.coverage import Coverage, coverage_of


def coverage_table(genomes: Iterable[tuple[Genome, Sequence[Hint]]]) -> str:
    """Tab-separated, with a row for each group of a genome's hints and one for them all."""
    rows = []
    for genome, hints in genomes:
        groups: dict[str, list[Hint]] = {}
        for hint in hints:
            groups.setdefault(hint.group, []).append(hint)
        for group, own in (*groups.items(), ("(all)", hints)):
            coverage = coverage_of(genome, own)
            rows.append([genome.name, group, *coverage, f"{coverage.covered / len(genome):.4f}"])
    return tab_separated(f"genome group {' '.join(Coverage._fields)} share", rows)
