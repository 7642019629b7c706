"""The steps of Undo and Redo as attachments of a project file.

Each state is stored as what it lacks of its neighbour on the way to the present document. So
accepting a gene, or loading evidence, adds almost nothing.
"""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cache
from typing import Any

from cristae.curation.document import DERIVED_FIELDS, Change, Document, ModelUsed
from cristae.curation.history import History, HistoryStep, edits_among, next_moment
from cristae.curation.project_file import require_in_reach
from cristae.curation.project_values import Blob, annotations_of, from_json, to_json
from cristae.genome import Genome

MOST_STEPS = 100
"""Of Undo, and of Redo. A step may be in every genome, and reopening builds each state."""
STEPS = "history/steps.json"
_BLOB = "history/{}"
_LETTERS_AT_ONCE = 4096


@dataclass(frozen=True)
class _Title:
    """All of a step but its document. `moment` orders the steps of the whole project."""

    name: str
    subject: int | None
    moment: int


def pack_histories(
    states: Sequence[tuple[Sequence[HistoryStep], int]], forgotten: Sequence[int]
) -> dict[str, bytes]:
    """Of each history's `states` and `forgotten_edits`. With neither there is no attachment."""
    done = sorted({step.moment for steps, at in states for step in steps[1 : at + 1]})
    undone = sorted({step.moment for steps, at in states for step in steps[at + 1 :]})
    kept = sorted({*done[-MOST_STEPS:], *undone[:MOST_STEPS]})
    ranks, blobs = {moment: rank for rank, moment in enumerate(kept)}, dict[str, bytes]()
    if not (ranks or any(forgotten)):
        return {}

    def entries(moves: Iterable[tuple[HistoryStep, HistoryStep, HistoryStep]]) -> list[object]:
        found: list[object] = []
        for (change, moment), near, far in moves:
            if moment not in ranks:
                break
            title = to_json(_Title(change.name, change.subject, ranks[moment]), blobs)
            found.append([title, _difference(near.change.document, far.change.document, blobs)])
        return found

    listed = [
        {
            "undo": entries((steps[n], steps[n], steps[n - 1]) for n in range(at, 0, -1)),
            "redo": entries((steps[n], steps[n - 1], steps[n]) for n in range(at + 1, len(steps))),
            "edits": earlier + edits_among([s for s in steps[: at + 1] if s.moment not in ranks]),
        }
        for (steps, at), earlier in zip(states, forgotten, strict=True)
    ]
    text = json.dumps(listed, separators=(",", ":")).encode()
    return {STEPS: text} | {_BLOB.format(digest): blob for digest, blob in blobs.items()}


def unpack_histories(documents: Sequence[Document], attached: Mapping[str, bytes]) -> list[History]:
    """Raises one of `project_file.MALFORMED` if they are damaged."""

    @cache
    def blob(digest: str) -> bytes:
        if hashlib.sha256(data := attached[_BLOB.format(digest)]).hexdigest() != digest:
            raise ValueError("a model or a library of an earlier step is damaged")
        return data

    def walk(document: Document, entries: list[Any]) -> tuple[list[_Title], list[Document]]:
        titles, states = [], []
        for title, difference in entries:
            document = _applied(document, difference, Document, blob)
            if difference.keys() != {"bonuses"}:  # The commonest step, and it has no place.
                require_in_reach(document)
            titles.append(from_json(title, _Title, blob))
            states.append(document)
        return titles, states

    lines, listed = [], json.loads(attached[STEPS])
    for document, entry in zip(documents, listed, strict=True):
        done, before = walk(document, entry["undo"])
        undone, after = walk(document, entry["redo"])
        lines.append(([*done[::-1], *undone], [*before[::-1], document, *after], len(done)))
    ranks = sorted({title.moment for titles, _, _ in lines for title in titles})
    moments = {rank: next_moment() for rank in ranks}
    histories = [
        History.resumed(
            states[0],
            [
                HistoryStep(Change(title.name, state, title.subject), moments[title.moment])
                for title, state in zip(titles, states[1:], strict=True)
            ],
            at,
        )
        for titles, states, at in lines
    ]
    for history, entry in zip(histories, listed, strict=True):
        history.forgotten_edits = from_json(entry.get("edits", 0), int, blob)
    return histories


def _difference(old: Any, new: Any, blobs: dict[str, bytes]) -> Any:
    """What `_applied` needs to make the new value of the old."""
    if isinstance(new, Document | Genome):
        names = (each.name for each in fields(new) if each.name not in DERIVED_FIELDS)
        pairs = ((name, getattr(old, name), getattr(new, name)) for name in names)
        return {name: _difference(a, b, blobs) for name, a, b in pairs if not _same(a, b)}
    if isinstance(new, str):
        head = _shared_head(old, new)
        tail = _shared_head(old[head:][::-1], new[head:][::-1])
        return [head, new[head : len(new) - tail], tail]
    if isinstance(new, tuple) and old and new and not isinstance(new[0], str | int):
        return {"runs": _runs(old, new, blobs)}
    return {"value": to_json(new, blobs)}


def _same(old: Any, new: Any) -> bool:
    """Equality passes over some fields, such as an intron's group, so parts go by identity."""
    if old is new:
        return True
    if isinstance(old, tuple) and isinstance(new, tuple):
        return len(old) == len(new) and all(map(_same, old, new))
    if isinstance(new, Genome):
        return bool((old, old.repeats) == (new, new.repeats))
    return isinstance(new, str | int | frozenset | ModelUsed) and old == new


def _shared_head(old: str, new: str) -> int:
    at, size = 0, min(len(old), len(new))
    for step in (_LETTERS_AT_ONCE, 1):
        while at + step <= size and old[at : at + step] == new[at : at + step]:
            at += step
    return at


def _runs(old: tuple[Any, ...], new: tuple[Any, ...], blobs: dict[str, bytes]) -> list[Any]:
    """Each is the start and the end of a run of the old items, or else a list of one new item."""
    places, runs = {id(item): place for place, item in enumerate(old)}, list[Any]()
    for item in new:
        if (place := places.get(id(item))) is None:
            runs.append([to_json(item, blobs)])
        elif runs and runs[-1][1:] == [place]:
            runs[-1][1] += 1
        else:
            runs.append([place, place + 1])
    return runs


def _applied(old: Any, difference: Any, kind: Any, blob: Blob) -> Any:
    if kind in (Document, Genome):
        kinds = annotations_of(kind)
        changes = {
            name: _applied(getattr(old, name), each, kinds[name], blob)
            for name, each in difference.items()
        }
        return replace(old, **changes)
    if kind is str:
        head, middle, tail = from_json(difference, tuple[int, str, int], blob)
        return old[:head] + middle + old[len(old) - tail :]
    if "value" in difference:
        return from_json(difference["value"], kind, blob)
    items: list[Any] = []
    for run in difference["runs"]:
        items += old[slice(*run)] if run[1:] else from_json(run, kind, blob)
    return tuple(items)
