import pytest

from cristae.errors import InputError
from cristae.formats.trained.folds import read_folds


@pytest.mark.parametrize(
    "text",
    [
        "accession\tnote\tfold\nA1\t\t1\nB2\tx y\t2\n",
        'My folds\n\nFold,Accession\n1.0,"A1"\n,\n02, B2\n',
        "# accession;fold\nA1;1\n# B2;1\nB2;2,0",
        "the accession and fold of each\naccession  fold\nA1 1\nB2   2\n",
    ],
)
def test_tables_are_read_as_people_save_them(write, text):
    assert read_folds(write(text)) == {"A1": "1", "B2": "2"}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("A1\t1\n", "needs a header"),
        ("accession,fold\nA1\n", "line 2: this row needs both"),
        ("accession,fold\nA1,1\nA1,2\n", "line 3: A1 is already in fold 1"),
    ],
)
def test_a_bad_table_is_refused_with_its_cause(write, text, cause):
    with pytest.raises(InputError, match=cause):
        read_folds(write(text))
