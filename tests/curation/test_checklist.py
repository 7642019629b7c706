from dataclasses import replace
from functools import cache

import pytest

from cristae.annotation.result import Annotation
from cristae.curation import Document, Status, edits
from cristae.curation.checklist.candidates import identities, search_again
from cristae.curation.checklist.matches import Strength, every_profile, identify
from cristae.curation.checklist.naming import take_name
from cristae.curation.checklist.tally import beside_others, checklist, checklist_of
from cristae.curation.checks import problems
from cristae.errors import EditError, InputError
from cristae.genome import Feature, Genome, Record, genetic_code
from cristae.genome.clade import general_clade
from cristae.genome.feature_genes import as_predicted
from cristae_workbench.request import Request, load
from support.proteins import protein

BLANK = Genome("blank", "ACGT" * 10_000, code=4)
PRESENCE = {"cox1": 1.0, "nad1": 0.9, "rps3": 0.5, "atp9": 0.1, "ccmF": 0.5, "ccmFN": 0.9}
CLADE = replace(
    general_clade(),
    families=tuple(
        replace(each, presence=PRESENCE.get(each.name, 0), length=100, universal=False)
        for each in general_clade().families
    ),
)


def feature(name, location="1..303", kind="CDS", **qualifiers):
    return Feature.parse(kind, location, BLANK, [("gene", name), *qualifiers.items()])


def listed(*features, sought=("proteins",)):
    return {each.name: each for each in checklist(features, CLADE, sought)}


def test_only_the_expected_genes_can_be_missing():
    found = {name: (each.expected, each.state) for name, each in listed(feature("rpl2")).items()}
    assert found == {
        "cox1": ("nearly always", "missing"),
        "nad1": ("nearly always", "missing"),
        "ccmFN": ("nearly always", "missing"),
        "ccmF": ("often", "missing"),
        "rps3": ("often", "missing"),
        "rpl2": ("seldom", "found"),
    }


FRAGMENT = feature("nad1", "901..990", "misc_feature", note="fragment of nad1")
TRANS = feature("nad1", "join(1..150,complement(20001..20153))", trans_splicing=None)


@pytest.mark.parametrize(
    ("features", "state", "remark"),
    [
        ([feature("ND1")], "found", ""),
        ([TRANS], "found", "trans-spliced"),
        ([feature("nad1"), FRAGMENT], "found", "also 1 incomplete"),
        ([feature("nad1"), feature("nad1", "501..803")], "doubled", "2 copies"),
        ([feature("nad1", "1..180"), feature("nad1", "501..650")], "split", "2 pieces"),
        ([feature("nad1", "1..>150")], "partial", "no stop; 50 of about 100 residues"),
        ([feature("nad1", "1..93")], "short", "30 of about 100 residues"),
        ([FRAGMENT], "fragments only", ""),
        ([feature("nad1", kind="gene", pseudo=None)], "pseudogene", ""),
        ([feature("nad1", kind="misc_feature", note="plastid-derived ndhA")], "missing", ""),
        ([feature("nad1", kind="intron")], "missing", ""),
    ],
)
def test_a_gene_is_told_by_its_features(features, state, remark):
    item = listed(*features)["nad1"]
    assert (item.state, item.remark) == (state, remark)


@pytest.mark.parametrize(
    ("names", "states"),
    [
        ("ccmFN1", ("missing", "missing")),
        ("ccmFN1 ccmFN2", ("found", "missing")),
        ("ccmFN1 ccmFN2 ccmFC", ("found", "found")),
        ("ccmFN ccmFC", ("found", "found")),
        ("ccmF", ("found", "found")),
    ],
)
def test_the_halves_of_a_gene_stand_for_it(names, states):
    items = listed(*map(feature, names.split()))
    assert (items["ccmFN"].state, items["ccmF"].state) == states


def test_rnas_are_missing_only_where_they_were_sought():
    leucines = [feature(name, "1..70", "tRNA") for name in ("trnL(taa)", "trnL(tag)")]
    assert [name for name, each in listed(*leucines).items() if each.kind != "CDS"] == ["tRNA-Leu"]
    items = listed(*leucines, sought=("proteins", "trnas", "rrnas"))
    rnas = [each.state for each in items.values() if each.kind != "CDS"]
    assert (items["tRNA-Leu"].state, rnas.count("missing")) == ("found", 21)


@pytest.mark.parametrize(("other", "subunit"), [("12S rRNA", "rnl"), ("23S rRNA", "rns")])
def test_16s_is_the_subunit_that_the_other_rrna_is_not(other, subunit):
    rrna = feature("16S rRNA", "1..1500", "rRNA")
    assert listed(rrna, feature(other, "2001..3000", "rRNA"))[subunit].features == (rrna,)


