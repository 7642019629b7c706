"""The banded kernel against a plain recursion that tries every intron by itself."""

from functools import cache
from itertools import pairwise, product

import numpy as np
import pytest
from Bio.Seq import translate

from cristae.alignment.proteins import spliced
from cristae.alignment.proteins.spliced import (
    FLANK,
    INTRON_COST,
    INTRON_COST_PER_BASE,
    SHORTEST_INTRON,
)

SEEDS, INTACT = range(84), 60
"""Problems from the seed INTACT on may have broken codons."""
LETTERS, RESIDUES = "ACGTN", "ACDEFGHIKLMNPQRSTVWY*X"
MM, MI, MD, IM, II, DM, DD = range(7)
NEVER = -np.inf
SLACK = 8.0
CLOSE = 0.1
"""The traceback takes paths within a few hundredths of a nat for equal."""


@cache
def residue(codon):
    known = len(codon) == 3 and "N" not in codon
    return RESIDUES.index(translate(codon, table=4) if known else "X")


@cache
def random_problem(seed):
    """Every other one has a narrow band."""
    rng = np.random.default_rng(seed)
    size, columns = 3 * SHORTEST_INTRON + int(rng.integers(60)), int(rng.integers(5, 11))
    dna = "".join(rng.choice(list(LETTERS), size, p=[0.33, 0.13, 0.17, 0.35, 0.02]))
    residues = np.array([residue(dna[at : at + 3]) for at in range(size + 1)], np.uint8)
    starts = [dna[at : at + 3] in ("ATG", "ATA", "TTA") for at in range(size + 1)]
    donors, acceptors = np.full((2, 2, size + 1), spliced.WEAKEST_JUNCTION - 1)
    for group in range(2):
        places, ends = rng.choice(size - SHORTEST_INTRON, (2, 7))
        donors[group, places] = rng.uniform(-3, 4, 7) - INTRON_COST * (seed % 3) / 2
        acceptors[group, SHORTEST_INTRON + ends] = rng.uniform(-3, 7, 7)
        # Within two bases of the limit, the phase decides whether an intron is long enough.
        for extra in range(2):
            borderline = np.minimum(places + SHORTEST_INTRON + extra, size)
            acceptors[group, borderline] = spliced.WEAKEST_JUNCTION - 1
    emit = rng.normal(1, 2.5, (len(RESIDUES), columns)).astype(np.float32)
    emit[RESIDUES.index("*")] = -1e4
    middle, reach = np.linspace(0, columns, size + 1).astype(int), 3 if seed % 2 else columns + 1
    by_bases = [residue("".join(codon)) for codon in product(LETTERS, repeat=3)]

    def costs(*shape):
        return rng.uniform(-2.5, 0, (*shape, columns)).astype(np.float32)

    breaks = np.full((size + 1, 5), spliced.NONE, np.float32)
    if seed >= INTACT:
        allowed = rng.random(breaks.shape) < 0.2
        allowed[:, 2] = np.roll(residues == RESIDUES.index("*"), 3)
        breaks[allowed] = rng.uniform(-5, 4, allowed.sum())

    return dna, spliced.BandProblem(
        bases=np.array([LETTERS.index(base) for base in dna + "N"], np.uint8),
        residue_of=np.array(by_bases, np.uint8).reshape(5, 5, 5),
        residues=residues,
        is_stop=residues == RESIDUES.index("*"),
        starts=np.where(starts, rng.uniform(-2, 0, size + 1), spliced.NONE),
        partial=rng.uniform(-14, -5, size + 1),
        donors=donors,
        acceptors=acceptors,
        breaks=breaks,
        emit=emit,
        transitions=costs(7),
        entries=costs(),
        exits=costs(),
        introns=costs(2, 3),
        low=np.maximum(middle - reach, 0),
        high=np.minimum(middle + reach, columns),
    )


