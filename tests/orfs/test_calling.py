import gzip
import io
import json
from functools import cache

import pytest
from Bio.Seq import Seq
from pyhmmer import easel, plan7

from cristae import Gene, Genome, InputError, Span, Strand, genetic_code
from cristae.formats.trained.orf_profiles import read_orf_profiles, write_orf_profiles
from cristae.orfs import OrfClass, call_orfs, open_frames
from cristae.training.orfs import train_orf_profiles
from support.proteins import CLOSED, labelled_record, mutated, protein, spelled

CODE = genetic_code(4)
ANCESTORS = {kind: protein(160, kind.name) for kind in OrfClass}


def train():
    products = [
        (f"putative {kind.value}", mutated(text, 0.25, seed))
        for kind, text in ANCESTORS.items()
        for seed in range(4)
    ]
    return train_orf_profiles([labelled_record("taught", products)])


profiles = cache(train)


def orfs(genome, genes=(), rnas=(), barred=()):
    found = call_orfs(genome, CODE, open_frames(genome, CODE, profiles()), genes, rnas, barred)
    return [orf for orf in found if orf.kind or orf.gene.protein(genome, CODE).startswith("MW")]


def host_with(intron, first_exon=60):
    coding = "ATG" + spelled(protein(59, "host")) + "TAA"
    dna = CLOSED + coding[:first_exon] + intron + coding[first_exon:] + CLOSED
    donor = len(CLOSED) + first_exon
    exons = Span(len(CLOSED), donor), Span(donor + len(intron), len(dna) - len(CLOSED))
    return Genome("g", dna, code=4), Gene("cox1", Strand.FORWARD, exons)


@pytest.mark.parametrize("kind", OrfClass)
def test_a_free_standing_orf_gets_its_class_and_its_host(kind):
    text = mutated(ANCESTORS[kind], 0.3, "new")
    genome, host = host_with(f"{CLOSED}TAAATG{spelled(text)}TAA{CLOSED}")
    [orf] = orfs(genome, [host])
    assert (orf.kind, orf.host, orf.in_frame) == (kind, (host, 0), False)
    assert orf.gene.name == "orf161"
    assert Seq(orf.gene.cds(genome)).translate(4, cds=True) == f"M{text}"


@pytest.mark.parametrize("phase", range(3))
@pytest.mark.parametrize("reverse", [False, True])
def test_an_orf_in_frame_with_its_exon_begins_at_the_introns_first_codon(phase, reverse):
    text = ANCESTORS[OrfClass.LAGLIDADG]
    genome, host = host_with(f"{'C' * (-phase % 3)}{spelled(text)}TAA{CLOSED}", 60 + phase)
    if reverse:
        genome, host = genome.reverse_complement(), host.mirrored(genome)
    [orf] = orfs(genome, [host])
    assert orf.in_frame and orf.gene.partial_start
    assert Seq(orf.gene.cds(genome)).translate(4) == f"{text}*"


def test_the_origin_and_the_strand_change_only_the_place():
    text = ANCESTORS[OrfClass.GIY_YIG]
    genome = Genome("g", f"{CLOSED}TAAATG{spelled(text)}TAA{CLOSED}", code=4)
    for origin in (*range(62, 68), 300, *range(545, 551)):
        for moved in (genome.rotated(origin), genome.rotated(origin).reverse_complement()):
            [orf] = orfs(moved)
            assert moved.holds(orf.gene.span)
            assert orf.gene.protein(moved, CODE) == f"M{text}"


def test_an_unclassed_orf_needs_a_legal_start_and_a_hundred_residues():
    def names(start, residues):
        body = ("CTAGCTAACCTAGCTAGC" * residues)[: 3 * residues - 6]  # No start; one open frame.
        dna = f"{CLOSED}TAA{start}TGA{body}TAA{CLOSED}"
        return [orf.gene.name for orf in orfs(Genome("g", dna, code=4))]

    assert names("ATG", 100) == names("GTG", 100) == ["orf100"]
    assert names("ATG", 99) == names("CCC", 150) == []


def test_no_orf_lies_on_an_rna_a_barred_stretch_or_a_run_of_n():
    cds = f"ATG{spelled(ANCESTORS[OrfClass.MATURASE])}TAA"
    genome, span = Genome("g", CLOSED + cds + CLOSED), Span(60, 60 + len(cds))
    assert orfs(genome)
    assert not orfs(genome, rnas=[Gene("rnl", Strand.REVERSE, (span,))])
    assert not orfs(genome, barred=[span])
    assert not orfs(Genome("g", CLOSED + cds[:-33] + "N" * 30 + "TAA" + CLOSED))


def test_training_again_gives_the_same_file_and_it_reads_back(tmp_path):
    write_orf_profiles(profiles(), tmp_path / "one")
    write_orf_profiles(train(), tmp_path / "two")
    assert (tmp_path / "one").read_bytes() == (tmp_path / "two").read_bytes()
    assert read_orf_profiles(tmp_path / "one") == profiles()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 99}, "newer release"),
        ({"format": "other"}, "its format is 'other'"),
        ({"profiles": [{"class": "GIY_YIG", "hmm": "HMMER3/f\nNAME x\n"}]}, "damaged"),
        ({"profiles": [{"class": "OTHER", "hmm": ""}]}, "damaged"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, change, cause):
    path = tmp_path / "x.orfs"
    write_orf_profiles(profiles(), path)
    path.write_text(json.dumps(json.loads(gzip.decompress(path.read_bytes())) | change))
    with pytest.raises(InputError, match=cause):
        read_orf_profiles(path)


def test_records_that_label_no_orf_cannot_train():
    with pytest.raises(InputError, match="LAGLIDADG"):
        train_orf_profiles([labelled_record("r", [("hypothetical protein", protein(200, 0))])])


def test_matches_agree_with_a_plain_search_whether_weak_strong_or_repeated():
    """Two strong domains overflow HMMER's search for one."""
    alphabet, texts = easel.Alphabet.amino(), list(ANCESTORS.values())
    proteins = [mutated(text, share, "kin") for text in texts for share in (0.1, 0.5, 0.7)]
    proteins += [texts[0][:25] + protein(80, "link") + texts[0][:25], protein(200, "stranger")]
    for given in (proteins, [*proteins, texts[1] * 3]):
        for text, match in zip(given, profiles().matches(given), strict=True):
            target = [easel.TextSequence(name="t", sequence=text).digitize(alphabet)]
            scores = {None: 20.0}
            for kind, hmm in profiles().profiles:
                query = plan7.HMMFile(io.BytesIO(hmm.encode())).read()
                block = easel.DigitalSequenceBlock(alphabet, target)
                for hit in plan7.Pipeline(alphabet).search_hmm(query, block):
                    scores[kind] = hit.score
            kind = max(scores, key=scores.get)
            assert (match and match.kind) == kind
            assert not match or match.bits == pytest.approx(scores[kind], abs=3)
