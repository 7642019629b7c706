import random
from dataclasses import replace

import numpy as np
import pytest

from cristae import Annotator, Gene, Genome, InputError, Record, Span, Strand, compare, load_model
from cristae.formats.fasta import parse_fasta
from cristae.formats.trained.model import pack_model, unpack_model
from cristae.genome.soundness import with_stop
from cristae.hints.repeats import REPEATS
from cristae.models import Segment, Signal
from cristae.training.examples import Example
from cristae.training.nuclear import train_nuclear_model
from cristae.training.nuclear.content import Bases, Complexity, choose_complexity, train_content
from cristae.training.nuclear.loci import LOCUS, in_rows, loci_from
from support.nuclear import chromosome, small_model


def without_stop(gene):
    exons = list(gene.exons)
    at = -1 if gene.strand > 0 else 0
    start, end = exons[at].start, exons[at].end
    exons[at] = Span(start, end - 3) if gene.strand > 0 else Span(start + 3, end)
    return replace(gene, exons=tuple(exons))


def test_a_trained_model_finds_unseen_genes_and_survives_its_file():
    record = chromosome(200, 40)
    genes = Annotator(small_model()).annotate(record.genome).genes
    exons = compare(record.genome, record.genes, genes).exon
    assert min(exons.sensitivity, exons.precision) > 0.8
    again = unpack_model(pack_model(small_model()), "small")
    assert Annotator(again).annotate(record.genome).genes == genes


def test_it_finds_introns_that_begin_with_gc_as_well_as_gt():
    genome = chromosome(201, 60).genome
    genes = Annotator(small_model()).annotate(genome).genes
    introns = [genome.fetch(intron, gene.strand) for gene in genes for intron in gene.introns]
    assert {text[:2] + text[-2:] for text in introns} == {"GTAG", "GCAG"}


def test_the_shipped_fly_is_nuclear_and_is_never_chosen_unasked():
    fly = load_model("fly")
    assert fly.nuclear and Signal.BEFORE_ACCEPTOR in fly.signals
    assert 50 < fly.lengths[Segment.INTRON].head.argmax() < 70
    assert not Annotator().analyse(chromosome(202, 2).genome).model.nuclear


def test_a_stop_that_the_record_leaves_out_is_added():
    record = chromosome(203, 12)
    assert {gene.strand for gene in record.genes} == set(Strand)
    for gene in record.genes:
        assert (
            with_stop(record.genome, without_stop(gene)) == gene == with_stop(record.genome, gene)
        )


def test_a_long_record_is_cut_between_genes_and_isoforms_count_once():
    record = chromosome(204, 40)
    spliced = next(gene for gene in record.genes if len(gene.exons) > 2)
    isoform = replace(spliced, name="isoform", exons=spliced.exons[:2], groups=())
    loci = loci_from([replace(record, genes=(*map(without_stop, record.genes), isoform))])
    assert len(loci) > 2 and max(len(locus.genome) for locus in loci) < LOCUS + 5000
    assert "".join(locus.genome.sequence for locus in loci) == record.genome.sequence
    for examples in (loci, list(in_rows(loci))):
        found = sorted(gene.cds(each.genome) for each in examples for gene in each.genes)
        assert found == sorted(gene.cds(record.genome) for gene in record.genes)


def test_too_few_genes_are_refused():
    with pytest.raises(InputError, match=r"at least 10 whole genes.*have 3"):
        train_nuclear_model([chromosome(205, 3)], "few")


def test_one_short_record_gives_a_model_with_untrained_weights():
    assert "untrained" in train_nuclear_model([chromosome(206, 10)], "one").provenance


def locus_of(rng, coding, between):
    cds, flank = coding(rng), between(rng)
    gene = Gene("g", Strand.FORWARD, (Span(len(flank), len(flank) + len(cds)),))
    genome = Genome("locus", flank + cds + between(rng), circular=False)
    return Bases.of(Example(genome, "", (gene,), (), 1.0))


def test_the_order_grows_with_the_data():
    """Each coding base tends to repeat the one five before it, which only order 5 can see."""

    def coding(rng):
        bases = rng.choices("ACGT", k=5)
        for _ in range(595):
            bases.append(bases[-5] if rng.random() < 0.08 else rng.choices("ACGT", (6, 5, 5, 5))[0])
        return "".join(bases)

    rng = random.Random(0)
    loci = [locus_of(rng, coding, lambda r: "".join(r.choices("ACGT", k=200))) for _ in range(900)]
    assert choose_complexity(loci[:6]).order < 5 <= choose_complexity(loci).order


def test_levels_of_gc_are_chosen_where_codons_differ_by_level():
    def locus(rng, rich):
        mix = (1, 2, 2, 1) if rich else (2, 1, 1, 2)
        third = (1, 1, 6, 1) if rich else (1, 6, 1, 1)

        def coding(rng):
            places = (mix, mix, third) * 100
            return "".join(rng.choices("ACGT", weights)[0] for weights in places)

        return locus_of(rng, coding, lambda r: "".join(r.choices("ACGT", mix, k=400)))

    rng = random.Random(1)
    loci = [locus(rng, number % 2) for number in range(90)]
    assert choose_complexity(loci).levels > 1
    content = train_content(loci, Complexity(2, 2))
    poor, rich = np.exp(content.coding[2]).reshape(2, -1, 4).mean(axis=1)
    assert (poor.argmax(), rich.argmax()) == (1, 2)
    assert np.exp(content.intron).reshape(-1, 4).sum(axis=1) == pytest.approx(1)


def test_a_soft_masked_gene_is_lost_unless_all_is_lower_case_or_the_bonus_is_zero():
    record = chromosome(207, 3)
    dna, span = record.genome.sequence, record.genes[1].span
    masked = dna[: span.start] + dna[span.start : span.end].lower() + dna[span.end :]

    def has_gene(text, **bonuses):
        (read,) = parse_fasta(f">masked\n{text}\n", "")
        genes = Annotator(small_model()).annotate(read.genome, bonuses=bonuses).genes
        return any(read.genome.overlap(gene.span, span) > len(span) / 2 for gene in genes)

    assert has_gene(dna) and has_gene(dna.lower()) and has_gene(masked, **{REPEATS: 0})
    assert not has_gene(masked, **{REPEATS: 20})


def test_repeats_follow_a_turned_or_cut_sequence():
    genome = Genome("g", "ACGT" * 25, repeats=(Span(10, 30), Span(80, 100)))
    assert genome.reverse_complement().repeats == (Span(0, 20), Span(70, 90))
    assert genome.rotated(20).repeats == (Span(0, 10), Span(60, 80), Span(90, 100))
    assert genome.excerpt(Span(25, 90)).repeats == (Span(0, 5), Span(55, 65))


def test_masked_training_genes_lower_the_bonus_of_repeats(monkeypatch):
    monkeypatch.setattr("cristae.training.nuclear.trainer.REPEATS_BONUS", 40.0)
    records = [chromosome(seed, name=f"l{seed}") for seed in range(20)]
    masked = [
        Record(replace(each.genome, repeats=(each.genes[0].span,)), each.genes) for each in records
    ]
    assert train_nuclear_model(masked, "masked").bonuses[REPEATS] < 20
