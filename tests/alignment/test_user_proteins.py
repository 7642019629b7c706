import random
from dataclasses import replace

import pytest

from cristae import InputError, genetic_code, load_model
from cristae.alignment.proteins import align_families
from cristae.alignment.proteins.user_proteins import (
    PROTEINS,
    PROTEINS_BONUS,
    align_proteins,
    protein_hints,
)
from cristae.decoding import Lattice
from cristae.evaluation.simulation import simulate
from cristae.genome.codes import AMINO_ACIDS
from cristae.hints import Bonuses


def relative(protein, rng):
    return "".join(rng.choice(AMINO_ACIDS) if rng.random() < 0.15 else each for each in protein)


@pytest.mark.parametrize("seed", range(3))
def test_a_relatives_proteins_find_and_name_genes_that_the_model_has_no_profile_for(seed):
    model = load_model("yeast")
    record = simulate(model, seed=seed, families=("cob", "cox3"), orfs=0, introns=2).record
    genome, code, rng = record.genome, genetic_code(record.genome.code), random.Random(seed)
    proteins = {f"my {g.name}": relative(g.protein(genome, code), rng) for g in record.genes}
    hints = protein_hints(genome, align_proteins(genome, model, proteins))
    lattice = Lattice(genome, replace(model, profiles=()), hints)
    found = {gene.name: gene for gene in lattice.decode(Bonuses({PROTEINS: PROTEINS_BONUS})).genes}
    for gene in record.genes:
        exons = found[f"my {gene.name}"].exons
        shared = sum(genome.overlap(ours, true) for ours in exons for true in gene.exons)
        assert shared > 0.9 * max(gene.coding_length, sum(map(len, exons)))


def test_a_protein_inside_another_genes_intron_gives_no_hint():
    model = load_model("yeast")
    genome = simulate(model, seed=1, families=("atp9",), orfs=0, introns=0).record.genome
    (inner,) = align_families(genome, model)
    span = inner.best.gene.span
    exons = type(span)(span.start - 40, span.start - 10), type(span)(span.end + 10, span.end + 40)
    gene = replace(inner.best.gene, exons=exons, groups=())
    host = replace(inner, family="cox1", candidates=(replace(inner.best, gene=gene),))
    assert protein_hints(genome, [inner])
    assert not protein_hints(genome, [inner], [host])


def test_too_many_residues_are_refused():
    model = load_model("yeast")
    genome = simulate(model, families=("atp9",), orfs=0, introns=0).record.genome
    with pytest.raises(InputError, match="limit"):
        align_proteins(genome, model, {"huge": "M" * 400_000})


def test_a_protein_on_a_conserved_gene_hints_at_its_junctions_but_not_at_its_ends():
    model = load_model("yeast")
    record = simulate(model, seed=0, families=("cob",), orfs=0, introns=2).record
    genome, (gene,) = record.genome, record.genes
    shorter = "M" + gene.protein(genome, genetic_code(genome.code))[12:]
    own = align_proteins(genome, model, {"mine": shorter})
    alone = protein_hints(genome, own)
    hosted = protein_hints(genome, own, align_families(genome, model))
    assert any(hint.opens or hint.closes for hint in alone)
    assert not any(hint.opens or hint.closes for hint in hosted)
    assert set(gene.introns) <= {part.span for hint in hosted for part in hint.intervals}
    assert sum(hint.weight for hint in hosted) < sum(hint.weight for hint in alone) / 10
