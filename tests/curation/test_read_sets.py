import io
import zipfile
from dataclasses import replace

import pytest

from cristae.curation import edits
from cristae.curation.edits.evidence import evidence_names
from cristae.curation.imported import as_proposal
from cristae.curation.project_file import Contents, pack_project, unpack_project
from cristae.errors import EditError, InputError
from cristae.genome import Feature
from support import curating, read_sets


def test_reads_and_imported_features_are_stored_on_any_strand_and_origin():
    turned = edits.reverse_complement(edits.move_origin(read_sets.document(), 180).document)
    contents = Contents((read_sets.document(), turned.document))
    assert unpack_project(pack_project(contents), "p") == contents


def test_reads_and_imported_features_keep_their_bases_through_a_turn():
    def spelt(document):
        genome, (reads,), (other,) = document.genome, document.reads, document.imported
        own = (
            "".join(genome.fetch(block, read.strand) for block in read.blocks[:: read.strand])
            for read in reads.sample
        )
        return sorted(own), [feature.bases(genome) for feature in other.features]

    turned = edits.reverse_complement(edits.move_origin(read_sets.document(), 180).document)
    assert spelt(turned.document) == spelt(read_sets.document())


@pytest.mark.parametrize(
    "line",
    [
        b"[1,[],[]]",
        b"[1,[5],[]]",
        b"[1,[9,5],[]]",
        b"[0,[5,9],[]]",
        b"[1,[5,9.5],[]]",
        b"[1,[5,900000],[]]",
        b'[1,[5,9],[6,"A"]]',
        b'[1,[5,9],[6,"A",7]]',
        b'[1,[5,9],[900000,"A","C"]]',
        b"[1,[5,",
        b"7",
    ],
)
def test_a_damaged_sample_is_refused(line):
    buffer = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(pack_project(Contents((read_sets.document(),))))) as old,
        zipfile.ZipFile(buffer, "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, line if name.endswith(".reads") else old.read(name))
    with pytest.raises(InputError, match=r"^p: the project is damaged"):
        unpack_project(buffer.getvalue(), "p")


def test_reads_replace_their_namesake_and_must_fit():
    document, reads = read_sets.document(), read_sets.read_set()
    assert edits.add_reads(document, [replace(reads, total=9000)]).document.reads[0].total == 9000
    with pytest.raises(EditError, match="not aligned to ring"):
        edits.add_reads(document, [replace(reads, packed=reads.packed[4:])])


def test_an_annotation_is_removed_with_all_its_groups():
    document = read_sets.document()
    assert evidence_names(document) == ["my reads", "other", "est"]
    left = edits.remove_evidence(document, "other").document
    assert (left.imported, left.reads) == ((), document.reads)
    assert [hint.group for hint in left.hints] == list(left.bonuses.groups) == ["my reads", "est"]


def test_an_imported_orf_is_taken_with_its_words_and_a_fresh_translation():
    document = edits.delete(curating.document(), curating.ORF).document
    said = [("gene", "orf9"), ("note", "LAGLIDADG"), ("translation", "WRONG")]
    orf = Feature.parse("CDS", "166..195", document.genome, said)
    taken = edits.adopt(document, as_proposal(orf, document)).document.features[-1]
    assert (taken.get("note"), taken.get("translation")) == ("LAGLIDADG", "MKKKKKKKK")
    assert not taken.predicted
