import random
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from scipy.special import logsumexp

from cristae import Annotator, Genome, Hint, InputError, Span
from cristae.decoding import Lattice, sweeps
from cristae.decoding.stretches import stretches
from cristae.hints import Pin
from cristae.models import ContentModel, CrfFeature, Segment, Signal
from support.enumeration import Oracle, Structure, random_model
from support.nuclear import chromosome, small_model

SEEDS = range(40)
GC_BOUND = 0.42


def nuclear_model(seed):
    rng, model = np.random.default_rng(seed), random_model(seed)

    def tables(*shape):
        return np.log(rng.dirichlet([3] * 4, shape))

    signals = {
        kind: replace(signal, background=tables(4, 4, 4), threshold=-99 if seed % 2 else -1)
        for kind, signal in model.signals.items()
    }
    signals[Signal.START] = replace(signals[Signal.START], threshold=-99)
    # Order 2, and two levels.
    chains = tables(3, 32).reshape(3, -1), tables(32).ravel(), tables(32).ravel()
    weights = model.weights.copy()
    weights[CrfFeature.INTRONS], weights[CrfFeature.START_AFTER_AN_ATG] = 4, 0
    content = ContentModel(*chains, np.array([GC_BOUND]))
    return replace(model, signals=signals, content=content, weights=weights, nuclear=True)


class NuclearOracle(Oracle):
    """It lets the oracle's group I stand for the spliceosome's introns."""

    def _signal(self, name, strand, at):
        model = self.model.signals[Signal(name.removesuffix(" I"))]
        window = [self._base(strand, at + model.offset + k) for k in range(len(model.parents))]
        return sum(
            (model.tables - model.background)[k, window[a], window[b], window[k]]
            for k, (a, b) in enumerate(model.parents)
            if min(window[a], window[b], window[k]) >= 0
        )

    def _is_junction(self, kind, group, strand, at):
        text = self.text[strand]
        fits = text[at : at + 2] in ("GT", "GC") if kind == "donor" else text[:at].endswith("AG")
        threshold = self.model.signals[Signal(kind)].threshold
        return group == "I" and fits and self._signal(kind, strand, at) >= threshold

    def _content(self, table, strand, at):
        word, text = [self._base(strand, k) for k in range(at - 2, at + 1)], self.text[strand]
        if min(word) < 0:
            return 0
        number = int("".join(map(str, word)), 4)
        number += 64 * ((text.count("G") + text.count("C")) / len(text) > GC_BOUND)
        return table[number] - self.model.content.intergenic[number]

    def _length(self, name, length):
        return super()._length(Segment.INTRON.value if "intron" in name else name, length)

    def score(self, genes, counts):
        weights = self.model.weights.copy()
        weights[
            [CrfFeature.GROUP_I_DONOR, CrfFeature.GROUP_I_ACCEPTOR, CrfFeature.GROUP_I_INTRONS]
        ] = weights[[CrfFeature.DONOR, CrfFeature.ACCEPTOR, CrfFeature.INTRONS]]
        before = sum(
            self._signal("before the acceptor", g.strand, b if g.strand > 0 else self.size - a)
            for g in genes
            for (_, a), (b, _) in pairwise(g.exons)
        )
        return counts @ weights + before * weights[CrfFeature.BEFORE_ACCEPTOR]


def structure(gene):
    exons = tuple((exon.start, exon.end) for exon in gene.exons)
    return Structure(gene.strand, exons, (), gene.phase, gene.partial_start, gene.partial_stop)


def tiny_case(seed):
    rng = random.Random(seed)
    pieces = ["ATG", "GT", "GC", "AG", "CT", "AC", "TAA", "CAT", "TTA", "A", "T", "C"]
    genome = Genome("tiny", "".join(rng.choices(pieces, k=14)), circular=False, code=1)
    region = Span(rng.randint(0, 3), len(genome) - rng.randint(0, 3)) if seed % 3 == 0 else None
    return genome, nuclear_model(seed % 5), region


