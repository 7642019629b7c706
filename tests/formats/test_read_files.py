"""Every format gives the aligner the same reads. htslib writes the binary ones."""

import bz2
import gzip
import lzma
import random
import sys
from dataclasses import replace

import pytest

from cristae.errors import InputError
from cristae.formats.evidence.hints import read_hints
from cristae.formats.reads.batches import LibraryReader
from cristae.formats.reads.detection import is_reads, read_file
from cristae.formats.reads.mates import library_of, paired
from cristae.formats.reads.streams import Stream
from cristae.genome import Genome
from support.sequencing import dna, fastq, turned

CHANCE = random.Random(1)
GENOME, NUCLEUS = Genome("chrM", dna(CHANCE, 2000)), Genome("chr1", dna(CHANCE, 5000))
STARTS = range(0, 1800, 60)
READS = [GENOME.sequence[at : at + 70 + at // 60] for at in STARTS]
FASTQ = fastq(READS)
FASTA = "".join(f">read{n} of a run\n{x[:60]}\n{x[60:]}\n" for n, x in enumerate(READS))
HEADER = "@HD\tVN:1.6\n@SQ\tSN:chr1\tLN:5000\n@SQ\tSN:chrM\tLN:2000\n"


def row(name, flag, on, at, bases, cigar=None):
    cells = name, flag, on, at + 1, 60, cigar or f"{len(bases)}M", "*", 0, 0, bases, "*", "XS:A:-"
    return "\t".join(map(str, cells)) + "\n"


def given(path, mates=None):
    """Each read's bases, and whether it is a second mate."""
    reader = LibraryReader(library_of(read_file(path), mates), [GENOME])
    return [
        ("".join("ACGTN"[base] for base in batch.bases[start:end]), bool(second))
        for batch in reader.batches()
        for start, end, second in zip(batch.edges, batch.edges[1:], batch.second, strict=False)
    ]


@pytest.fixture(params=[None, 3], ids=["whole", "pieces"])
def pieces(request, monkeypatch):
    """Cuts the stream anywhere."""
    real, size = Stream.pieces, request.param

    def cut(stream, *asked):
        for piece in real(stream, *asked):
            step = len(piece) if asked or not size else size
            yield from (piece[at : at + step] for at in range(0, len(piece), step))

    monkeypatch.setattr(Stream, "pieces", cut)


@pytest.fixture
def convert(write, monkeypatch, tmp_path):
    """SAM as BAM or CRAM."""
    pysam = pytest.importorskip("pysam")
    monkeypatch.setenv("REF_PATH", str(tmp_path))

    def run(text, ending):
        fasta = write("".join(f">{g.name}\n{g.sequence}\n" for g in (NUCLEUS, GENOME)), "all.fa")
        path = tmp_path / f"reads.{ending}"
        with (
            pysam.AlignmentFile(str(write(text, "reads.sam"))) as sam,
            pysam.AlignmentFile(
                str(path), f"w{ending[0]}", template=sam, reference_filename=str(fasta)
            ) as out,
        ):
            for read in sam:
                out.write(read)
        fasta.unlink()
        return path

    return run


FORMS = {
    "plain": str.encode,
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "lower": lambda text: text.lower().encode(),
    "RNA": lambda text: text.replace("T", "U").encode(),
    "unended": lambda text: text.strip().encode(),
    "blank lines": lambda text: f"\n{text}\n\n".encode(),
    "marked": lambda text: text.encode("utf-8-sig"),
    "wide": lambda text: text.encode("utf-16"),
    "gzip": lambda text: gzip.compress(text[:999].encode()) + gzip.compress(text[999:].encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("text", [FASTQ, FASTA], ids=["FASTQ", "FASTA"])
def test_reads_are_the_same_however_they_are_saved(write, text, form):
    path = write(FORMS[form](text))
    assert is_reads(path)
    assert given(path) == [(read, False) for read in READS]


@pytest.mark.parametrize(
    "text",
    [
        "@a\r\nACGT\r\nRN\r\n+a\r\n@+FF\r\n@F\r\n@b\r\n\r\n+\r\n\r\n@c\r\nGG\r\n+\r\n+@\r\n",
        ">a\nACGT\nRN\n>b\n>c\nGG",
    ],
)
def test_records_may_be_wrapped_or_empty_and_qualities_may_look_like_titles(write, pieces, text):
    assert [bases for bases, _ in given(write(text))] == ["ACGTNN", "", "GG"]


@pytest.mark.parametrize("ending", ["sam", "bam", "cram"])
def test_each_aligned_read_is_given_once_and_as_sequenced(write, convert, pieces, ending):
    one, other, nuclear = READS[1], READS[2], NUCLEUS.sequence[300:380]
    rows = [
        row("n", 0, "chr1", 300, nuclear),
        row("a", 0x41, "chrM", 60, one),
        row("a", 0x91, "chrM", 120, other, f"10S20M500N{len(other) - 30}M"),
        *(row("a", flag, "chrM", 130, one) for flag in (0x100, 0x200, 0x400)),
        row("a", 0x800, "chrM", 140, one[:30], "41H30M"),
        row("u", 4, "*", -1, "ACGTN", "*"),
    ]
    text = HEADER + "".join(rows)
    reads = [(nuclear, False), (one, False), (turned(other), True), ("ACGTN", False)]
    path = write(text) if ending == "sam" else convert(text, ending)
    # CRAM has no bases of a sequence that is not loaded.
    assert given(path) == reads[ending == "cram" :]


def test_bam_needs_no_pysam_and_cram_says_that_it_does(convert, monkeypatch):
    text = HEADER + row("a", 0, "chrM", 0, READS[0])
    bam, cram = convert(text, "bam"), convert(text, "cram")
    monkeypatch.setitem(sys.modules, "pysam", None)
    assert given(bam) == [(READS[0], False)]
    with pytest.raises(InputError, match=r"needs pysam.*samtools view -b"):
        given(cram)


def test_cram_of_another_version_of_the_genome_is_refused(convert):
    cram = convert(HEADER + row("a", 0, "chrM", 0, READS[0]), "cram")
    with pytest.raises(InputError, match="made with another sequence of chrM"):
        read_hints(cram, [replace(GENOME, sequence=turned(GENOME.sequence))])


@pytest.mark.parametrize("ending", ["bam", "cram"])
@pytest.mark.parametrize("lost", [28, 38, 100])
def test_a_binary_file_that_is_cut_short_says_so(convert, ending, lost):
    rows = (row("a", 0, "chrM", at, read) for at, read in zip(STARTS, READS, strict=True))
    path = convert(HEADER + "".join(rows), ending)
    path.write_bytes(path.read_bytes()[:-lost])
    with pytest.raises(InputError, match="cut short"):
        read_hints(path, [GENOME])


def test_a_fastq_that_is_cut_anywhere_in_a_read_says_so(write):
    last = FASTQ.rindex("@")
    for end in range(last + 1, len(FASTQ) - 1, 3):
        with pytest.raises(InputError, match=r"line 117: .*cut short"):
            given(write(FASTQ[:end]))


@pytest.mark.parametrize(
    ("form", "kept"), [("gzip", 0.1), ("gzip", 0.9), ("bzip2", 0.99), ("xz", 0.9)]
)
def test_a_packed_fastq_that_is_cut_short_says_so(write, form, kept):
    data = FORMS[form](FASTQ)
    with pytest.raises(InputError, match="cut short"):
        read_hints(write(data[: int(kept * len(data))], "reads.fq.gz"), [GENOME])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (FASTQ + "ACGT\n" + FASTQ, "line 121: .*must begin with @"),
        (FASTQ + "@a\nAC7T\n+\nFFFF\n", "line 122: .*no base"),
        (FASTQ + "@a\nACGT\n+\nFF\n" + FASTQ, "line 121: .*as many qualities"),
        (HEADER + row("a", 0, "chrM", 0, "ACGT") + "b\t0\tchrM\n", "line 5: .*11 columns"),
        (">cox1\nMFLRWLYSTNHKDIGTLYFIFGAW\n", "proteins, not reads"),
        (f">kin\n{NUCLEUS.sequence * 3}\n", "a genome, not reads"),
        (fastq(NUCLEUS.sequence[at : at + 100] for at in range(50)), "of another genome"),
    ],
    ids=range(7),
)
def test_what_is_wrong_is_named(write, text, message):
    with pytest.raises(InputError, match=message):
        read_hints(write(text), [GENOME])


@pytest.mark.parametrize(
    ("first", "second", "stem"),
    [
        ("SRR12_1.fastq.gz", "SRR12_2.fastq.gz", "SRR12"),
        ("s1_L001_R1_001.fq", "s1_L001_R2_001.fq", "s1_L001_001"),
        ("run_1P.fq", "run_2P.fq", "run"),
        ("left.fq", "right.fq", "reads"),
    ],
)
def test_mates_are_told_by_their_files_names_in_either_order(write, first, second, stem):
    first, second = write(FASTQ, first), write(FASTQ, second)
    assert paired([second, first]) == {first: second}
    assert library_of(read_file(first), second).stem == stem


@pytest.mark.parametrize("name", ["r{{}}/{}", "r{{}} {}:N:0:ACGT"])
def test_mates_are_told_by_their_own_names_in_two_files_or_in_one(write, pieces, name):
    texts = [fastq(READS[mate - 1 : mate + 1], name.format(mate)) for mate in (1, 2)]
    first, second = write(texts[0], "a.fq"), write(texts[1], "b.fq")
    reads = sorted([(READS[0], False), (READS[1], False), (READS[1], True), (READS[2], True)])
    assert paired([first, second]) == {first: second}
    assert sorted(given(first, second)) == sorted(given(write("".join(texts)))) == reads


def test_a_read_with_the_name_of_the_one_before_is_its_mate(write, pieces):
    text = "".join(fastq(READS[:2], name) for name in ("a", "b"))
    assert [second for _, second in given(write(text))] == [False, True, False, True]


def test_first_and_second_mates_of_two_runs_are_paired_so_as_to_be_refused(write):
    first, second = (
        write(fastq(READS, f"{n}x{{}}/{n}"), f"{name}.fq") for n, name in ((1, "a"), (2, "b"))
    )
    assert paired([first, second]) == {first: second}


def test_two_samples_are_no_pair(write):
    paths = [write(fastq(READS, f"{n}x{{}} 1:N:0"), f"sample_{n}.fq") for n in (1, 2)]
    assert paired(paths) == dict.fromkeys(paths)


@pytest.mark.parametrize(
    ("other", "message"),
    [
        (FASTQ.replace("@r7\n", "@x\n"), "read 8 has another name in each"),
        (fastq(READS[:20]), r"run_2\.fq ends after 20 reads"),
        (fastq(READS * 2), r"run_1\.fq ends after 30 reads"),
    ],
    ids=range(3),
)
def test_mates_that_do_not_match_are_refused(write, pieces, other, message):
    with pytest.raises(InputError, match=rf"mates do not match those of run_2\.fq: {message}"):
        given(write(FASTQ, "run_1.fq"), write(other, "run_2.fq"))
