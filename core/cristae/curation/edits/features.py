"""Edits of whole features and of what is said about them."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate

from cristae.curation.companions import created, requalified, reshaped
from cristae.curation.document import Change, Document, as_curated
from cristae.curation.structure import edges_of, with_exons
from cristae.errors import EditError
from cristae.formats.coding import named
from cristae.genome import Feature, Gene, Qualifier, Status
from cristae.genome.feature_genes import DERIVED, UNKNOWN_PRODUCT
from cristae.genome.grouping import TRANSCRIBED
from cristae.genome.remote import records_named

_KEY = re.compile(r"[A-Za-z0-9_'*-]{1,20}")
"""INSDC's letters for the keys of features and qualifiers, and its limit for the latter."""
_LONGEST_KIND = 15


def create(
    document: Document, kind: str, shape: Gene, qualifiers: Iterable[Qualifier] = ()
) -> Change:
    """`kind` is an INSDC key, such as CDS or tRNA. The shape's name, if any, becomes /gene."""
    if not _KEY.fullmatch(kind) or len(kind) > _LONGEST_KIND:
        raise EditError(f"{kind!r} is no kind of feature; give a key such as CDS, tRNA or rRNA")
    given, name = list(_checked(qualifiers)), " ".join(shape.name.split())
    keys = {key for key, _ in given}
    if name and "gene" not in keys and kind in {*TRANSCRIBED, "gene"}:
        given.insert(0, ("gene", name))
    if kind == "CDS" and "product" not in keys:
        given.append(("product", document.clade.product_of(name) or UNKNOWN_PRODUCT))
    name = document.clade.family_of(name) or name
    shape = replace(shape, name=name or dict(given).get("product") or kind)
    shape = with_exons(document.genome, shape, edges_of(shape))
    return insert(document, created(kind, shape, given, document))


def insert(document: Document, feature: Feature) -> Change:
    """A feature as it is, with an id of its own and a rank that fits its place."""
    new = replace(as_curated(*ranked(document, [feature])), id=document.next_id)
    document = replace(document, features=(*document.features, new), next_id=new.id + 1)
    return Change(f"Create {new.name}", document, new.id)


def ranked(document: Document, features: Iterable[Feature]) -> list[Feature]:
    """New features, each ranked to follow all of the document's that begin before it."""
    own = sorted((f.span.start, max(m.rank for m in f.members)) for f in document.features)
    highest = [0, *accumulate((rank for _, rank in own), max)]

    def in_place(new: Feature) -> Feature:
        rank = highest[bisect_right(own, new.span.start, key=lambda each: each[0])]
        return replace(
            new, rank=rank, companions=tuple(replace(c, rank=rank) for c in new.companions)
        )

    return list(map(in_place, features))


def delete(document: Document, id: int) -> Change:
    """Its companions go with it."""
    name, others = document.find(id).name, tuple(f for f in document.features if f.id != id)
    return Change(f"Delete {name}", replace(document, features=others))


def accept_absence(document: Document, name: str) -> Change:
    """The review no longer asks for this gene."""
    return Change(
        f"Accept that {name} is absent", replace(document, absent=document.absent | {name})
    )


def rename(document: Document, id: int, name: str) -> Change:
    """Sets /gene. A product that only restated the old name follows."""
    old, name = document.find(id), " ".join(name.split())
    if not name:
        raise EditError("a name cannot be empty")
    feature = old.with_qualifier("gene", name)
    usual = document.clade.product_of(old.name) or UNKNOWN_PRODUCT
    if old.kind == "CDS" and feature.get("product") == usual:
        product = document.clade.product_of(name) or UNKNOWN_PRODUCT
        feature = feature.with_qualifier("product", product)
    new = set_qualifiers(document, id, feature.qualifiers).document.find(id)
    return stored(document, _named(new, document), f"Rename {old.name} to {name}")


