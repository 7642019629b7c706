import numpy as np
import pytest
from hmmlearn.hmm import CategoricalHMM

from cristae import HmmDecoder, train_hmm
from cristae.hmm.model import Emission, Hmm, State, Tape

SHAPES = [(3, 1.0), (20, 1.0), (20, 0.1), (260, 0.02)]
"""States and the share of edges: both Viterbi kernels, and both widths of back-pointer."""


def both(states, share, **options):
    rng = np.random.default_rng(states)
    moves = rng.random((states, states)) * (rng.random((states, states)) < share) + np.eye(states)
    peer = CategoricalHMM(states, n_features=4, init_params="", implementation="scaling", **options)
    peer.startprob_ = rng.dirichlet(np.ones(states))
    peer.transmat_ = moves / moves.sum(axis=1, keepdims=True)
    peer.emissionprob_ = rng.dirichlet(np.ones(4), states)
    names = [f"s{number}" for number in range(states)]
    rows = zip(["begin", *names], [peer.startprob_, *peer.transmat_], strict=True)
    model = Hmm(
        (Tape("dna", tuple("ACGT")),),
        tuple(Emission(name, "dna", 0, peer.emissionprob_[[at]]) for at, name in enumerate(names)),
        tuple(State(name, name, (name,)) for name in names),
        {source: {names[at]: row[at] for at in np.flatnonzero(row)} for source, row in rows},
    )
    return model, peer, rng.integers(4, size=min(3000, 100_000 // states))


@pytest.mark.parametrize(("states", "share"), SHAPES)
def test_decoding_agrees(states, share):
    model, peer, symbols = both(states, share)
    decoder, (score, _) = HmmDecoder(model), peer.decode(symbols[:, None])
    path = decoder.viterbi(symbols).states
    # Paths that swap two stretches with the same symbols tie, so the path is judged by its score.
    factors = peer.transmat_[path[:-1], path[1:]], peer.emissionprob_[path, symbols]
    assert np.log([peer.startprob_[path[0]], *np.concatenate(factors)]).sum() == pytest.approx(
        score
    )
    for found in (decoder.viterbi(symbols), *decoder.nbest(symbols), decoder.annotation(symbols)):
        assert found.log_probability == pytest.approx(score)
    assert decoder.log_likelihood(symbols) == pytest.approx(peer.score(symbols[:, None]))
    assert np.allclose(decoder.posterior(symbols), peer.predict_proba(symbols[:, None]))


@pytest.mark.parametrize(("states", "share"), SHAPES[:3])
def test_baum_welch_agrees_round_by_round(states, share):
    model, peer, symbols = both(states, share, n_iter=5, tol=-np.inf)
    peer.fit(symbols[:, None], [1000, len(symbols) - 1000])
    trained, history, _ = train_hmm(model, np.split(symbols, [1000]), rounds=5, pseudocount=0)
    assert history[:5] == pytest.approx(list(peer.monitor_.history))
    rows = [[row.get(name, 0) for name in model.labels] for row in trained.transitions.values()]
    assert np.allclose(rows, [peer.startprob_, *peer.transmat_])
    assert np.allclose([emission.table[0] for emission in trained.emissions], peer.emissionprob_)
