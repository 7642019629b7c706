"""Each statistic of a report, against Biopython, PAML or a plain count."""

import random
import re
import shutil
import subprocess
from itertools import combinations, pairwise

import numpy as np
import pytest
from Bio import Phylo
from Bio.Align import MultipleSeqAlignment
from Bio.Data.CodonTable import unambiguous_dna_by_id
from Bio.Phylo.TreeConstruction import DistanceCalculator
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from Bio.SeqUtils import CodonAdaptationIndex, GC_skew, gc_fraction

from cristae.errors import InputError
from cristae.genome import Genome, Strand
from cristae.genome.bases import encode
from cristae.phylogeny.tree import parse_newick
from cristae.reports.paper.alignments import Coding, GeneAlignment
from cristae.reports.paper.breakpoints import SignedOrder, breakpoint_distances
from cristae.reports.paper.composition import Composition, codon_usage, windows
from cristae.reports.paper.divergence import divergence, pair_rates, protein_distances
from cristae.reports.paper.repeats import dispersed_repeats, tandem_repeats
from cristae.reports.paper.specimens import specimens_of
from cristae.reports.paper.trees import given_tree, quick_tree
from support.sets import kin, made_up


def dna(seed, size, letters="ACGT"):
    return "".join(random.Random(seed).choices(letters, k=size))


def test_shares_and_skews_are_biopythons():
    text = dna(1, 3000, "AAACGGTTN")
    own = Composition.of(text)
    assert own.gc == pytest.approx(gc_fraction(text, ambiguous="remove"))
    assert own.gc_skew == pytest.approx(GC_skew(text, len(text))[0])
    as_gc = text.translate(str.maketrans("ATGC", "GCAT"))
    assert own.at_skew == pytest.approx(GC_skew(as_gc, len(text))[0])
    assert (Composition.of("NN").gc, Composition.of("AT").gc_skew) == (None, None)


@pytest.mark.parametrize("circular", [True, False])
def test_the_windows_of_a_map_are_biopythons(circular):
    text = dna(2, 1000, "AACGGT")
    gc, skew = windows(text, 11, 100, circular=circular)
    pieces = [text[at - 50 : at + 50] for at in range(100, 1000, 100)]
    pieces.insert(0, (text[-50:] if circular else "") + text[:50])
    assert gc[:-1] == pytest.approx([gc_fraction(each) for each in pieces])
    assert skew[:-1] == pytest.approx([GC_skew(each, 100)[0] for each in pieces])


def test_rscu_is_proportional_to_biopythons_weights_and_averages_one():
    genome = made_up("a", {"cox1": 500, "cob": 390, "orf99": 99}, introns=[("cob", 100)])
    uses = codon_usage(specimens_of([genome])[0])
    named = [f.bases(genome.genome) for f in genome.document.features if f.name != "orf99"]
    codons = [each[at : at + 3] for each in named for at in range(0, len(each), 3)]
    assert {e.codon: e.uses for e in uses if e.uses} == {c: codons.count(c) for c in set(codons)}
    weights = CodonAdaptationIndex(named, unambiguous_dna_by_id[4])
    for letter in {each.amino_acid for each in uses if each.uses}:
        own = [each for each in uses if each.amino_acid == letter]
        assert sum(each.rscu for each in own) == pytest.approx(len(own))
        most = max(each.rscu for each in own)
        assert all(e.rscu / most == pytest.approx(weights[e.codon]) for e in own if e.uses)
        assert all(Seq(each.codon).translate(4) == letter for each in own)


def diverged(code, count, rate, seed=0):
    """Coding sequences without stops, each changed from one ancestor."""
    rng = random.Random(seed)

    def codon(old=None):
        while True:
            new = "".join(
                rng.choice("AACGTT") if not old or rng.random() < rate else old[n] for n in range(3)
            )
            if Seq(new).translate(code) != "*":
                return new

    ancestor = [codon() for _ in range(400)]
    return ["".join(map(codon, ancestor)) for _ in range(count)]


