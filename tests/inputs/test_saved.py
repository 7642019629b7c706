"""Files as people have them, for every reader."""

import gzip
import re

import pytest

from cristae.errors import InputError
from inputs.readers import GENOME, READERS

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
    "spaces for tabs": lambda s: s.replace("\t", "   ").encode(),
}
TABLES = "gtf augustus blast bed12 bedgraph depth probes"


@pytest.fixture
def read(tmp_path):
    """The stem, which may name a group, is the same whatever the folder and the ending."""
    folder = tmp_path / "mes génomes (2)"
    folder.mkdir()

    def read(name, content=None):
        path = tmp_path / "a.txt" if content is None else folder / "a.docx"
        content = READERS[name].sample() if content is None else content
        path.unlink(missing_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return READERS[name].read(path)

    return read


@pytest.mark.parametrize("name", READERS)
def test_every_reader_gives_the_clean_result_however_a_file_was_saved(name, read):
    text, clean = READERS[name].sample(), read(name)
    # In Clustal and PHYLIP, a blank line ends a block.
    ways = set(SAVED_AS) - ({"blank lines"} if name.endswith(("clustal", "phylip")) else set())
    assert [way for way in ways if read(name, SAVED_AS[way](text)) != clean] == []


@pytest.mark.parametrize("name", READERS)
def test_every_reader_names_an_empty_file(name, read):
    with pytest.raises(InputError, match=r"a\.docx: the file is empty"):
        read(name, "")


@pytest.mark.parametrize("name", ["fasta", "gb", "embl", "gff3", "masterfile", "evidence-gb"])
@pytest.mark.parametrize("spell", [str.lower, str.title, lambda s: s.upper().replace("T", "U")])
def test_case_and_u_for_t_make_no_difference(name, spell, read):
    text = READERS[name].sample()
    spelled = re.sub(r"(?i)(?<=\s)[acgt]{10,}(?=\s)", lambda run: spell(run[0]), text)
    assert read(name, spelled) == read(name)


@pytest.mark.parametrize("name", ["hints", "bonuses"])
@pytest.mark.parametrize("gap", ["\t", "   "])
def test_hints_and_bonuses_may_be_typed_freely(name, gap, read):
    lines = [re.sub(r" (?!prot)", gap, line) for line in READERS[name].sample().splitlines()]
    typed = "# by hand\n" + "".join(f"{gap}{line} # why\n" for line in lines)
    typed = re.sub(r"\b(e|ix|x)\b", lambda label: label[0].upper(), typed).replace(".5", ",5")
    assert read(name, typed) == read(name)


@pytest.mark.parametrize("name", [*(f"evidence-{n}" for n in TABLES.split()), "reference-gff3"])
def test_a_table_may_have_its_text_in_quotes_as_r_writes_it(name, read):
    def quoted(cell):
        return '"{}"'.format(cell[0].replace('"', '""'))

    text = re.sub(r"(?<![^\t\n])(?![0-9]+\s)[^\t\n]+", quoted, READERS[name].sample())
    assert read(name, text) == read(name)


def test_a_round_position_may_be_as_r_writes_it_but_not_as_a_spreadsheet_rounds_it(read):
    with pytest.raises(InputError, match=r"100001\.\.250000 is past the end"):
        read("hints", "chrM\t1e+05\t2.5e+05\tgene\n")
    with pytest.raises(InputError, match=r"line 2: .* not '1\.23E\+07'"):
        read("hints", "chrM\t1\t90\tgene\nchrM\t1\t1.23E+07\tgene\n")


@pytest.mark.parametrize(("words", "code"), [("线粒体", "gbk"), ("митохондрия", "cp1251")])
def test_an_encoding_that_cannot_be_told_is_refused_with_its_line(words, code, read):
    with pytest.raises(InputError, match="line 3: this is neither UTF-8 nor Latin-1"):
        read("fasta", f">a\nACGT\n>b {words}\nACGT\n".encode(code))


@pytest.mark.parametrize("quote", ["vulgar: cox1", "chrM exonerate:est2genome gene", ">Feature a"])
def test_a_record_is_evidence_whatever_its_comment_quotes(quote, read):
    text = READERS["gb"].sample().replace("FEATURES", f"COMMENT\n{' ' * 12}{quote}\nFEATURES")
    assert read("evidence-gb", text) == read("evidence-gb")


@pytest.mark.parametrize("name", ["gb", "embl", "gff3"])
def test_evidence_that_holds_another_version_of_the_sequence_is_refused(name, read):
    start = GENOME.sequence[:10]
    text = re.sub(f"(?i){start}", f"{start[:4]}N{start[5:]}", READERS[name].sample())
    with pytest.raises(InputError, match=r"the sequence differs: .* position 5"):
        read("hints", text)


def test_a_record_of_another_genome_is_refused_as_evidence_even_without_genes(read):
    with pytest.raises(InputError, match="are for other, and the sequences are chrM"):
        read("hints", "LOCUS other 4 bp DNA\nORIGIN\n 1 acgt\n//\n")


@pytest.mark.parametrize("text", [">chrM\nACGT\n", "chrM,100,191,cox1\n"])
def test_a_file_that_is_no_evidence_says_so(text, read):
    with pytest.raises(InputError, match="no format of evidence"):
        read("hints", text)
