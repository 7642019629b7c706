"""The vocabulary of the shipped clades, and clade files."""

import pickle

import pytest

from cristae import InputError, load_model
from cristae.formats.trained.clades import format_clade, read_clade
from cristae.genome.clade import SHIPPED_CLADES, clade_for, general_clade, shipped_clade


@pytest.mark.parametrize(
    ("name", "family"),
    [
        ("CYTB", "cob"),
        ("MT-ND4L", "nad4L"),
        ("CO II", "cox2"),
        ("var1", "rps3"),
        ("ND7", "nad7"),
        ("nad12", None),
    ],
)
def test_a_gene_name_means_its_family_however_it_is_spelt(name, family):
    assert general_clade().family_of(name) == family
    assert name not in general_clade()


@pytest.mark.parametrize(
    ("product", "family"),
    [
        ("Cytochrome  oxidase subunit III", "cox3"),
        ("NADH-ubiquinone oxidoreductase chain 4L", "nad4L"),
        ("ATP synthase F0 subunit c", "atp9"),
        ("apocytochrome b", "cob"),
        ("NADH dehydrogenase subunit 11", "nad11"),
        ("ribosomal protein S11", "rps11"),
        ("ATPase alpha subunit", "atp1"),
        ("NADH dehydrogenase subunit 21", None),
        ("ATPase subunit 16", None),
        ("hypothetical protein", None),
    ],
)
def test_a_product_means_its_family(product, family):
    assert general_clade().family_of_product(product) == family


@pytest.mark.parametrize("name", SHIPPED_CLADES)
def test_rps5_is_rps3_in_fungi_alone(name):
    clade, family = shipped_clade(name), "rps3" if name == "fungi" else None
    assert clade.family_of("rps5") == clade.family_of_product("ribosomal protein S5") == family


@pytest.mark.parametrize(
    ("lineage", "code", "name"),
    [
        (("Eukaryota", "Fungi"), 5, "fungi"),
        (("Eukaryota", "Metazoa", "Porifera"), 4, "corals"),
        (("Eukaryota", "Metazoa", "Mollusca"), 5, "animals"),
        (("Viridiplantae", "Embryophyta"), 1, "plants"),
        (("Chordata",), 2, "animals"),
        ((), 3, "fungi"),
        (("Eukaryota", "Rhodophyta"), 4, "protists"),
        ((), None, "general"),
    ],
)
def test_a_record_has_the_clade_of_its_lineage_or_else_of_its_code(lineage, code, name):
    assert clade_for(lineage, code).name == name


def test_a_tail_completes_stops_under_the_codes_of_animals_alone():
    codes = [code for code in (None, *range(34)) if general_clade().completes_stops(code)]
    assert codes == [2, 5, 9, 13, 14, 21, 24, 33]


def test_a_clade_that_was_used_can_be_sent_to_another_process():
    clade = shipped_clade("fungi")
    assert clade.product_of("COI") == "cytochrome c oxidase subunit 1"
    assert {clade: 1}[pickle.loads(pickle.dumps(clade))] == 1


@pytest.mark.parametrize("model", ["yeast", "animal", "fly"])
def test_a_clade_comes_back_from_its_file_unchanged(model, tmp_path):
    clade = load_model(model).clade
    (tmp_path / "a.toml").write_text(format_clade(clade))
    assert read_clade(tmp_path / "a.toml") == clade


def test_a_file_states_only_how_it_differs_from_a_shipped_clade(tmp_path):
    path = tmp_path / "corals.toml"
    path.write_text(
        'like = "animals"\nintrons = true\n[families.atp6]\nuniversal = false\n'
        '[families.polB]\nproduct = "mismatch repair protein"\nsynonyms = ["dpo1"]\n'
    )
    clade = read_clade(path)
    assert (clade.name, clade.introns, clade.cut_at_trnas) == ("corals", True, True)
    assert (len(clade.families), clade.family("atp6").universal) == (75, False)
    assert clade.product_of("ATPase6") == "ATP synthase F0 subunit 6"
    assert clade.family_of("DPO-1") == clade.family_of_product("Mismatch repair protein") == "polB"


def test_a_file_that_is_like_no_clade_has_only_its_own_families(tmp_path):
    (tmp_path / "a.toml").write_text("[families.mttB]\n[families.tB]\n")
    clade = read_clade(tmp_path / "a.toml")
    assert clade.probes == {"mttB", "tB"}
    assert (clade.family_of("mttb"), clade.family_of("cox1")) == ("mttB", None)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("introns: yes", "is TOML"),
        ('like = "birds"', "the shipped ones are general, fungi, corals, animals"),
        ("intron = true", "no setting intron"),
        ("introns = 1", "introns of the clade must be true or false"),
        ("least_rescued = nan", "must be from 0 to"),
        ("usual_code = 99", "no genetic code 99"),
        ('taxa = "Fungi"', "must be a list"),
        ("families = [1]", "a table of its own"),
        ('[families."a;b"]', "no name for a family"),
        ("[families.a]\npresence = 2", "a share"),
        ('[families.a]\nproduct = "x\\ny"', "one line"),
        ('[families.a]\nwordings = ["a*b*c"]', "one \\* at most"),
        ('[families.a]\nwordings = ["{a,{b,c}}"]', "side by side"),
        ('like = "fungi"\n[families.cytb]', "cytb is a name of both cob and cytb"),
    ],
)
def test_a_bad_clade_file_is_refused_with_the_cause(text, cause, tmp_path):
    (tmp_path / "bad.toml").write_text(text)
    with pytest.raises(InputError, match=f"bad.toml: .*{cause}"):
        read_clade(tmp_path / "bad.toml")


def test_a_files_own_names_win_over_those_of_the_shipped_families(tmp_path):
    text = 'like = "general"\n[families.mttB]\n[families.yejU]\nsynonyms = ["ccmC"]\n'
    (tmp_path / "a.toml").write_text(text)
    clade = read_clade(tmp_path / "a.toml")
    assert list(map(clade.family_of, ("mttB", "ymf16", "ccmC"))) == ["mttB", "tatC", "yejU"]
