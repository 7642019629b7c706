"""The best path through any HMM, when complex hints earn bonuses."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from cristae.decoding.hint_table import tabulate
from cristae.decoding.sweeps import ledger_payments, ledger_values
from cristae.errors import InputError
from cristae.genome import Genome, Span
from cristae.hints import Bonuses, Hint, Interval, Label
from cristae.hmm.flat import Flat
from cristae.hmm.hint_labels import Conversion, converted, states_of
from cristae.hmm.hint_steps import build_steps
from cristae.hmm.hint_viterbi import hinted_viterbi
from cristae.hmm.labelling import HmmDecoding
from cristae.hmm.tapes import Observed, encode
from cristae.hmm.viterbi import viterbi


@dataclass(frozen=True, eq=False)
class HintedDecoding(HmmDecoding):
    """`earned` is the sum of the respected hints' bonuses, and is no part of `log_probability`."""

    earned: float = 0.0
    respected_hints: tuple[Hint, ...] = ()


def stand_in(name: str, length: int) -> Genome:
    """What hints need to know of a sequence, which need not be DNA. An HMM reads no circle."""
    return Genome(name, "N" * length, circular=False)


def decode_with_hints(
    flat: Flat,
    observed: Observed,
    hints: Sequence[Hint],
    bonuses: Bonuses,
    conversion: Conversion | None,
) -> HintedDecoding:
    """`conversion` says what the model's labels are to a hint, unless their names do."""
    scores = flat.scores(encode(flat.model.tapes, observed))
    if not hints:
        path, score = viterbi(flat.chain, scores)
        return HintedDecoding(flat.model.labels, flat.label[path], score, flat.state[path])
    earnings = np.array([bonuses.of(hint) for hint in hints])
    states = states_of(converted(flat.model.labels, conversion or {}))
    letters, numbers = np.unique(states, return_inverse=True)
    fenced = [_fenced(hint, scores.length) for hint in hints]
    table = tabulate(fenced, stand_in("the sequence", scores.length), 0)
    steps = build_steps(table, letters, scores.length)
    earned = ledger_values(steps.ledger, earnings[table.place])[steps.payout]
    by_state = np.ascontiguousarray(numbers.reshape(states.shape)[:, flat.label])
    path, nodes, score = hinted_viterbi(flat.chain, scores, steps, by_state, earned)
    usage = np.bincount(steps.payout[nodes[steps.first_base[1:] - 1]], minlength=len(steps.ledger))
    respected = np.zeros(len(hints), bool)
    respected[table.place] = ledger_payments(steps.ledger, usage.astype(float), len(hints)) > 0.5
    bonus = float(earnings[respected].sum())
    labels, kept = flat.model.labels, tuple(compress(hints, respected))
    return HintedDecoding(labels, flat.label[path], score - bonus, flat.state[path], bonus, kept)


def _fenced(hint: Hint, length: int) -> Hint:
    """An HMM knows no genes, so a gene ends beside an intergenic base, or with the sequence."""
    start, end = hint.span.start, hint.span.end
    if start < 0 or end > length:
        raise InputError(
            f"hint {hint.number} of {hint.group!r} covers {start + 1}..{end}, "
            f"and the sequence has {length} positions"
        )
    before = [Span(start - 1, start)] if hint.opens and start else []
    after = [Span(end, end + 1)] if hint.closes and end < length else []
    left, right = ([Interval(x, Label.INTERGENIC) for x in side] for side in (before, after))
    return replace(hint, intervals=(*left, *hint.intervals, *right), opens=False, closes=False)
