"""Learning a clade from records."""

from dataclasses import replace

from cristae.genome.clade import general_clade, shipped_clade
from cristae.training.clades import learn_clade, starting_clade
from support.groups import group_record

COB = {"cob": ("cob", "cytochrome b")}
NAD12 = "NADH dehydrogenase subunit 12"


def added(clade):
    return {family.name: family for family in clade.families[len(general_clade().families) :]}


def test_a_shared_gene_becomes_a_family_with_its_names_product_presence_and_length():
    names = ["NAD12", "nad12", "nad12", "ND12", NAD12]
    records = [group_record(n, COB | {"atp9": (name, NAD12)}) for n, name in enumerate(names)]
    lengths = sorted(g.coding_length for r in records for g in r.genes if g.name != "cob")
    clade = learn_clade([*records, group_record(5, COB)], "mine")
    [family] = added(clade).values()
    assert (clade.name, family.name, family.product) == ("mine", "nad12", NAD12)
    assert (family.presence, family.length) == (0.83, lengths[2] // 3 - 1)
    assert {clade.family_of(name) for name in names} == {"nad12"}
    assert [each.name for each in clade.families if each.universal] == ["cob"]


def test_two_genes_of_one_record_stay_apart_though_they_share_a_product():
    genes = {"atp8": ("abcA", "ABC transporter"), "atp9": ("abcB", "ABC transporter")}
    clade = learn_clade([group_record(n, genes) for n in range(3)], "mine")
    assert list(added(clade)) == ["abcA", "abcB"]
    assert clade.family("abcA").universal


def test_orfs_and_the_genes_of_one_genus_or_of_few_records_make_no_family():
    orf = {"atp9": ("orf76", "hypothetical protein")}
    records = [group_record(n, orf | {"atp8": ("dpo", "")} if n < 2 else orf) for n in range(11)]
    records += [
        replace(group_record(n, {"atp8": ("polB", "")}), organism="Solus ficta") for n in range(4)
    ]
    clade = learn_clade(records, "mine")
    assert (clade.name, added(clade)) == ("general", {})


def test_rps5_is_a_family_of_its_own_but_in_fungi():
    genes = {"atp9": ("rps5", "ribosomal protein S5")}
    algae = learn_clade([group_record(n, genes) for n in range(2)], "mine")
    moulds = learn_clade([group_record(n, genes, "Eukaryota; Fungi") for n in range(2)], "mine")
    assert (algae.family("rps5").presence, algae.family("rps3").presence) == (1, 0)
    assert (moulds.name, added(moulds), moulds.family("rps3").presence) == ("fungi", {}, 1)


def test_records_with_no_lineage_follow_those_whose_code_tells():
    records = [group_record(n, COB, "", code) for n, code in enumerate((4, 4, 3))]
    assert starting_clade(records) is shipped_clade("fungi")
    assert starting_clade(records[:2]) is shipped_clade("general")


def test_introns_are_sought_in_animals_that_have_them():
    for introns in (0, 1):
        records = [group_record(n, COB, "Metazoa", introns=introns) for n in range(2)]
        clade = learn_clade(records, "corals")
        assert (clade.cut_at_trnas, clade.introns) == (True, bool(introns))