@pytest.mark.skipif(not shutil.which("yn00"), reason="needs PAML")
@pytest.mark.parametrize("code", [1, 2, 3, 4, 5])
def test_ka_and_ks_are_pamls(code, tmp_path):
    rows = diverged(code, 4, 0.08, code)
    (tmp_path / "a.phy").write_text(
        "4 1200\n" + "".join(f"s{n}  {row}\n" for n, row in enumerate(rows))
    )
    (tmp_path / "yn00.ctl").write_text(f"seqfile = a.phy\noutfile = out\nicode = {code - 1}\n")
    subprocess.run(
        ["yn00"], cwd=tmp_path, check=True, capture_output=True, stdin=subprocess.DEVNULL
    )
    section = (tmp_path / "out").read_text().partition("(B)")[0]
    theirs = [tuple(map(float, each)) for each in re.findall(r"\((\d\.\d+) (\d\.\d+)\)", section)]
    by_pair = dict(zip([(j, i) for i in range(4) for j in range(i)], theirs, strict=True))
    expected = [by_pair[pair] for pair in combinations(range(4), 2)]
    ours = pair_rates(np.array([encode(row) for row in rows]), code)
    assert ours == pytest.approx(np.array(expected), abs=2e-4)
    gene = GeneAlignment("g", {f"s{n}": Coding("X" * 400, row) for n, row in enumerate(rows)})
    found = divergence(gene, dict.fromkeys(gene.rows, code))
    ka, ks = np.mean(expected, axis=0)
    assert (found.pairs, found.ratio) == (6, pytest.approx(ka / ks, rel=2e-3))


def test_gaps_other_codes_and_saturated_pairs_are_left_out_of_ka_and_ks():
    one, other = diverged(4, 2, 0.05)
    rows = {"a": one, "b": "-" * 300 + other[300:], "c": one, "d": "GCA" * 400, "e": "GCT" * 400}
    gene = GeneAlignment("g", {name: Coding("X" * 400, row) for name, row in rows.items()})
    found = divergence(gene, {"a": 4, "b": 4, "c": 3, "d": 5, "e": 5})
    ((ka, ks),) = pair_rates(np.array([encode(one[300:]), encode(other[300:])]), 4)
    assert (found.pairs, found.ka, found.ks) == (1, pytest.approx(ka), pytest.approx(ks))


def biopython_distances(rows):
    records = [SeqRecord(Seq(row), id=f"s{n}") for n, row in enumerate(rows)]
    matrix = DistanceCalculator("identity").get_distance(MultipleSeqAlignment(records))
    return [matrix[i, j] for i, j in combinations(range(len(rows)), 2)]


def test_diversity_and_protein_distances_are_biopythons():
    rows = diverged(4, 5, 0.1)
    proteins = [str(Seq(row).translate(4)) for row in rows]
    gene = GeneAlignment(
        "g", {f"s{n}": Coding(*pair) for n, pair in enumerate(zip(proteins, rows, strict=True))}
    )
    found = divergence(gene, dict.fromkeys(gene.rows, 4))
    assert found.diversity == pytest.approx(np.mean(biopython_distances(rows)))
    assert protein_distances(proteins) == pytest.approx(biopython_distances(proteins))
    assert list(protein_distances(["AC--", "AD-X", "--EE"])) == [0.5, 1, 1]


def adjacencies(genes, shared, circular):
    """Each as the two ends of genes that touch, which needs no direction."""
    kept = [each for each in genes if each[0] in shared]
    kept += kept[:1] if circular and kept[1:] else []
    return {frozenset({(a, int(s)), (b, -int(t))}) for (a, s), (b, t) in pairwise(kept)}