def set_qualifiers(document: Document, id: int, qualifiers: Iterable[Qualifier]) -> Change:
    """All of them, in order. Those that follow from a CDS's exons may be left out, not changed."""
    old = document.find(id)
    given = _checked(qualifiers, old.qualifiers)
    if old.kind == "CDS":
        derived = [each for each in old.qualifiers if each[0] in DERIVED]
        for key, _ in (each for each in given if each[0] in DERIVED and each not in derived):
            raise EditError(f"/{key} follows from the exons and the genetic code; change those")
        given += tuple(each for each in derived if each not in given)
    feature = replace(old, qualifiers=given)
    if feature.has("codon_start") and feature.get("codon_start") not in ("1", "2", "3"):
        raise EditError("/codon_start is 1, 2 or 3")
    new = requalified(old, feature.qualifiers, document)
    if feature.stated_name != old.stated_name:
        new = _named(new, document)
    return stored(document, new, f"Edit the qualifiers of {old.name}")


def set_qualifier(document: Document, id: int, key: str, values: Sequence[str | None]) -> Change:
    """One qualifier for each value, so none removes it. None is the value of a flag."""
    old = document.find(id)
    if old.kind == "CDS" and key in DERIVED:
        raise EditError(f"/{key} follows from the exons and the genetic code; change those")
    values = [values] if isinstance(values, str) else values
    change = set_qualifiers(document, id, old.with_values(key, values).qualifiers)
    return change._replace(name=f"{'Set' if values else 'Remove'} /{key} of {old.name}")


def set_pseudo(document: Document, id: int, pseudo: bool) -> Change:
    old = document.find(id)
    feature = old.without("pseudo", "pseudogene")
    if pseudo:
        feature = old if old.pseudo else feature.with_qualifier("pseudo", None)
    new = requalified(old, feature.qualifiers, document)
    return stored(document, new, f"Mark {old.name} as {'pseudo' if pseudo else 'not pseudo'}")


def set_partial(
    document: Document, id: int, *, start: bool, stop: bool, phase: int | None = None
) -> Change:
    """Open the 5' and 3' ends. `phase` counts the bases before the first codon of an open start."""
    old, runs = document.find(id), runs_to_edit(document, id)
    phase = (old.phase if start else 0) if phase is None else phase
    if phase not in ((0, 1, 2) if start and old.kind == "CDS" else (0,)):
        raise EditError("the phase is 0, or up to 2 for a CDS whose start is open")
    runs[0] = replace(runs[0], partial_start=start, phase=phase)
    runs[-1] = replace(runs[-1], partial_stop=stop)
    title = f"Mark {old.name} as {'partial' if start or stop else 'complete'}"
    return stored(document, reshaped(old, runs, document), title)


def set_status(document: Document, id: int, status: Status) -> Change:
    old = document.find(id)
    if status is Status.PREDICTED:
        raise EditError(f"{old.name} is curated; delete it to leave its place to the prediction")
    return stored(document, replace(old, status=status), f"Mark {old.name} as {status.value}")


def stored(document: Document, curated: Feature, title: str) -> Change:
    """The change that puts a feature in the place of the one with its id."""
    features = tuple(curated if each.id == curated.id else each for each in document.features)
    return Change(title, replace(document, features=features), curated.id)


def runs_to_edit(document: Document, id: int) -> list[Gene]:
    """From 5' to 3', each beginning on the genome."""
    feature = document.find(id)
    if document.contigs and feature.codes and (others := records_named(feature)):
        raise EditError(
            f"{feature.name} goes on in {', '.join(others)}; type its coordinates to change them"
        )
    if not feature.runs:
        where = feature.location(document.genome)
        raise EditError(f"{feature.name} has no exact place on this genome, but {where}")
    return [run.shifted(0, document.genome) for run in feature.runs]


def _named(feature: Feature, document: Document) -> Feature:
    """Under the family's name, if its /gene, or else its product, means one."""
    if feature.codes and not feature.has("gene"):
        return named([replace(feature, gene_name=None)], document.genome, document.clade)[0]
    stated = feature.stated_name
    return replace(feature, gene_name=document.clade.family_of(stated) or stated)


def _checked(new: Iterable[Qualifier], old: Sequence[Qualifier] = ()) -> tuple[Qualifier, ...]:
    """Flat files cannot hold line breaks. What a record brought with it is left alone."""
    checked = []
    for key, value in new:
        if (key, value) not in old:
            if not _KEY.fullmatch(key):
                raise EditError(f"{key!r} is no qualifier: use up to 20 letters, digits or _")
            value = value and " ".join(value.split())
            if value and not value.isprintable():
                raise EditError(f"/{key} has a character that no annotation file can hold")
        checked.append((key, value))
    return tuple(checked)
