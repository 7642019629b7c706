import gzip
import os
import random
import stat

import pytest

from cristae.errors import CristaeError, InputError, LimitError
from cristae.formats import text
from cristae.formats.text import read_text, write_atomically, write_together


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (gzip.compress(b"", mtime=0), "empty"),
        (random.Random(0).randbytes(500), "binary"),
        (bytes(64), "binary"),
        (b"PK\x03\x04abc", "zip"),
        (gzip.compress(b">a\nACGT\n" * 50, mtime=0)[:-12], "cut short"),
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


def test_files_that_belong_together_are_all_replaced_or_none(tmp_path, write):
    def interrupted():
        yield "half"
        raise KeyboardInterrupt

    table, fasta = write("old table", "g.tbl"), write("old fasta", "g.fsa")
    with pytest.raises(KeyboardInterrupt):
        write_together({table: "new table", fasta: interrupted()})
    assert {file.read_text() for file in tmp_path.iterdir()} == {"old table", "old fasta"}
    write_together({table: "new table", fasta: b"new fasta"})
    assert {file.read_text() for file in tmp_path.iterdir()} == {"new table", "new fasta"}
