"""The accepted genes of related genomes choose between a gene's starts."""

from dataclasses import replace

import pytest
from Bio.Seq import Seq

from cristae import Annotator, Genome, InputError, Span, write
from cristae.curation import Document, edits, prediction
from cristae.curation.accepted import accepted_beside, read_accepted
from cristae.curation.project import Project
from cristae.genome import Status
from cristae_workbench.cli import main
from support.proteins import CLOSED, consensus, labelled_record, mutated, spelled

HEAD = "NKYFSIN"


def with_two_starts(reverse=False):
    dna = CLOSED + "TAA" + f"ATG{spelled(HEAD)}ATG{spelled(consensus())}TAA" + CLOSED
    return Genome("new", str(Seq(dna).reverse_complement()) if reverse else dna, code=4)


def relative(early, share=0.1):
    return "M" + mutated(f"{HEAD}M" * early + consensus(), share, 1)


def residues(genome, accepted, bonus=50):
    lattice = Annotator("fungi").analyse(genome, accepted=accepted).lattice
    [gene] = lattice.decode(lattice.defaults.updated({"accepted": bonus})).genes
    return gene.coding_length // 3 - 1


def curated(early, status=Status.ACCEPTED):
    record = labelled_record("kin", [("cytochrome b", relative(early)[1:])])
    document = edits.rename(Document.of(record), 1, "cob").document
    return edits.set_status(document, 1, status).document


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize("early", [False, True])
def test_a_gene_begins_as_its_nearest_accepted_relative_does(early, reverse):
    accepted = [("cob", relative(not early, 0.35)), ("cob", relative(early))]
    assert residues(with_two_starts(reverse), accepted) == len(relative(early))


def test_a_relative_with_another_beginning_speaks_only_of_the_stop():
    genome, other = with_two_starts(), "M" + "W" * 30 + consensus()[20:]
    analysis = Annotator("fungi").analyse(genome, accepted=[("cob", other), ("cox1", other)])
    end = len(genome) - len(CLOSED)
    assert [hint.span for hint in analysis.accepted_hints] == [Span(end - 3, end)]


def test_only_the_accepted_genes_of_other_genomes_are_followed():
    new, kin = Document(with_two_starts()), curated(True)
    assert accepted_beside(new, [new, kin]) == (("cob", relative(True)),)
    assert accepted_beside(kin, [new, kin]) == ()
    assert accepted_beside(new, [new, curated(True, Status.UNREVIEWED)]) == ()


def test_a_project_keeps_the_genes_that_it_follows(tmp_path):
    Project([curated(True)]).save(tmp_path / "kin.cristae")
    followed = read_accepted([tmp_path / "kin.cristae"])
    Project([edits.add_accepted(Document(with_two_starts()), followed).document]).save(
        tmp_path / "new.cristae"
    )
    [document] = Project.open(tmp_path / "new.cristae").documents
    assert len(prediction.analyse(document).accepted_hints) == 2
    assert not prediction.analyse(edits.remove_accepted(document).document).accepted_hints


def test_a_record_with_no_gene_to_follow_is_refused(tmp_path):
    record = curated(True).record()
    broken = replace(record.genome, sequence="TAA" * (len(record.genome) // 3 + 1))
    write([replace(record, genome=broken)], tmp_path / "kin.gb")
    with pytest.raises(InputError, match="no whole, named protein gene"):
        read_accepted([tmp_path / "kin.gb"])


@pytest.mark.parametrize("early", [False, True])
def test_annotate_follows_a_curated_record(early, tmp_path):
    write([curated(early).record()], tmp_path / "kin.gb")
    (tmp_path / "new.fa").write_text(f">new\n{with_two_starts().sequence}\n")
    options = "--model fungi --code 4 --features proteins --format faa --bonus accepted=50"
    files = tmp_path / "new.fa", "--curated", tmp_path / "kin.gb", "-o", tmp_path / "out"
    with pytest.raises(SystemExit, match="0"):
        main(["annotate", *map(str, files), *options.split()])
    protein = "".join((tmp_path / "out" / "new.faa").read_text().splitlines()[1:])
    assert len(protein) == len(relative(early))
