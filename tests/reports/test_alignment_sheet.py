from Bio.Seq import Seq

from cristae import load_model
from cristae.curation import edits
from cristae.curation.genome_set.members import Member
from cristae.curation.genome_set.review import SetReview
from cristae.reports.alignment_sheet import sheet_for
from cristae.reports.sheet import Shade
from support.genome_sets import BODY, EARLY, LEAD, Relative


def sheet(members, relatives=()):
    review = SetReview(members, relatives)
    reviewed, row = review.row_of(0, members[0].genes[0])
    return sheet_for(review, reviewed.family, row, load_model("fungi"))


def spelt(found, line, *kinds):
    cells = zip(found.letters[line], found.cells[line], strict=True)
    return "".join(chr(letter) for letter, cell in cells if cell in kinds)


def test_starts_introns_stops_and_the_sequence_before_the_start_are_marked():
    own, other = (
        Relative("a", differences=0),
        Relative("b", reverse=True, origin=500, differences=0),
    )
    found = sheet([own.member()], [other.member(other.gene(EARLY, chance=0.9))])
    lead, body = (str(Seq(each).translate(4)) for each in (LEAD, BODY))
    gene = Shade.START, Shade.PLAIN, Shade.CONSERVED, Shade.INTRON, Shade.STOP
    protein = f"M{body[:60]}A[0]{body[60:]}*"
    assert [spelt(found, line, *gene) for line in (0, 1)] == [protein, f"M{lead}{protein}"]
    assert spelt(found, 0, Shade.FLANK).endswith(f"*M{lead}")
    assert spelt(found, 1, Shade.PLAIN) == lead
    early = list(found.cells[1]).index(Shade.START)
    assert found.starts[0, early] and found.cells[0, early] == Shade.FLANK
    assert [line.copy.index for line in found.lines] == [0, None]


def test_a_lone_genome_has_the_models_lineages_and_else_the_loaded_proteins():
    member = Relative("a").member()
    titles = [line.title for line in sheet([member]).lines]
    assert titles[0] == "a" and len(titles) > 2
    assert all(title.startswith("model's lineage") for title in titles[1:])
    loaded = edits.add_proteins(member.document, {"COX3": "MKLV" * 9, "nad1": "MAAA" * 9}).document
    assert [line.title for line in sheet([Member(loaded, member.annotation)]).lines] == [
        "a",
        "COX3",
    ]