@pytest.mark.parametrize("seed", range(5))
def test_breakpoints_are_the_adjacencies_that_one_order_lacks(seed):
    rng, orders = random.Random(seed), []
    for _ in range(6):
        genes = [(name, Strand.FORWARD) for name in "abcdefghij" if rng.random() < 0.9]
        genes += [("a", Strand.REVERSE)] * (rng.random() < 0.3)
        for _ in range(rng.randrange(3)):
            i, j = sorted(rng.sample(range(len(genes) + 1), 2))
            genes[i:j] = [(name, way.opposite) for name, way in reversed(genes[i:j])]
        orders.append(SignedOrder(genes, rng.random() < 0.7))
    found = breakpoint_distances([*orders, SignedOrder([], True)])
    for (i, one), (j, other) in combinations(enumerate(orders), 2):
        names = [[name for name, _ in each.genes] for each in (one, other)]
        shared = {n for n in names[0] if names[0].count(n) == names[1].count(n) == 1}
        a, b = (adjacencies(each.genes, shared, each.circular) for each in (one, other))
        assert found[i, j] == found[j, i] == min(len(a - b), len(b - a))
    assert found.any() and not found[-1].any()


@pytest.mark.parametrize("seed", range(4))
def test_tandem_repeats_are_those_of_a_regular_expression(seed):
    units = ["A", "AT", "AAG", "ACGT", "AATAT", dna(seed, 7), dna(seed, 30), "N"]
    rng = random.Random(seed)
    text = "".join(dna(rng.random(), 40) + unit * rng.randrange(2, 14) for unit in units * 2)
    expected = set()
    for size in range(1, 201):
        copies = [10, 5, 4, 3, 3, 3][size - 1] if size < 7 else max(2, -(-24 // size))
        for each in re.finditer(f"(?=(([ACGT]{{{size}}})\\2{{{copies - 1},}}))", text):
            at, unit = each.start(), each[2]
            leftmost = not at or text[at - 1] != unit[-1]
            if leftmost and not re.fullmatch(r"(.+)\1+", unit):
                expected.add((at, at + len(each[1]), unit))
    assert {(e.span.start, e.span.end, e.unit) for e in tandem_repeats(text)} == expected
    assert len(expected) > 5


def test_planted_copies_are_each_found_once():
    one, other = dna(1, 80), dna(2, 60)
    changed = one[:40] + ("A" if one[40] != "A" else "C") + one[41:]
    parts = [one, other, changed, str(Seq(other).reverse_complement())]
    text = "".join(
        f"{dna(10 + n, 500)}NNNNNNNNNNNNNNN{part}NNNNNNNNNNNNNNN" for n, part in enumerate(parts)
    )
    found = [
        (e.kind, e.span.start, e.other.start, len(e.span), e.identity)
        for e in dispersed_repeats(Genome("g", text))
    ]
    at = list(map(text.index, parts))
    assert found == [("direct", at[0], at[2], 80, 79 / 80), ("inverted", at[1], at[3], 60, 1)]


def test_the_quick_tree_gives_back_clock_like_distances(tmp_path):
    names, far = "acbd", {"ab": 0.1, "cd": 0.4}
    distances = np.array([far.get("".join(sorted(pair)), 0.8) for pair in combinations(names, 2)])
    tree = quick_tree(names, distances)
    (tmp_path / "t.nwk").write_text(tree.newick())
    read = Phylo.read(tmp_path / "t.nwk", "newick")
    assert [read.distance(*pair) for pair in combinations(names, 2)] == pytest.approx(distances)
    assert [each.name for each in read.get_terminals()] == list(tree.tree.names)


def test_backslashes_in_a_tree_are_plain_text():
    assert parse_newick(r"(a\b:1,'c\ d':1);").names == (r"a\b", r"c\ d")
    with pytest.raises(InputError):
        parse_newick("([" + "\\" * 200)


def test_a_users_tree_is_cut_down_to_the_genomes():
    specimens = specimens_of(kin(3))
    text = "((out:1,kin02_Aus_bus:2):1,(('kin00':1,other:1):2,kin01|x:1):1);"
    tree, others = given_tree(parse_newick(text), specimens)
    assert others == ["out", "other"]
    assert re.sub(r"\.0+", "", tree.newick()) == "(kin02:3,(kin00:3,kin01:1):1);\n"
    with pytest.raises(InputError, match="no leaf for kin01, kin02; it has kin00, x"):
        given_tree(parse_newick("(kin00,x);", measured=False), specimens)
