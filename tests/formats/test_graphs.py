"""Graphs are cut from known circles, so what they spell is known."""

import random
from itertools import pairwise, permutations, product

import pytest
from Bio.Seq import reverse_complement

from cristae import InputError, read_records
from cristae.errors import InputWarning, LimitError
from cristae.formats.drafts import reading
from cristae.formats.drafts.graph import MOST_CIRCLES, Contig, Graph, Step, offers


def dna(size, seed=0):
    return "".join(random.Random(seed).choices("ACGT", k=size))


def cut(circle, k, rng):
    """Segments that share k bases, on either strand, and the links round the circle."""
    edges = [0, *sorted(rng.sample(range(20, len(circle), 20), rng.randrange(4))), len(circle)]
    pieces = [(circle * 2)[a : b + k] for a, b in pairwise(edges)]
    ways = ["+", *rng.choices("+-", k=len(pieces) - 1)]
    segments = [p if w == "+" else reverse_complement(p) for p, w in zip(pieces, ways, strict=True)]
    steps = list(enumerate(ways))
    return segments, list(zip(steps, steps[1:] + steps[:1], strict=True))


def gfa(segments, links, k):
    rows = [f"S\t{n}\t{each}\tDP:f:9" for n, each in enumerate(segments)]
    return "\n".join(rows + [f"L\t{a}\t{x}\t{b}\t{y}\t{k}M" for (a, x), (b, y) in links])


def fastg(segments, links, k):
    def edge(number, way):
        return f"EDGE_{number}_length_{len(segments[number])}_cov_9.5" + "'" * (way == "-")

    flip = {"+": "-", "-": "+"}
    both = links + [((b, flip[y]), (a, flip[x])) for (a, x), (b, y) in links]
    text = ""
    for step in product(range(len(segments)), "-+"):
        onward = ",".join(dict.fromkeys(edge(*after) for before, after in both if before == step))
        bases = segments[step[0]] if step[1] == "+" else reverse_complement(segments[step[0]])
        text += f">{edge(*step)}{':' * bool(onward)}{onward};\n{bases}\n"
    return text


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "assembly.fasta").write_text(text)
        records = read_records(tmp_path / "assembly.fasta")
        return [(r.genome.name, r.genome.sequence, r.genome.circular) for r in records]

    return read


@pytest.mark.parametrize("written", [gfa, fastg])
@pytest.mark.parametrize("seed", range(12))
def test_a_graph_offers_its_circle_once_round_and_its_other_segments(read, written, seed):
    rng, circle, k = random.Random(seed), dna(400, seed), (21, 55, 77)[seed % 3]
    segments, links = cut(circle, k, rng)
    tip = dna(30, 99) + circle[:k]
    links.append(((len(segments), "+"), (0, "+")))
    (_, spelt, circular), other = read(written([*segments, tip], links, k))
    assert (spelt, circular, other) == (circle, True, (str(len(segments)), tip, False))


def test_circles_that_share_a_segment_are_offered_with_a_warning(read):
    a, b, c = dna(50, 1), dna(40, 2), dna(30, 3)
    links = [((0, "+"), (n, "+")) for n in (1, 2)] + [((n, "+"), (0, "+")) for n in (1, 2)]
    with pytest.warns(InputWarning, match="circle_1, circle_2 share segments"):
        assert [each[1] for each in read(gfa([a, b, c], links, 0))] == [a + b, a + c]


@pytest.mark.parametrize("seed", range(150))
def test_the_circles_are_those_that_trying_every_order_finds(seed):
    rng, names, graph = random.Random(seed), "abcd", Graph()
    graph.segments = {name: Contig(name, "ACGT", 4) for name in names}
    steps, joined = list(product(names, (True, False))), set()
    for one, other in (rng.choices(steps, k=2) for _ in range(rng.randrange(3, 13))):
        graph.link(Step(*one), Step(*other), 0)
        joined |= {(one, other), ((other[0], not other[1]), (one[0], not one[1]))}
    rings = [
        tuple(name for name, _ in ring)
        for size in range(1, 5)
        for ring in permutations(steps, size)
        if len(dict(ring)) == size
        and ring[0] == (min(dict(ring)), True)
        and all((ring[n - 1], ring[n]) in joined for n in range(size))
    ]
    found = offers(graph)
    if len(rings) <= MOST_CIRCLES:
        assert sorted(each.segments for each in found if each.circular) == sorted(rings)
    assert {name for each in found for name in each.segments} == set(names)


@pytest.mark.parametrize(
    ("title", "circular"),
    [
        ("1 length=40 depth=1.00x circular=true", True),
        ("1 length=40 depth=1.00x", False),
        ("c len=40 circular=false", False),
        ("tig01 len=40 class=contig suggestRepeat=no suggestCircular=no", False),
        ("tig01 len=40 suggestCircular=yes trim=0-40", True),
        ("12+,34_56-(circular)", True),
        ("scaffold_1--12+,34-", False),
        ("ptg000001l", False),
        ("ptg000001l_rotated", True),
        ("c circular=false [topology=circular]", True),
    ],
)
def test_a_title_states_the_topology_as_each_assembler_does(read, title, circular):
    assert read(f">{title}\n{dna(40)}\n")[0][2] is circular


def test_flyes_table_beside_its_contigs_states_theirs(read, tmp_path):
    rows = "#seq_name\tlength\tcov.\tcirc.\trepeat\nc1\t40\t17\tN\tN\nc2\t30\t50\tY\tN\n"
    (tmp_path / "assembly_info.txt").write_text(rows)
    assert [each[2] for each in read(f">c1\n{dna(40)}\n>c2\n{dna(30)}\n")] == [False, True]
    graph = reading.read_draft(tmp_path / "assembly.fasta")
    assert [each.depth for each in graph.segments.values()] == [17, 50]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("S\ta\t*\tLN:i:9", "line 1: segment a has no sequence"),
        ("H\tVN:Z:2.0\nS\ta\t4\tACGT", "line 2: this is GFA 2"),
        ("S\ta\tACGT\nS\ta\tACGT", "line 2: the name 'a' is repeated"),
        ("S\ta\tACGT\nL\ta\t+\tb\t+\t0M", "line 2: a link names 'b'"),
        ("S\ta\tAC?T", "a has '\\?' at position 3"),
        ("H\tVN:Z:1.0", "has no segment"),
    ],
)
def test_a_bad_graph_is_refused_with_its_cause(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize("limit", ["MOST_BASES", "MOST_SEGMENTS"])
def test_its_limits_are_named(read, monkeypatch, limit):
    monkeypatch.setattr(reading, limit, 1)
    with pytest.raises(LimitError, match="over the limit of 1"):
        read("S\ta\tACGT\nS\tb\tACGT")


@pytest.mark.parametrize("mark", ["\n", "\n>"])
def test_pieces_split_as_their_whole_does(mark):
    rng = random.Random(1)
    for _ in range(300):
        pieces = ["".join(rng.choices("\n>A", k=rng.randrange(4))) for _ in range(5)]
        assert list(reading._split(pieces, mark)) == "".join(pieces).split(mark)
