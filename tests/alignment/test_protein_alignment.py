import numpy as np
import pytest

from cristae.alignment.proteins.protein_alignment import STOP_SCORE, align_protein
from cristae.models import Profile

LETTERS = "ACDEFGHIKLMNPQRSTVWY"
MOVES = ["MM", "MI", "MD", "IM", "II", "DM", "DD"]


def profile_of(chances, moves, entries, exits):
    rest = np.zeros((len(chances), 3, 2)), np.zeros(2, int), np.zeros((1, 2, 400))
    return Profile("p", np.log(chances)[None], moves, entries, exits, *rest)


def every_path(protein, chances, moves, entries, exits):
    """The score and the cells of each alignment."""

    def emit(i, k):
        if protein[i] not in LETTERS:
            return STOP_SCORE if protein[i] == "*" else 0
        column = chances[:, LETTERS.index(protein[i])]
        return np.log(column[k] / column.mean())

    def extend(state, i, k, score, cells):
        if state == "M":
            yield score + exits[k], cells
        for number, (old, new) in enumerate(MOVES):
            a, b = i + (new != "D"), k + (new != "I")
            if old == state and a < len(protein) and b < len(chances):
                gain = moves[k, number] + (emit(a, b) if new == "M" else 0)
                cell = -1 if new == "D" else a, -1 if new == "I" else b
                yield from extend(new, a, b, score + gain, [*cells, cell])

    for i, k in np.ndindex(len(protein), len(chances)):
        yield from extend("M", i, k, entries[k] + emit(i, k), [(i, k)])


@pytest.mark.parametrize("seed", range(30))
def test_the_alignment_is_the_best_of_all_paths(seed):
    draw = np.random.default_rng(seed)
    protein = "".join(draw.choice(list(LETTERS + "*X"), 6, replace=False))
    tables = draw.dirichlet(np.ones(20), 5), -draw.random((5, 7)), *(-5 * draw.random((2, 5)))
    score, cells = max(every_path(protein, *tables))
    found = align_protein(protein, profile_of(*tables))
    assert found.score == pytest.approx(score)
    shown = zip(found.residues, found.columns, found.consensus, strict=True)
    assert [(i, k) for i, k, letter in shown if letter != " "] == cells
    assert found.protein.replace("-", "") == protein


def test_the_lines_show_ends_gaps_stops_and_similar_residues():
    chances = np.full((20, 20), 0.001) + 0.9 * np.eye(20)
    chances[2, 3] = 0.1
    moves, ends = np.tile([0.0, -2, -2, -1, -1, -1, -1], (20, 1)), np.zeros(20)
    profile = profile_of(chances, moves, ends, ends)
    found = align_protein("MACEEFHIKWLMN*QRST", profile)
    assert found.protein == "MACEEF-HIKWLMN*QRST"
    assert found.matches == " AC+EF HIK LMN QRST"
    assert found.consensus == " ACDEFGHIK-LMNPQRST"
    assert (found.identical, found.matched) == (14, 16)
    assert align_protein("", profile).protein == ""
