"""C-to-U editing, as it is predicted and as reads have it."""

from dataclasses import replace

import pytest
from Bio.Seq import reverse_complement, translate

from cristae import Annotator, load_model
from cristae.annotation.editing import NO_STOP_SEEN, edits_of
from cristae.annotation.predict import predict
from cristae.genome import Feature, Genome
from cristae.hints.reads import Molecule
from support.plants import places_of, plant, reads_with, sites_of

PREDICTED, SEEN = "C to U RNA editing", "C to U RNA editing, seen in RNA reads"


@pytest.fixture(scope="module")
def analysis():
    return Annotator("plant").analyse(plant()[0])


def genes(analysis, *reads, off=()):
    bonuses = replace(analysis.lattice.defaults, off=frozenset(off))
    found = predict(replace(analysis, reads=reads), bonuses).annotation
    return {each.name: each for each in found.described if each.codes}


def every_edit():
    return [place for truth in plant()[1].values() for place in truth.edits]


def test_the_known_sites_are_predicted_and_the_protein_is_the_edited_one(analysis):
    (genome, truths), found = plant(), genes(analysis)
    sites = {place for cds in found.values() for place in sites_of(cds)}
    assert len(sites & set(every_edit())) >= 0.8 * len(every_edit()) > 10
    for name in ("nad1", "cob", "nad4L"):
        cds, rna = found[name], ""
        assert places_of(cds) == truths[name].places
        for at, strand in places_of(cds):
            base = genome.sequence[at] if strand > 0 else reverse_complement(genome.sequence[at])
            assert base == "C" or (at, strand) not in sites
            rna += "T" if (at, strand) in sites else base
        assert cds.get("translation") == translate(rna, cds=True)
        assert cds.get("exception") == "RNA editing"


def test_deep_rna_reads_decide_every_site(analysis):
    found = genes(analysis, reads_with(every_edit()))
    for name, truth in plant()[1].items():
        assert sites_of(found[name]) == dict.fromkeys(truth.edits, SEEN)
        assert found[name].get("translation") == truth.protein
        assert found[name].has("exception") == bool(truth.edits)


@pytest.mark.parametrize(
    ("reads", "off"),
    [
        (reads_with([], depth=5), ()),
        (reads_with(every_edit(), molecule=Molecule.DNA), ()),
        (reads_with(every_edit()), ["reads"]),
    ],
    ids=["thin", "DNA", "switched off"],
)
def test_the_prediction_stands_where_reads_say_nothing(analysis, reads, off):
    assert genes(analysis, reads, off=off) == genes(analysis)


def test_a_start_made_by_editing_goes_only_on_deep_evidence_and_is_still_methionine(analysis):
    start = plant()[1]["nad4L"].places[1]
    assert sites_of(genes(analysis, reads_with([], depth=20))["nad4L"]) == {start: PREDICTED}
    cds = genes(analysis, reads_with([], depth=200))["nad4L"]
    assert not sites_of(cds)
    assert cds.get("transl_except") == "(pos:8001..8003,aa:Met)"


def test_a_stop_that_reads_refute_is_said_to_be_missing():
    genome, truths = plant()
    at = truths["cox3"].places[-3][0]
    dna = f"{genome.sequence[:at]}CAATAA{genome.sequence[at + 6 :]}"
    analysis = Annotator("plant").analyse(replace(genome, sequence=dna))
    gene = next(each for each in predict(analysis).genes if each.name == "cox3")
    gene = replace(gene, exons=(replace(gene.span, end=at + 3),))

    def notes(depth):
        record = replace(analysis, reads=(reads_with([], depth),)).record([gene])
        return [each.get("note") for each in record.features if each.get("gene") == "cox3"]

    assert notes(20) == ["", "", PREDICTED]
    assert notes(200) == ["", NO_STOP_SEEN]


def test_overlapping_genes_share_a_site_unless_it_would_stop_one_of_them():
    genome = Genome("g", "ATGAATGCTCGACCAAAAGGGTAAATAA".ljust(30_000, "A"), code=1)
    both = [Feature.parse("CDS", place, genome) for place in ("1..24", "5..28")]
    reads = reads_with([(7, 1), (9, 1)])  # The second would make the first gene's CGA a TGA.
    found = edits_of(genome, load_model("plant"), [(f, f.bases(genome)) for f in both], [reads])
    assert [[edit.at for edit in own] for own in found] == [[7], [3]]


def test_a_rare_edit_confirms_a_predicted_site_and_makes_no_new_one(analysis):
    genome, truths = plant()
    predicted = sites_of(genes(analysis)["cox3"])
    known = next(iter(predicted))
    new = next(
        p for p in truths["cox3"].places if genome.sequence[p[0]] == "C" and p not in predicted
    )
    reads = reads_with([known, new])
    rare = replace(reads, mismatches=tuple(replace(each, reads=25) for each in reads.mismatches))
    assert sites_of(genes(analysis, rare)["cox3"]) == {known: SEEN}
