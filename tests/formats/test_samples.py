"""The fields of a sample, and their table as spreadsheets save it."""

import io
import zipfile
from datetime import datetime

import pytest
from xlsxwriter import Workbook

from cristae.errors import InputError, LimitError
from cristae.formats.insdc.sample_fields import checked_value
from cristae.formats.insdc.submitter import Author, Submitter
from cristae.formats.names import distinct_names, unique_titles
from cristae.formats.sample_table import format_samples, read_samples


@pytest.mark.parametrize(
    ("key", "typed", "written"),
    [
        ("collection_date", "2021", "2021"),
        ("collection_date", "May-2015", "May-2015"),
        ("collection_date", "25-mar-2021", "25-Mar-2021"),
        ("collection_date", "25.3.2021", "2021-03-25"),
        ("collection_date", "3/25/2021", "2021-03-25"),
        ("collection_date", "4/4/2021", "2021-04-04"),
        ("collection_date", "2021/03/04", "2021-03-04"),
        ("collection_date", "March 4, 2021", "2021-03-04"),
        ("collection_date", "2019/2020-03", "2019/2020-03"),
        ("collection_date", "Not collected", "not collected"),
        ("geo_loc_name", "united states:Ohio, Lake Erie", "USA: Ohio, Lake Erie"),
        ("geo_loc_name", "Côte d'Ivoire", "Cote d'Ivoire"),
        ("lat_lon", "-33.9, 151.25", "33.9 S 151.25 E"),
        ("lat_lon", "47,24° n 6,02° w", "47.24 N 6.02 W"),
        ("altitude", "-12", "-12 m"),
        ("coverage", "120 X", "120x"),
        ("sra", "srr1;ERR22", "SRR1, ERR22"),
        ("strain", " CBS\n 1 ", "CBS 1"),
    ],
)
def test_a_value_is_written_in_its_standard_form(key, typed, written):
    assert checked_value(key, typed) == written
    assert checked_value(key, written) == written


@pytest.mark.parametrize(
    ("key", "typed", "cause"),
    [
        ("collection_date", "03/04/2021", "could be 2021-04-03 or 2021-03-04"),
        ("collection_date", "2021-02-30", "is no date"),
        ("collection_date", "44149", "is no date"),
        ("collection_date", "2999", "future"),
        ("collection_date", "2020/2019", "ends before"),
        ("geo_loc_name", "Paris, France", "perhaps France"),
        ("geo_loc_name", "Atlantis", "no country"),
        ("lat_lon", "95 N 3 E", "only 90"),
        ("lat_lon", "-5 S 3 E", "both a minus and S"),
        ("lat_lon", "48°51'N 2°21'E", "decimal degrees"),
        ("altitude", "1,200", "no number"),
        ("bioproject", "12345", "PRJNA12345"),
        ("biosample", "PRJNA1", "SAMN01234567"),
        ("culture_collection", "CBS 1", "institution:number"),
        ("locus_tag_prefix", "1AB", "a letter first"),
        ("sequence_id", "a|b", "up to 25"),
        ("note", "x" * 1001, "longer than"),
    ],
)
def test_a_bad_value_is_refused_with_its_field_and_the_cause(key, typed, cause):
    with pytest.raises(InputError, match=f"^{key} .*{cause}"):
        checked_value(key, typed)


def read(path, content):
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return [(row.sequence, row.values) for row in read_samples(path).rows]


ROWS = [("a", {"organism": "Aus bus", "strain": "7", "collection_date": "2021-03-25"})]


@pytest.mark.parametrize(
    "text",
    [
        "sequence\torganism\tstrain\tcollection_date\na\tAus bus\t7\t2021-03-25\n",
        "sep=;\nMy samples\n\nSEQUENCE;Organism;Strain;Collection Date;;\n"
        "a;Aus bus;7;25.03.2021;;\n;;\n",
        '"","Sequence_ID","Species","strain","date"\n"1","a","Aus bus",7,"2021-03-25"\n',
        "sequence | organism | strain | collection-date\n# a remark\na | Aus bus | 7 | 2021-03-25",
        "sequence   organism   strain   collection_date\na          Aus bus    7        2021-03-25",
    ],
)
def test_any_separator_and_spelling_gives_the_same_rows(text, tmp_path):
    assert read(tmp_path / "s.txt", text) == ROWS


