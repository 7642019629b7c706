"""Training on simulated records, into which the mistakes of public ones are put."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from cristae import Annotator, Gene, InputError, Record, Span, Strand, load_model
from cristae.evaluation.simulation import simulate
from cristae.formats.trained.model import pack_model, unpack_model
from cristae.training.examples import examples_from, folds_by_genus
from cristae.training.parts import train_parts

FAMILIES = ("atp9", "cox2", "cox3")


@cache
def simulated(seed):
    options = {"families": FAMILIES, "orfs": 0, "introns": 3, "spacer": 200, "code": 4}
    record = simulate(load_model("yeast"), seed=seed, name=f"genus{seed}", **options).record
    # Training distrusts an intron that takes half of its genome.
    longest = max(len(intron) for gene in record.genes for intron in gene.introns)
    padded = record.genome.sequence.ljust(2 * longest + 2, "N")
    return replace(record, genome=replace(record.genome, sequence=padded))


def sound_records():
    return [simulated(seed) for seed in range(6)]


def with_junctions_shifted(record):
    """Each intron moves by a base where that leaves the CDS as it is."""

    def shifted(gene):
        for index in range(len(gene.introns)):
            left, right = gene.exons[index : index + 2]
            for step in (1, -1):
                pair = Span(left.start, left.end + step), Span(right.start + step, right.end)
                moved = replace(gene, exons=(*gene.exons[:index], *pair, *gene.exons[index + 2 :]))
                if moved.cds(record.genome) == gene.cds(record.genome):
                    gene = moved
                    break
        return replace(gene, groups=())

    return replace(record, genes=tuple(map(shifted, record.genes)))


def with_cox2_as(cds, **flags):
    """A record whose cox2 is this CDS, beside sound genes."""
    record = simulated(6)
    size = len(record.genome)
    genome = replace(record.genome, sequence=record.genome.sequence + cds + "A" * 30)
    mistake = Gene("cox2", Strand.FORWARD, (Span(size, size + len(cds)),), **flags)
    return Record(genome, (*(gene for gene in record.genes if gene.name != "cox2"), mistake))


@cache
def mistaken_records():
    record = simulated(6)
    cds = next(gene.cds(record.genome) for gene in record.genes if gene.name == "cox2")
    return {
        "run-on": with_cox2_as(cds[:-3] + "AAT" * 400 + "TAA"),
        "fragment": with_cox2_as(cds[:150] + "TAA"),
        "inner stop": with_cox2_as(cds[:150] + "TAA" + cds[153:]),
        "frameshift": with_cox2_as(cds[:150] + cds[151:]),
        "no stop": with_cox2_as(cds[:-3]),
        "partial": with_cox2_as(cds[30:], partial_start=True),
    }


def test_shifted_junctions_go_back_to_the_splicing_rules():
    moved = restored = 0
    records = [simulated(seed) for seed in range(12)]
    shifted = [with_junctions_shifted(record) for record in records]
    for record, wrong, example in zip(records, shifted, examples_from(shifted), strict=True):
        for true, given, mended in zip(record.genes, wrong.genes, example.genes, strict=True):
            assert mended.cds(record.genome) == true.cds(record.genome)
            assert all(mended.groups)
            moved += given != true
            restored += given != true and (mended, mended.groups) == (true, true.groups)
    assert moved >= 4
    assert restored >= 0.7 * moved


@pytest.mark.parametrize(
    "mistake", ["run-on", "fragment", "inner stop", "frameshift", "no stop", "partial"]
)
def test_a_gene_that_does_not_fit_is_set_aside_and_its_neighbours_are_kept(mistake):
    record = mistaken_records()[mistake]
    example = examples_from([*sound_records(), record])[-1]
    assert example.genes == record.genes[:-1]
    assert example.doubtful == record.genes[-1:]


def test_a_model_trained_on_mistaken_records_finds_the_genes_of_a_new_genome():
    records = [*map(with_junctions_shifted, sound_records()), *mistaken_records().values()]
    model = train_parts(examples_from(records), "mistaken", like=load_model("yeast"))
    lengths = {gene.name: gene.coding_length / 3 for gene in simulated(6).genes}
    assert {p.family: len(p) for p in model.profiles} == pytest.approx(lengths, rel=0.2)
    new = simulated(20)
    found = {gene.name: gene for gene in Annotator(model).annotate(new.genome).genes}
    for gene in new.genes:
        shared = sum(new.genome.overlap(a, b) for a in gene.exons for b in found[gene.name].exons)
        assert shared > 0.7 * gene.coding_length


def test_one_gene_without_introns_is_enough_for_a_model_and_the_same_one_each_time():
    record = simulate(load_model("yeast"), families=["atp9"], orfs=0, introns=0).record
    first, second = (pack_model(train_parts(examples_from([record]), "one")) for _ in range(2))
    assert first == second
    model = unpack_model(first, "one")
    assert record.genes[0] in Annotator(model).annotate(record.genome).genes


def test_records_without_a_whole_conserved_gene_are_refused():
    record = simulated(0)
    unnamed = replace(record, genes=tuple(replace(gene, name="orf") for gene in record.genes))
    with pytest.raises(InputError, match="no record has a complete conserved gene"):
        examples_from([unnamed, Record(record.genome)])


def test_a_crowded_genus_counts_less_for_each_record():
    organisms = ["Candida a", "Candida b", "[Candida] c", "Pichia d"]
    records = [replace(simulated(n), organism=name) for n, name in enumerate(organisms)]
    *crowded, alone = (example.weight for example in examples_from(records))
    assert max(crowded) == min(crowded) < alone <= sum(crowded)


def test_folds_keep_a_genus_together_and_are_even():
    genera = list("abacabdcef" + "gh")
    folds = folds_by_genus(genera, 3)
    assert len(set(zip(genera, folds, strict=True))) == len(set(genera))
    assert np.bincount(folds).tolist() == [4, 4, 4]