def best_score(dna, p, only=None):
    """Of all alignments, or of those whose start, introns and end are `only`."""
    size, moves = len(dna), p.transitions.astype(float)
    usable = [np.argwhere(each >= spliced.WEAKEST_JUNCTION) for each in (p.donors, p.acceptors)]
    leaving = {}
    for (group, donor), (other, acceptor) in product(*(each.tolist() for each in usable)):
        if group == other and acceptor - donor >= SHORTEST_INTRON:
            leaving.setdefault(donor, []).append((donor, acceptor, group))

    def is_stop(at):
        return dna[at : at + 3] in ("TAA", "TAG")

    def inside(at, column):
        return at <= size and p.low[at] <= column < p.high[at]

    def ending(at, column, left):
        ends, flank = {(at, True): p.partial[at]}, 0
        while at + 3 <= size and not is_stop(at):
            at, flank = at + 3, flank + FLANK
        if is_stop(at):
            ends[at + 3, False] = p.exits[column] + flank
        return max(ends.values()) if only is None else NEVER if left else ends.get(only[2], NEVER)

    @cache
    def after(state, at, column, left):
        """The best way on from a match, an insertion or a deletion."""
        if not inside(at, column):
            return NEVER
        to_match = moves[{"M": MM, "I": IM, "D": DM}[state], column]
        ways = [to_match + matching(at, column + 1, left)]
        if state != "D" and not is_stop(at):
            move = moves[MI if state == "M" else II, column]
            ways.append(move + after("I", at + 3, column, left))
        if state != "I":
            move = moves[MD if state == "M" else DD, column]
            ways.append(move + after("D", at, column + 1, left))
        return max(*ways, ending(at, column, left) if state == "M" else NEVER)

    def broken(at, column, left):
        """Each way on if a broken codon begins here."""
        for end in range(max(at + 1, 5), min(at + 5, size) + 1):
            score = p.breaks[end, end - at - 1]
            if score > spliced.NONE / 2 and column < p.high[end - 5]:
                yield score + after("M", end, column, left)

    @cache
    def matching(at, column, left):
        """The best way on if the next codon, whole, split or broken, matches this column."""
        if not inside(at, column):
            return NEVER
        ways = [p.emit[residue(dna[at : at + 3]), column] + after("M", at + 3, column, left)]
        ways += broken(at, column, left)
        for phase in range(3):
            for donor, acceptor, group in leaving.get(at + phase, ()):
                if only and left[:1] != ((donor, acceptor, group),):
                    continue
                if phase == 0 and not inside(acceptor, column):
                    continue
                end = acceptor + 3 - phase
                score = p.donors[group, donor] + p.acceptors[group, acceptor] + INTRON_COST
                score += INTRON_COST_PER_BASE * (acceptor - donor) + p.introns[group, phase, column]
                if phase == 0:
                    ways += [score + rest for rest in broken(acceptor, column, left[1:])]
                score += p.emit[residue(dna[at:donor] + dna[acceptor:end]), column]
                ways.append(score + after("M", end, column, left[1:]))
        return max(ways)

    scores, introns = [NEVER], only[1] if only else ()
    for start, column in product(range(size), range(len(p.entries))):
        if only is None or only[0] == (start, True):
            scores.append(p.partial[start] + matching(start, column, introns))
        if p.starts[start] > spliced.NONE and (only is None or only[0] == (start, False)):
            at, score = start + 3, p.starts[start] + p.entries[column]
            while at <= size and not is_stop(at - 3):
                scores.append(score + matching(at, column, introns))
                at, score = at + 3, score + FLANK
    return max(scores)


@cache
def traced(seed):
    """The score, structure and intron phases of each path that the kernel reports."""
    problem = random_problem(seed)[1]
    matrices, paths = spliced.fill(problem), []
    for score, ending, steps in spliced.trace(problem, matrices, SLACK, 6):
        rows = [row for row in steps[::-1].astype(int).tolist() if row[4] >= 0]
        end, partial = matrices.endings[ending, 3:].tolist()
        start = int(steps[-1, 2]), spliced.begins_partial(steps)
        structure = start, tuple(tuple(row[4:]) for row in rows), (int(end), bool(partial))
        paths.append((score, structure, [row[4] - row[2] for row in rows]))
    return paths


@pytest.mark.parametrize("seed", SEEDS)
def test_the_best_score_is_that_of_a_plain_recursion(seed):
    assert traced(seed)[0][0] == pytest.approx(best_score(*random_problem(seed)), abs=1e-3)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_traced_structure_earns_the_best_score(seed):
    score, structure, _ = traced(seed)[0]
    assert best_score(*random_problem(seed), structure) == pytest.approx(score, abs=CLOSE)


@pytest.mark.parametrize("seed", [*SEEDS[:20], *SEEDS[-6:]])
def test_runners_up_are_real_distinct_and_in_order_within_the_slack(seed):
    scores, structures, _ = zip(*traced(seed), strict=True)
    assert len(set(structures)) == len(structures)
    assert (np.diff(scores) <= CLOSE).all()
    assert scores[-1] >= scores[0] - SLACK - CLOSE
    for score, structure in zip(scores, structures, strict=True):
        assert best_score(*random_problem(seed), structure) >= score - CLOSE


def test_the_problems_cover_every_phase_of_both_groups_and_every_kind_of_end():
    best = [traced(seed)[0] for seed in SEEDS]
    kinds = {
        (intron[2], phase)
        for _, structure, phases in best
        for intron, phase in zip(structure[1], phases, strict=True)
    }
    assert kinds == set(product(range(2), range(3)))
    assert {len(introns) for _, (_, introns, _), _ in best} >= {0, 1, 2}
    assert {start[1] for _, (start, _, _), _ in best} == {False, True}
    assert {end[1] for _, (_, _, end), _ in best} == {False, True}
    assert sum(len(traced(seed)) > 2 for seed in SEEDS[:20]) > 10


def test_the_best_paths_cross_broken_codons_of_every_width():
    widths = set()
    for seed in SEEDS[INTACT:]:
        problem = random_problem(seed)[1]
        steps = spliced.trace(problem, spliced.fill(problem), 0.0, 1)[0][2].astype(int)
        for later, step in pairwise(steps.tolist()):
            if (later[1], step[1]) == (spliced.MATCH, spliced.RESUME):
                width = later[2] - step[2]
                widths |= {width} if width != 3 or problem.is_stop[step[2]] else set()
    assert widths == {1, 2, 3, 4, 5}