def test_a_workbook_is_read_from_the_sheet_that_has_the_table(tmp_path):
    data = io.BytesIO()
    with Workbook(data) as book:
        book.add_worksheet().write(0, 0, "Read me")
        sheet = book.add_worksheet()
        sheet.write_row(2, 1, ["Sequence", "Organism", "Strain", "Collection date"])
        sheet.write_row(3, 1, ["a", "Aus bus", 7])
        sheet.write(3, 4, datetime(2021, 3, 25), book.add_format({"num_format": "dd/mm/yy"}))
    assert read(tmp_path / "any.name", data.getvalue()) == ROWS
    assert read_samples(tmp_path / "any.name").rows[0].line == 4
    with pytest.raises(InputError, match="no workbook that can be read"):
        read(tmp_path / "cut.xlsx", data.getvalue()[:900])


def test_a_workbook_that_unpacks_beyond_the_limit_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "s.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", bytes(33 * 2**20))
    with pytest.raises(LimitError, match="32 MiB"):
        read_samples(tmp_path / "s.xlsx")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name\nchrM\n", "needs a header with the column sequence"),
        ("sequence,organism,colection_date\na,b,2020\n", "line 1: .*is collection_date meant"),
        ("sequence,organism,country,geo_loc_name\n", "'country' and 'geo_loc_name' are both"),
        ("sequence,organism\na,Aus bus, var. x\n", "line 2: this row has more cells"),
        ("sequence,date,altitude\na,soon,1\nb,2020,high\n", "line 2: collec.*\nline 3: altitude"),
    ],
)
def test_a_bad_table_is_refused_with_its_lines(text, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        read(tmp_path / "s.csv", text)


def test_other_columns_are_named_and_rs_na_is_empty(tmp_path):
    assert read(tmp_path / "s", "sequence,host,freezer\na,NA,3\n") == [("a", {"host": ""})]
    assert "freezer" in read_samples(tmp_path / "s").warnings[0]


def test_a_saved_table_has_no_formula_and_reads_back_as_it_was(tmp_path):
    sample = {"organism": "=cmd()", "strain": '"a", b', "altitude": "-3 m"}
    text = format_samples([("@a", "a.fa", sample)], list(sample))
    assert text.splitlines()[1] == "'@a\ta.fa\t'=cmd()\t'\"a\", b\t-3 m"
    assert read(tmp_path / "s", text) == [("@a", sample)]


def test_authors_are_cited_by_their_initials():
    authors = Author.parse_all("van der Berg, Jean-Paul M.; Åsa Öberg\n")
    assert [each.cited for each in authors] == ["van der Berg,J.-P.M.", "Öberg,Å."]
    for text in ("Surname", "Aa, B., Cc, D."):
        with pytest.raises(InputError, match="write one author as"):
            Author.parse(text)
    with pytest.raises(InputError, match="no email address"):
        Submitter(email="nobody").checked()


def test_names_become_legal_and_distinct_and_a_legal_one_keeps_its_own():
    long = "NODE_1_length_16569_cov_"
    names = distinct_names(
        ["a|b", "a_b", "A_B", "é (1)", "|", long + "12.5", long + "13.5"], 25, [0, 1, 1, 0, 0, 0, 0]
    )
    assert names[:5] == ["a_b_3", "a_b", "A_B_2", "e_1", "sequence"]
    assert len({*names[5:]}) == 2 and max(map(len, names)) <= 25
    pairs = [("c1", "x.fa"), ("c1", "y.fa.gz"), ("c2", "y.fa.gz")]
    assert unique_titles(pairs) == ["x", "y_c1", "c2"]
