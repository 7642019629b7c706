"""What is learnt of each family: several profiles, starts, edits, and which genes are its own."""

import random
from dataclasses import replace

import numpy as np
import pytest

from cristae import Gene, Genome, Record, Span, Strand, genetic_code
from cristae.alignment.plastid import plastid_pieces
from cristae.alignment.proteins import align_families
from cristae.alignment.proteins.edit_sites import cytosines, edited_places
from cristae.genome import Feature, Part, cds_of
from cristae.genome.bases import CODONS, reverse_complement
from cristae.genome.clade import shipped_clade
from cristae.models.starts import start_scores
from cristae.training.examples import examples_from
from cristae.training.misnamed import renamed
from cristae.training.parts import train_parts
from cristae.training.plastid import train_plastid
from support.proteins import CLOSED, mutated, protein, spelled


def record(number, genes, extra=()):
    """`genes` has each CDS after its name."""
    dna, placed = CLOSED, []
    for name, cds in genes:
        placed.append(Gene(name, Strand.FORWARD, (Span(len(dna), len(dna) + len(cds)),)))
        dna += cds + CLOSED
    genome = Genome(f"g{number}", dna, code=4)
    features = (*(cds_of(gene, genome) for gene in placed), *extra)
    return Record(genome, organism=f"Genus{number} ficta", features=features)


def cds(text, seed, start="ATG"):
    return f"{start}{spelled(mutated(text, 0.15, seed))}TAA"


def trained(records, name):
    clade = shipped_clade(name)
    return train_parts(examples_from(records, clade), "made", clade=clade)


@pytest.mark.parametrize(("clade", "lengths"), [("protists", [200, 500]), ("fungi", [200])])
def test_proteins_with_a_long_insertion_get_a_profile_of_their_own(clade, lengths):
    short = protein(200, 1)
    long = short[:100] + protein(300, 2) + short[100:]
    model = trained(
        [record(n, [("cox2", cds(long if n < 2 else short, n))]) for n in range(8)], clade
    )
    assert list(map(len, model.profiles)) == pytest.approx(lengths, abs=3)
    new = record(20, [("cox2", cds(long, 20))])
    assert len(align_families(new.genome, model)[0].profile) == len(model.profiles[-1])


@pytest.mark.parametrize(("genera", "allowed"), [(1, False), (2, True)])
def test_a_start_outside_the_code_needs_two_genera_and_serves_only_its_family(genera, allowed):
    starts = ["CGA"] * genera + ["ATG"] * 3
    records = [
        record(n, [("cox1", cds(protein(60, 1), n, start)), ("cob", cds(protein(60, 2), n))])
        for n, start in enumerate(starts)
    ]
    model = trained(records, "fungi")
    scores = {p.family: start_scores(model, p, genetic_code(4)) for p in model.profiles}
    found = {name for name, own in scores.items() if np.isfinite(own[CODONS.index("CGA")])}
    assert found == ({"cox1"} if allowed else set())


def test_a_gene_under_another_familys_name_is_trained_as_what_it_is():
    tat, sec = protein(120, 1), protein(120, 2)
    near = mutated(tat, 0.5, 7)
    genes = [[("tatC", cds(tat, n)), ("secY", cds(sec, n))] for n in range(3)]
    genes += [[(name, f"ATG{spelled(near)}TAA")] for name in ("tatC", "secY", "secY")]
    clade = shipped_clade("protists")
    examples = renamed(examples_from([record(*each) for each in enumerate(genes)], clade), clade)
    assert [[g.name for g in each.genes] for each in examples] == [["tatC", "secY"]] * 3 + [
        ["tatC"]
    ] * 3


def test_a_c_is_edited_where_relatives_have_a_t_and_not_where_they_keep_the_c():
    text = protein(60, 3).replace("W", "A")
    usual = f"ATG{spelled(text[:20])}TTA{spelled(text[20:40])}TCA{spelled(text[40:])}TAA"
    model = trained([record(n, [("cox2", usual)]) for n in range(30)], "plants")
    query = f"{usual[:64]}C{usual[65:]}"
    found = cytosines(query, model.profile_of("cox2"), genetic_code(1))
    assert edited_places([found], model.editing) == [[64]]


@pytest.mark.parametrize("turned", [False, True])
def test_dna_like_a_marked_piece_of_the_plastid_is_found_on_either_strand(turned):
    rng = random.Random(1)
    piece, before, after = ("".join(rng.choices("ACGT", k=size)) for size in (1500, 4000, 4000))
    mark = Feature("misc_feature", (Part(Span(60, 1560)),), (("note", "chloroplast-like"),))
    known = replace(record(0, []), genome=Genome("g", CLOSED + piece), features=(mark,))
    words = train_plastid([known], shipped_clade("plants"))
    kin = "".join(rng.choice("ACGT") if rng.random() < 0.06 else base for base in piece)
    kin = reverse_complement(kin) if turned else kin
    [found] = plastid_pieces(Genome("new", before + kin + after), words)
    assert (found.start, found.end) == pytest.approx((4000, 5500), abs=120)
    assert plastid_pieces(Genome("none", before + after), words) == ()
    assert train_plastid([record(0, [])], shipped_clade("plants")) is None
