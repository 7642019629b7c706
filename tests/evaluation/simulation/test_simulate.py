import re
from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from Bio.Data import CodonTable
from Bio.Seq import Seq

from cristae import Annotator, InputError, Label, Strand, compare, genetic_code, load_model
from cristae.evaluation.simulation import simulate
from cristae.evaluation.simulation.sampler import Sampler
from cristae.genome import IntronGroup

SMALL = {"families": ["cob", "cox1", "atp9"], "orfs": 1, "introns": 5, "spacer": 100}


@pytest.fixture(scope="module")
def model():
    return load_model("yeast")


def read(genome, spans, strand):
    dna = Seq("".join(genome.sequence[start:end] for start, end in spans))
    return dna if strand > 0 else dna.reverse_complement()


def test_a_seed_decides_the_genome(model):
    assert simulate(model, seed=3, **SMALL) == simulate(model, seed=3, **SMALL)
    one, other = (simulate(model, seed=seed, **SMALL).record.genome for seed in (3, 4))
    assert one.sequence != other.sequence


@pytest.mark.parametrize(("name", "code"), [("yeast", 3), ("yeast", 2), ("fungi", 4), ("fungi", 1)])
def test_genes_are_open_frames_with_introns_that_follow_their_rules(name, code):
    record = simulate(load_model(name), seed=code, code=code, **SMALL).record
    rules = {IntronGroup.ONE: "T.*G.", IntronGroup.TWO: ".G.G[CT]G.*[CT]."}
    for gene in record.genes:
        cds = read(record.genome, [(exon.start, exon.end) for exon in gene.exons], gene.strand)
        assert str(cds[:3]) in CodonTable.unambiguous_dna_by_id[code].start_codons
        assert re.fullmatch(r"[A-Z]+\*", str(cds.translate(code)))
        for intron, group in zip(gene.introns, gene.groups, strict=True):
            text = read(record.genome, [(intron.start - 1, intron.end + 1)], gene.strand)
            assert re.fullmatch(rules[group], str(text))
    assert {gene.strand for gene in record.genes} == set(Strand)
    groups = [group for gene in record.genes for group in gene.groups]
    assert (len(groups), set(groups)) == (5, set(IntronGroup))
    assert all(a.span.end < b.span.start for a, b in pairwise(record.genes))


@pytest.mark.parametrize("wrong", [0, 0.25, 0.5])
def test_the_stated_share_of_hints_is_wrong(model, wrong):
    sample = simulate(model, seed=1, wrong=wrong, **SMALL)
    truth = {}
    for gene in sample.record.genes:
        for label, spans in ((Label.EXON, gene.exons), (Label.INTRON, gene.introns)):
            truth |= {at: (label, gene.strand) for s in spans for at in range(s.start, s.end)}
    broken = sum(
        any(
            truth.get(at) != (part.label, part.strand)
            for part in hint.intervals
            for at in range(part.span.start, part.span.end)
        )
        for hint in sample.hints
    )
    assert broken == round(wrong * len(sample.hints))
    assert {hint.group for hint in sample.hints} == {"reads"}


def test_content_follows_the_chain(model):
    table = model.content.intergenic
    dna = Sampler(model, genetic_code(4), 0).dna(table, 100_000)
    after = Counter(re.findall("(?<=TAT).", dna))
    seen = [after[base] / after.total() for base in "ACGT"]
    assert seen == pytest.approx(np.exp(table.reshape(4, 4, 4, 4)[3, 0, 3]), abs=0.02)


def test_the_annotator_recognises_the_proteins(model):
    record = simulate(model, seed=0, **SMALL | {"orfs": 0}).record
    genes = Annotator(model).annotate(record.genome).genes
    assert {gene.name for gene in genes} >= set(SMALL["families"])
    assert compare(record.genome, record.genes, genes).base.sensitivity > 0.9


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"families": ["rbcL"]}, "no family 'rbcL'"),
        ({"families": []}, "no room for 5 introns"),
        ({"families": ["atp8"], "introns": 100}, "no room for 100 introns"),
        ({"families": [], "orfs": 0}, "at least one"),
        ({"wrong": float("nan")}, "share of wrong hints"),
        ({"seed": -1}, "seed"),
    ],
)
def test_what_cannot_be_sampled_is_refused(model, change, cause):
    with pytest.raises(InputError, match=cause):
        simulate(model, **SMALL | change)
