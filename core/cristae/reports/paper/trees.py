"""The tree that orders a report's rows: a quick one of its own, or the user's."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cristae.errors import InputError
from cristae.formats.names import listing, name_matcher
from cristae.formats.text import FilePath, located, read_text
from cristae.phylogeny.tree import Tree, parse_newick
from cristae.reports.paper.specimens import Specimen, organism_caption


@dataclass(frozen=True)
class RowTree:
    """A tree whose leaves are genomes' IDs. It is the user's if it was `given`."""

    tree: Tree
    given: bool

    @property
    def children(self) -> dict[int, list[int]]:
        below = defaultdict(list)
        for node, parent in enumerate(self.tree.parents):
            below[parent].append(node)
        return below

    def newick(self) -> str:
        tree, texts, children = self.tree, list(self.tree.names), self.children
        for node in range(len(texts), len(tree.parents) + 1):
            inner = (f"{texts[each]}:{tree.lengths[each]:.6f}" for each in children[node])
            texts.append(f"({','.join(inner)})")
        return f"{texts[-1]};\n"


def read_tree(path: FilePath) -> Tree:
    """From Newick, with or without the lengths of its branches."""
    with located(path):
        return parse_newick(read_text(path), measured=False)


def quick_tree(ids: Sequence[str], distances: np.ndarray) -> RowTree:
    """By UPGMA, from SciPy's condensed distances. Its leaves are from top to bottom."""
    from scipy.cluster.hierarchy import leaves_list, linkage

    joins, size = linkage(distances, "average"), len(ids)
    order = leaves_list(joins).tolist()
    place = {leaf: at for at, leaf in enumerate(order)}
    heights = [0.0] * size + (joins[:, 2] / 2).tolist()
    parents, lengths = [0] * (2 * size - 2), [0.0] * (2 * size - 2)
    for parent, pair in enumerate(joins[:, :2].astype(int).tolist(), size):
        for child in pair:
            node = place.get(child, child)
            parents[node], lengths[node] = parent, heights[parent] - heights[child]
    return RowTree(Tree(tuple(ids[at] for at in order), tuple(parents), tuple(lengths)), False)


def given_tree(tree: Tree, specimens: Sequence[Specimen]) -> tuple[RowTree, list[str]]:
    """Cut down to these genomes, with the leaves that were left out.

    A leaf may have a genome's ID, its name or its organism, or begin with its ID.
    """
    known: defaultdict[str, set[str]] = defaultdict(set)
    for each in specimens:
        organism = organism_caption(each.contigs[0].member)
        for name in (each.id, each.name, organism.text, organism.text[: organism.italic]):
            known["_".join(name.split())].add(each.id)
    unique = {name: next(iter(ids)) for name, ids in known.items() if name and len(ids) == 1}
    unique |= {each.id: each.id for each in specimens}
    match, leaves = name_matcher(unique), dict[int, str]()
    for at, name in enumerate(tree.names):
        words = name.replace("|", " ").replace("_", " ").split()
        starts = ("_".join(name.split()), *("_".join(words[:n]) for n in range(len(words), 0, -1)))
        found = next(filter(None, map(match, starts)), None)
        if found and unique[found] not in leaves.values():
            leaves[at] = unique[found]
    if missing := [each.name for each in specimens if each.id not in leaves.values()]:
        raise InputError(
            f"the tree has no leaf for {listing(missing)}; it has {listing(tree.names)}"
        )
    others = [name for at, name in enumerate(tree.names) if at not in leaves]
    return RowTree(_pruned(tree, leaves), True), others


def _pruned(tree: Tree, leaves: dict[int, str]) -> Tree:
    """A node that is left with one child passes its branch on to that child."""
    standing = {leaf: at for at, leaf in enumerate(leaves)}
    parents, lengths = [0] * len(leaves), [tree.lengths[leaf] for leaf in leaves]
    for node, children in sorted(RowTree(tree, True).children.items()):
        own = [standing[child] for child in children if child in standing]
        length = tree.lengths[node] if node < len(tree.lengths) else 0.0
        if len(own) == 1:
            standing[node] = own[0]
            lengths[own[0]] += length
        elif own:
            standing[node] = len(parents)
            for child in own:
                parents[child] = len(parents)
            parents.append(0)
            lengths.append(length)
    return Tree(tuple(leaves.values()), tuple(parents[:-1]), tuple(lengths[:-1]))
