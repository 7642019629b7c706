"""Genomes of each clade, made of the consensus proteins of the shipped models."""

import random
from functools import cache

import pytest
from Bio.Data.CodonTable import unambiguous_dna_by_id
from Bio.Seq import Seq, reverse_complement

from cristae import Annotator, Genome, load_model
from cristae.alignment.proteins.families import find_families
from cristae.annotation.fit_words import POOR_FIT
from support.proteins import CLOSED, consensus, mutated

PROBES = ("cox1", "cox2", "cox3", "cob")


def coding(protein, code=1, seed=0):
    table, rng = unambiguous_dna_by_id[code].forward_table, random.Random(seed)
    choices = {letter: [c for c in sorted(table) if table[c] == letter] for letter in set(protein)}
    return "".join(rng.choice(choices[letter]) for letter in protein)


def gene(family, model, code=1):
    return f"ATG{coding(consensus(family, model), code)}TAA"


def spacer(size, seed):
    return CLOSED + "".join(random.Random(seed).choices("ACGT", k=size)) + CLOSED


def genome_of(*pieces, code=None, gap=60):
    dna = "".join(spacer(gap, seed) + piece for seed, piece in enumerate(pieces))
    return Genome("made", dna + spacer(gap, 99), code=code)


@cache
def annotator(model=None):
    return Annotator(model)


def coding_features(genome, model):
    annotation = annotator(model).annotate(genome).annotation
    return [each for each in annotation.record.features if each.kind == "CDS"], annotation


@pytest.mark.parametrize(
    ("model", "code"), [("animal", 5), ("coral", 4), ("protist", 1), ("protist", 22), ("plant", 1)]
)
def test_the_model_and_the_code_are_chosen_from_the_sequence(model, code):
    analysis = annotator().analyse(genome_of(*(gene(name, model, code) for name in PROBES)))
    assert (analysis.model.name, analysis.genome.code, analysis.warnings) == (model, code, ())


def test_proteins_far_from_every_model_draw_a_warning_before_all_else():
    far = (f"ATG{coding(mutated(consensus(name), 0.5, 1))}TAA" for name in PROBES)
    first, second = annotator().analyse(genome_of(*far, "N" * 20)).warnings[:2]
    assert first.startswith(POOR_FIT)
    assert not second.startswith(POOR_FIT)


def test_every_copy_of_a_gene_keeps_its_name():
    genome = genome_of(*[gene("cox3", "fungi", 4)] * 7, code=4)
    assert [each.name for each in annotator("fungi").annotate(genome).genes] == ["cox3"] * 7


def test_a_gene_that_only_protists_have_is_named():
    names = ["atp1", "nad7", "rpl16", "rps12", "sdh2", "tatC"]
    genome = genome_of(*(gene(name, "protist") for name in names), code=1)
    assert [each.name for each in annotator("protist").annotate(genome).genes] == names


def test_a_start_that_records_agree_on_is_read_as_methionine():
    """No start of the code is left near, so only the learnt one can begin the gene."""
    body = consensus("cox1", "animal")[3:]
    body = body[:25].translate(str.maketrans("MILVF", "AAAAA")) + body[25:]
    cds = f"CGA{coding(body, 5)}TAA"
    genome = genome_of(f"TAG{cds}", code=5)
    [found], _ = coding_features(genome, "animal")
    start = genome.sequence.index(cds) + 1
    assert (found.bases(genome), found.get("translation")) == (cds, f"M{body}")
    assert found.get("transl_except") == f"(pos:{start}..{start + 2},aa:Met)"


@pytest.mark.parametrize(("before", "real"), [(173, True), (110, False)])
def test_an_extra_base_in_nad3_is_no_fault_only_where_birds_have_one(before, real):
    whole = gene("nad3", "animal", 2)
    genome = genome_of(f"{whole[:before]}C{whole[before:]}", code=2)
    [found], annotation = coding_features(genome, "animal")
    assert len(found.parts) == 2
    assert (found.has("ribosomal_slippage"), not annotation.frameshifts) == (real, real)
    if real:
        assert (len(found.parts[0].span), found.bases(genome)) == (173, whole)


def halves(family, model, code):
    """Its CDS, and the two halves with the ends of a group II intron."""
    cds = gene(family, model, code)
    middle = len(cds) // 6 * 3
    return cds, f"{cds[:middle]}GTGCGACTTGAAGGAC", f"CGGGTCGACCCTAC{cds[middle:]}"


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize("origin", [0, 4600])
def test_halves_in_the_wrong_order_or_on_both_strands_are_one_trans_spliced_gene(turned, origin):
    cds, first, last = halves("nad5", "plant", 1)
    last = reverse_complement(last) if turned else last
    genome = genome_of(last, gene("cob", "plant"), first, gene("cox1", "plant"), code=1, gap=4000)
    genome = genome.rotated(origin)
    found, annotation = coding_features(genome, "plant")
    [joined] = [each for each in found if each.name == "nad5"]
    assert (joined.bases(genome), joined.has("trans_splicing")) == (cds, True)
    assert (len(found), annotation.warnings) == (3, ())


@pytest.mark.parametrize(("model", "code", "sure"), [("coral", 4, True), ("animal", 5, False)])
def test_an_intron_may_hold_whole_genes_and_is_doubted_where_that_is_unknown(model, code, sure):
    cds, first, last = halves("nad5", model, code)
    genome = genome_of(first, gene("nad1", model, code), gene("cob", model, code), last, code=code)
    found, annotation = coding_features(genome, model)
    assert [each.name for each in found] == ["nad5", "nad1", "cob"]
    assert Seq(found[0].bases(genome)).translate(code) == Seq(cds).translate(code)
    assert (found[0].has("trans_splicing"), not annotation.warnings) == (False, sure)
    assert sure or found[0].confidence.gene <= 0.5


def test_a_piece_of_a_gene_and_a_far_match_are_no_genes_in_a_plant():
    atp1, far = (
        gene("atp1", "plant"),
        f"ATG{coding(mutated(consensus('rps12', 'plant'), 0.4, 3))}TAA",
    )
    pieces = atp1, gene("cob", "plant"), gene("cox1", "plant"), f"{atp1[:450]}TAA", far
    findings = find_families(genome_of(*pieces, code=1, gap=500), load_model("plant"))
    assert [each.family for each in findings.alignments] == ["atp1", "cob", "cox1"]
    marked = sorted((each.family, each.foreign) for each in findings.fragments)
    assert marked == [("atp1", False), ("rps12", True)]