@pytest.mark.parametrize(("second", "state"), [("3001..4900", "doubled"), ("3001..3300", "split")])
def test_rrnas_of_unlike_lengths_are_pieces(second, state):
    rrnas = feature("rnl", "1..2000", "rRNA"), feature("rnl", second, "rRNA")
    assert listed(*rrnas)["rnl"].state == state


def test_a_missing_gene_names_the_contig_that_has_it():
    own, other = (tuple(listed(feature(name)).values()) for name in ("cox1", "nad1"))
    remarks = {each.name: each.remark for each in beside_others(own, {"b": other}) if each.remark}
    assert remarks == {"nad1": "the record b has it"}


def test_a_curated_gene_replaces_its_own_prediction_and_not_a_trans_spliced_one_around_it():
    predicted = [as_predicted(each, BLANK) for each in (TRANS, feature("cox1", "5001..5303"))]
    annotation = Annotation(Record(BLANK, features=tuple(predicted)), (), (), (), CLADE)
    document = Document.of(Record(BLANK, features=(feature("cox1", "5004..5303"),)))
    items = {each.name: each for each in checklist_of(document, annotation)}
    assert [each.predicted for each in items["cox1"].features] == [False]
    assert [each.predicted for each in items["nad1"].features] == [True]


def test_a_fragment_does_not_answer_the_check_for_a_missing_gene():
    piece = feature("cox2", kind="misc_feature", note="fragment of cox2")
    document = Document.of(Record(BLANK, features=(piece,)))
    assert "there is no cox2" in [each.message for each in problems(document)]


@cache
def example():
    """The example's genome, its longest gene without introns, and its other genes."""
    (subject,) = load(Request(example=True))
    plain = (g for g in subject.reference if g.name[:3] in ("cox", "nad") and not g.introns)
    gene = max(plain, key=lambda each: each.coding_length)
    others = tuple(each for each in subject.reference if each != gene)
    return replace(subject.genome, code=subject.genome.code or 4), gene, others


def search(document, family):
    genome, features = document.genome, document.features
    return search_again(family, genome, features, document.clade, every_profile())


@pytest.mark.parametrize("turned", [False, True])
def test_a_gene_that_was_left_out_is_found_again_and_named(turned):
    genome, gene, others = example()
    if turned:  # On the other strand, and over the origin.
        genes = [each.mirrored(genome) for each in (gene, *others)]
        origin = genes[0].span.start + 100
        genome = genome.reverse_complement().rotated(origin)
        gene, *others = (each.shifted(-origin, genome) for each in genes)
    document = Document.of(Record(genome, tuple(others)))
    best = search(document, gene.name)[0]
    assert (best.match.strength, best.cds.gene.exons) == (Strength.SURE, gene.exons)
    named = take_name(document, best).document
    assert gene in named.genes
    assert named.features[-1].get("product") == general_clade().product_of(gene.name)
    assert not any(each.match.names for each in search(named, gene.name))


def test_a_curated_orf_is_named_in_place_unless_it_has_changed():
    genome, gene, _ = example()
    document = Document.of(Record(genome, (replace(gene, name="orf1"),)))
    (orf,) = document.features
    best = identities(orf, genome, every_profile())[0]
    assert [(f.id, f.name) for f in take_name(document, best).document.features] == [
        (orf.id, gene.name)
    ]
    assert search(document, gene.name)[0].cds == orf
    moved = edits.move_edge(document, orf.id, 0, gene.span.start + 3, left=True).document
    with pytest.raises(EditError, match="has changed"):
        take_name(moved, best)


def test_a_weak_match_stays_an_orf_unless_its_gene_was_sought():
    genome, gene, _ = example()
    document = Document.of(Record(genome, (replace(gene, name="orf1"),)))
    best = identities(document.features[0], genome, every_profile())[0]
    weak = replace(best, match=replace(best.match, strength=Strength.WEAK))
    with pytest.raises(EditError, match="too weak"):
        take_name(document, weak)
    (named,) = take_name(document, replace(weak, sought=True)).document.features
    assert (named.name, named.status) == (gene.name, Status.DOUBTFUL)


def test_a_protein_read_backwards_or_drawn_at_random_has_no_name():
    genome, gene, _ = example()
    for letters in (gene.protein(genome, genetic_code(genome.code))[::-1], protein(200, 1), "M"):
        assert not any(each.names for each in identify(letters, every_profile()))


def test_a_family_that_another_outdoes_is_no_name():
    genome, gene, _ = example()
    own = next(each for each in every_profile() if each.family == gene.name)
    cousin = replace(own, family="cousin", entries=own.entries - 30)
    found = identify(gene.protein(genome, genetic_code(genome.code)), [cousin, own])
    assert [each.strength for each in found] == [Strength.SURE, Strength.OUTDONE]


def test_what_cannot_be_compared_is_refused():
    with pytest.raises(InputError, match="1 to 10,000 residues, not 0"):
        identify("*", every_profile())
    with pytest.raises(InputError, match="no model has a profile of xyz"):
        search(Document(BLANK), "xyz")