@pytest.mark.parametrize("seed", SEEDS)
def test_nuclear_genes_agree_with_enumeration_whole_or_in_a_region(seed):
    genome, model, region = tiny_case(seed)
    oracle = NuclearOracle(genome, model)
    first = region.start + 1 if region and region.start else 0
    last = region.end - 1 if region and region.end < len(genome) else len(genome)
    scores = {
        frozenset(g._replace(groups=()) for g in genes): oracle.score(genes, counts)
        for genes, counts in oracle.annotations(lambda a, b: a.exons[-1][1] - b.exons[0][0] <= 8)
        if all(first <= g.exons[0][0] and g.exons[-1][1] <= last for g in genes)
        and not any(map(touches_by_a_cut_end, pairwise(genes)))
    }
    decoding = Lattice(genome, model, region=region).decode()
    found = frozenset(map(structure, decoding.genes))
    assert decoding.score == pytest.approx(max(scores.values()))
    assert scores[found] == pytest.approx(decoding.score)
    total = sweeps.forward(decoding.trellis.graph, decoding.scores)[0]
    assert total == pytest.approx(logsumexp(list(scores.values())))


def touches_by_a_cut_end(pair):
    left, right = ((g.partial_start, g.partial_stop)[:: g.strand] for g in pair)
    return pair[0].exons[-1][1] >= pair[1].exons[0][0] and (left[1] or right[0])


def test_the_tiny_cases_have_introns_on_both_strands():
    decoded = (Lattice(*tiny_case(seed)[:2]).decode() for seed in SEEDS)
    spliced = [gene.strand for each in decoded for gene in each.genes if gene.introns]
    assert min(spliced.count(1), spliced.count(-1)) >= 5


def in_stretches(genome, hints, size, margin):
    annotator = Annotator(small_model())

    def decode(region):
        return annotator.analyse(genome, hints=hints, region=region).lattice.decode()

    return list(stretches(genome, hints, decode, size, margin))


def test_stretches_give_the_genes_and_respected_hints_of_the_whole(monkeypatch):
    record = chromosome(100, 30)
    hints = [Hint.of_gene(gene, "known") for gene in record.genes[::2]]
    whole = Annotator(small_model()).annotate(record.genome, hints=hints)
    monkeypatch.setattr("cristae.annotation.predict.STRETCH", 12_000)
    monkeypatch.setattr("cristae.annotation.predict.MARGIN", 3_000)
    annotator = Annotator(small_model())
    parts = list(annotator.predictions(record.genome, lambda each: each.defaults, hints=hints))
    assert len(parts) > 4
    assert tuple(g for part in parts for g in part.weighed_genes) == whole.genes
    assert tuple(h for part in parts for h in part.respected_hints) == whole.respected_hints
    assert all(a.settled.end == b.settled.start for a, b in pairwise(parts))


def test_stretches_end_even_where_a_gene_is_longer_than_one():
    genome = chromosome(101, 6).genome
    parts = in_stretches(genome, (), 600, 100)
    assert parts[-1].settled.end == len(genome)
    assert len(parts) <= len(genome) // 300 + 1


def test_a_region_has_its_own_labels_and_ignores_pins_elsewhere():
    record = chromosome(102, 6)
    inside, outside = record.genes[3], record.genes[0]
    region = Span(inside.span.start - 200, inside.span.end + 200)
    lattice = Annotator(small_model()).analyse(record.genome, region=region).lattice
    decoding = lattice.decode(pins=[Pin.gene(outside), Pin.gene(inside)])
    assert [gene.exons for gene in decoding.genes] == [inside.exons]
    coding = np.flatnonzero(decoding.posterior().labels.exon > 0.5) + region.start
    assert coding.tolist() == [at for e in inside.exons for at in range(e.start, e.end)]


def test_only_a_linear_sequence_has_regions():
    genome = chromosome(103).genome
    with pytest.raises(InputError, match="circular"):
        Lattice(replace(genome, circular=True), small_model(), region=Span(0, 500))
    with pytest.raises(InputError, match="outside"):
        Lattice(genome, small_model(), region=Span(500, len(genome) + 1))
    with pytest.raises(InputError, match="nuclear"):
        Annotator("yeast").analyse(genome, region=Span(0, 500))
