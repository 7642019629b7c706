"""Growing a seed into a local alignment with gaps, for as long as its score holds up."""

from typing import NamedTuple

import numpy as np

from cristae.kernel import inner

DROP = 25.0
"""Bits below the best score at which a path is given up. An insertion of 40 bases costs this."""
TRIAL_DROP = 10.0
"""The same for a first trial, which most seeds fail. It allows for gaps of a few bases."""
BAND = 128
"""The most bases that are tried against one column. Only a simple repeat keeps more in play."""

_MATCH, _INSERT, _DELETE = range(3)
_MOVES = (0, 1, 2), (3, 4, -1), (5, -1, 6)
"""HMMER's number for the move from one state to another, or -1 if there is none."""
_BACKWARDS = [0, 3, 5, 1, 4, 2, 6]
"""The move that each of MM, MI, MD, IM, II, DM and DD is when a path is read from its end."""


class _Track(NamedTuple):
    """A strand and a profile in one direction, in bits."""

    bases: np.ndarray
    costs: np.ndarray
    matches: np.ndarray
    moves: np.ndarray


class _Room(NamedTuple):
    """`scores` is by column, state and base. Bases count from the column's entry in `firsts`, and
    a cell of minus infinity stands on each side of those in play."""

    scores: np.ndarray
    firsts: np.ndarray
    path: np.ndarray


class Extender:
    """For one strand and one profile, and one thread.

    `matches` has bits by column and base, and `moves` by column and HMMER's seven moves. A match
    also pays its position's `costs`.
    """

    def __init__(
        self, bases: np.ndarray, costs: np.ndarray, matches: np.ndarray, moves: np.ndarray
    ) -> None:
        turned = np.roll(moves[::-1, _BACKWARDS], -1, axis=0)
        self._ahead, self._behind = (
            _Track(*map(np.ascontiguousarray, tables))
            for tables in (
                (bases, costs, matches, moves),
                (bases[::-1], costs[::-1], matches[::-1], turned),
            )
        )
        self._last = np.array([len(bases) - 1, len(matches) - 1])
        self._room = _Room(
            np.empty((len(matches), 3, BAND + 3)),
            np.empty(len(matches), np.int64),
            np.empty((len(matches), 2), np.int64),
        )

    def promising(self, seeds: np.ndarray, least: float) -> np.ndarray:
        """The seeds, as rows of a position and a column, that reach `least` in a first trial."""
        scores = self._grown(seeds, TRIAL_DROP, least)[0]
        return seeds[scores >= least]

    def through(self, seed: np.ndarray) -> tuple[float, np.ndarray]:
        """The best alignment with this match: its score, and each match's position and column."""
        scores, path = self._grown(seed[None], DROP, np.inf)
        return float(scores[0]), path

    def _grown(
        self, seeds: np.ndarray, drop: float, enough: float
    ) -> tuple[np.ndarray, np.ndarray]:
        """Each seed's score, and the last one's path."""
        (bases, costs, matches, _), room = self._ahead, self._room
        scores = matches[seeds[:, 1], bases[seeds[:, 0]]] - costs[seeds[:, 0]]
        count = _extend_each(self._behind, self._last - seeds, drop, enough, room, scores)
        head = self._last - room.path[:count]
        count = _extend_each(self._ahead, seeds, drop, enough, room, scores)
        return scores, np.concatenate((head, seeds[-1:], room.path[:count][::-1]))


@inner
def _extend_each(
    track: _Track, seeds: np.ndarray, drop: float, enough: float, room: _Room, scores: np.ndarray
) -> int:
    """Add each seed's gain to its score. The last one's matches are left in `room.path`, from the
    furthest, and their count is returned."""
    at = column = origin = int(np.int64(0))  # A literal 0 would have `_trace` compiled twice.
    for k in range(len(seeds)):
        origin = seeds[k, 1]
        gain, at, column = _fill(track, seeds[k, 0], origin, drop, enough - scores[k], room)
        scores[k] += gain
    return _trace(track.moves, origin, at, column, room)


@inner
def _fill(
    track: _Track, position: int, origin: int, drop: float, enough: float, room: _Room
) -> tuple[float, int, int]:
    """The most that a path gains after a match, up to `enough`, and where that path ends."""
    # M[c, i] = match + max(M, I or D[c-1, i-1] + move)
    # I[c, i] = max(M or I[c, i-1] + move);  D[c, i] = max(M or D[c-1, i] + move)
    (bases, costs, matches, moves), (scores, firsts, _) = track, room
    best, end, last_column = 0.0, position, origin
    first, low, width = position, 0, 1  # The bases that this column tries, and where they were.
    for column in range(origin, len(matches)):
        firsts[column], top = first - 1, -np.inf
        m, i, d = scores[column, _MATCH], scores[column, _INSERT], scores[column, _DELETE]
        if column == origin:
            m[1], d[1] = 0.0, -np.inf
        else:
            old, into, odds = scores[column - 1], moves[column - 1], matches[column]
            mm, md, im, dm, dd = into[0], into[2], into[3], into[5], into[6]
            ms, ins, ds = old[_MATCH, low - 1 :], old[_INSERT, low - 1 :], old[_DELETE, low - 1 :]
            own, tolls = bases[first:], costs[first:]
            for k in range(width):
                score = max(ms[k] + mm, ins[k] + im, ds[k] + dm) + odds[own[k]] - tolls[k]
                m[k + 1], d[k + 1] = score, max(ms[k + 1] + md, ds[k + 1] + dd)
                top = max(top, score)
        if top > best:
            best, end, last_column = top, first, column
            while m[end - first + 1] < top:
                end += 1
        floor, most = best - drop, min(BAND, len(bases) - first)
        mi, ii, insert = moves[column, 1], moves[column, 4], -np.inf
        for k in range(1, width + 1):
            i[k], insert = insert, max(m[k] + mi, insert + ii)
        while insert >= floor and width < most:
            width += 1
            m[width], i[width], d[width], insert = -np.inf, insert, -np.inf, insert + ii
        low = 1
        while low <= width and max(m[low], i[low], d[low]) < floor:
            low += 1
        if low > width or best >= enough:
            break
        while max(m[width], i[width], d[width]) < floor:
            width -= 1
        for k in (low - 1, width + 1):
            m[k] = i[k] = d[k] = -np.inf
        first += low - 1
        width = min(width - low + 2, BAND, len(bases) - first)
    return best, end, last_column


@inner
def _trace(moves: np.ndarray, origin: int, at: int, column: int, room: _Room) -> int:
    count, state = 0, _MATCH
    while column > origin:
        if state == _MATCH:
            room.path[count, 0], room.path[count, 1] = at, column
            count += 1
        at, column = at - (state != _DELETE), column - (state != _INSERT)
        best, came = -np.inf, _MATCH
        for before in range(3):
            move = _MOVES[before][state]
            score = room.scores[column, before, at - room.firsts[column]] + moves[column, move]
            if move >= 0 and score > best:
                best, came = score, before
        state = came
    return count
