"""Users' HMMs beside hmmlearn.

Both get the same 50-state model and the same array of symbols. Times are of the processor, and the
least of several turns that alternate between the two.
"""

import argparse
import resource
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np

from cristae import HmmDecoder
from cristae.hmm.model import Emission, Hmm, State, Tape

STATES, LABELS, LENGTH, LONG, TURNS = 50, 5, 200_000, 10_000_000, 5
METHODS = "viterbi", "log_likelihood", "posterior_decoding", "nbest", "annotation"


def parameters(degree):
    """Each state leads to itself and the next `degree` - 1."""
    rng, moves = np.random.default_rng(degree), np.zeros((STATES, STATES))
    for state in range(STATES):
        moves[state, (state + np.arange(degree)) % STATES] = rng.dirichlet(np.ones(degree))
    return np.full(STATES, 1 / STATES), moves, rng.dirichlet(np.ones(4), STATES)


def decoder_of(start, moves, tables):
    names = [f"s{state}" for state in range(STATES)]
    rows = zip(["begin", *names], [start, *moves], strict=True)
    return HmmDecoder(
        Hmm(
            (Tape("dna", tuple("ACGT")),),
            tuple(Emission(name, "dna", 0, tables[[at]]) for at, name in enumerate(names)),
            tuple(
                State(name, f"l{at * LABELS // STATES}", (name,)) for at, name in enumerate(names)
            ),
            {source: {names[at]: row[at] for at in np.flatnonzero(row)} for source, row in rows},
        )
    )


def timed(call, *arguments):
    began = time.process_time()
    result = call(*arguments)
    return time.process_time() - began, result


def compare(kind, degree):
    from hmmlearn.hmm import CategoricalHMM

    ours, theirs = decoder_of(*parameters(degree)), CategoricalHMM(STATES, implementation="scaling")
    theirs.startprob_, theirs.transmat_, theirs.emissionprob_ = parameters(degree)
    symbols = np.random.default_rng(0).integers(4, size=LENGTH)
    pairs = {
        "Viterbi": (lambda x: ours.viterbi(x).log_probability, lambda x: theirs.decode(x)[0]),
        "Forward": (ours.log_likelihood, theirs.score),
        "Posteriors": (
            lambda x: ours.posterior(x)[:, 0].sum(),
            lambda x: theirs.predict_proba(x)[:, : STATES // LABELS].sum(),
        ),
    }
    for name, (own, peer) in pairs.items():
        turns = [(*timed(own, symbols), *timed(peer, symbols[:, None])) for _ in range(TURNS)]
        mine, value, other, expected = np.min(turns, axis=0)
        assert np.isclose(value, expected), (value, expected)
        print(
            f"| {name} | {kind} | {mine:.3f} s | {other:.3f} s | {other / mine:.1f} |", flush=True
        )


def long_run(method):
    call = getattr(decoder_of(*parameters(3)), method)
    symbols = np.random.default_rng(0).integers(4, size=LONG, dtype=np.int8)
    call(symbols[:10])
    return timed(call, symbols)[0], resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--long", action="store_true", help="also time each method on 10 Mb")
    if parser.parse_args().long:
        print("| On 10 Mb, sparse | Time | Peak memory |\n|---|--:|--:|")
        for method in METHODS:
            with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
                seconds, mebibytes = fresh.submit(long_run, method).result()
            print(f"| `{method}` | {seconds:.1f} s | {mebibytes:.0f} MiB |", flush=True)
    print("| Algorithm | Model | Cristae | hmmlearn | Times as fast |\n|---|---|--:|--:|--:|")
    compare("dense", STATES)
    compare("sparse", 3)
