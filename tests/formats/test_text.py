import gzip
import os
import random
import stat

import pytest

from cristae.errors import CristaeError, InputError, LimitError
from cristae.formats import text
from cristae.formats.bonuses import read_bonuses
from cristae.formats.hints import read_hints
from cristae.formats.records import read_records
from cristae.formats.text import read_text, write_atomically

SAVED_AS = {
    "crlf": lambda s: s.replace("\n", "\r\n").encode(),
    "cr": lambda s: s.replace("\n", "\r").encode(),
    "bom": lambda s: s.encode("utf-8-sig"),
    "utf-16": lambda s: s.encode("utf-16"),
    "utf-16-be with bom": lambda s: ("\ufeff" + s).encode("utf-16-be"),
    "utf-16-le": lambda s: s.encode("utf-16-le"),
    "utf-16-be": lambda s: s.encode("utf-16-be"),
    "utf-32": lambda s: s.encode("utf-32"),
    "latin-1": lambda s: s.encode("latin-1"),
    "gzip": lambda s: gzip.compress(s.encode()),
    "gzipped utf-16": lambda s: gzip.compress(s.encode("utf-16")),
    "blank lines": lambda s: ("\n" + s.replace("\n", "\n \n")).encode(),
    "trailing spaces": lambda s: s.replace("\n", " \t\n").encode(),
    "no final newline": lambda s: s.rstrip().encode(),
}


@pytest.mark.parametrize("way", SAVED_AS)
def test_every_reader_gives_the_clean_result_however_a_file_was_saved(way, write, genome, genbank):
    fasta = f">chrM Pézize\n{genome.sequence}\n"
    samples = [
        (read_records, fasta),
        (read_records, genbank(("CDS", "join(4..9,", "31..42)", '/gene="pézize"'))),
        (read_records, f"chrM\t.\tCDS\t4\t9\t.\t+\t0\tgene=pézize\n##FASTA\n{fasta}"),
        (lambda path: read_hints(path, [genome]), ">chrM\n1 protéine 1 - 5 e 9\n"),
        (read_bonuses, "protéine 1.5\nest -2\n"),
    ]
    for read, sample in samples:
        assert read(write(SAVED_AS[way](sample), "mon génome.docx")) == read(write(sample))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (gzip.compress(b""), "empty"),
        (random.Random(0).randbytes(500), "binary"),
        (bytes(64), "binary"),
        (b"PK\x03\x04abc", "zip"),
        (gzip.compress(b">a\nACGT\n" * 50)[:-12], "cut short"),
    ],
)
def test_an_unusable_file_is_named_with_the_cause(content, cause, write):
    with pytest.raises(InputError, match=f"input.txt: .*{cause}"):
        read_text(write(content))


def test_a_missing_file_and_a_folder_are_told_apart(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_text(tmp_path / "absent")
    with pytest.raises(InputError, match="folder"):
        read_text(tmp_path)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_the_size_limit_holds_for_what_a_file_unpacks_to(pack, write, monkeypatch):
    monkeypatch.setattr(text, "LARGEST_FILE", 1000)
    assert len(read_text(write(pack(b"A" * 1000)))) == 1000
    with pytest.raises(LimitError, match="limit"):
        read_text(write(pack(b"A" * 1001)))


def test_a_new_file_has_ordinary_permissions_and_an_old_one_keeps_its_own(tmp_path, write):
    new, old = tmp_path / "new", write("old")
    write_atomically(new, "é\n")
    assert new.read_bytes() == b"\xc3\xa9\n"
    assert new.stat().st_mode == old.stat().st_mode
    old.chmod(0o640)
    write_atomically(old, b"\x00")
    assert (old.read_bytes(), stat.S_IMODE(old.stat().st_mode)) == (b"\x00", 0o640)


def test_writing_to_a_link_changes_its_target(tmp_path, write):
    target, link = write("old"), tmp_path / "link"
    link.symlink_to(target)
    write_atomically(link, "new")
    assert link.is_symlink() and target.read_text() == "new"


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(OSError(28, "No space left"), CristaeError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failed_write_leaves_only_the_old_file(failure, raised, tmp_path, write, monkeypatch):
    def fail(_):
        raise failure

    path = write("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        write_atomically(path, "new")
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "old"


def test_a_write_that_cannot_begin_names_the_path_and_the_cause(tmp_path):
    with pytest.raises(CristaeError, match=r"genes\.gff3: cannot be written: No such file"):
        write_atomically(tmp_path / "absent" / "genes.gff3", "")
    with pytest.raises(CristaeError, match="directory"):
        write_atomically(tmp_path, "")


def test_a_stray_control_character_is_located(write):
    with pytest.raises(InputError, match=r"line 2 has the control character '\\x1b'"):
        read_text(write(">a\r\x1b[31mACGT\r"))
