"""Edits of whole features and of what is said about them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from cristae.curation.companions import created, requalified, reshaped, with_values
from cristae.curation.curated import Curated, Status
from cristae.curation.document import Change, Document
from cristae.curation.grouping import TRANSCRIBED
from cristae.curation.structure import edges_of, with_exons
from cristae.curation.translation import DERIVED
from cristae.errors import EditError
from cristae.formats.coding import Coding, named_genes
from cristae.genome import FAMILIES, Gene, Genome, family_of
from cristae.genome.feature import Qualifier

_KEY = re.compile(r"[A-Za-z0-9_'*-]{1,20}")
"""INSDC's letters for the keys of features and qualifiers, and its limit for the latter."""
_LONGEST_KIND = 15
_UNKNOWN_PRODUCT = "hypothetical protein"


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
        given.append(("product", FAMILIES.get(family_of(name) or "", _UNKNOWN_PRODUCT)))
    shape = replace(shape, name=family_of(name) or name or dict(given).get("product") or kind)
    shape = with_exons(document.genome, shape, edges_of(shape))
    return insert(document, created(0, kind, shape, given, document.genome, 0))


def insert(document: Document, feature: Curated) -> Change:
    """A feature as it is, with an id of its own and a rank that fits its place."""
    earlier = (each for each in document.features if each.span.start <= feature.span.start)
    rank = max((member.rank for each in earlier for member in each.members), default=0)
    main, *companions = (replace(each, rank=rank) for each in (feature.main, *feature.companions))
    new = replace(feature, id=document.next_id, main=main, companions=tuple(companions))
    document = replace(document, features=(*document.features, new), next_id=new.id + 1)
    return Change(f"Create {new.name}", document, new.id)


def delete(document: Document, id: int) -> Change:
    """Its companions go with it."""
    name, others = document.find(id).name, tuple(f for f in document.features if f.id != id)
    return Change(f"Delete {name}", replace(document, features=others))


def rename(document: Document, id: int, name: str) -> Change:
    """Sets /gene. A product that only restated the old name follows."""
    old, name = document.find(id), " ".join(name.split())
    if not name:
        raise EditError("a name cannot be empty")
    feature = old.feature.with_qualifier("gene", name)
    usual = FAMILIES.get(old.name, _UNKNOWN_PRODUCT)
    if old.kind == "CDS" and feature.get("product") == usual:
        product = FAMILIES.get(family_of(name) or "", _UNKNOWN_PRODUCT)
        feature = feature.with_qualifier("product", product)
    new = set_qualifiers(document, id, feature.qualifiers).document.find(id)
    return stored(document, _named(new, document.genome), f"Rename {old.name} to {name}")


def set_qualifiers(document: Document, id: int, qualifiers: Iterable[Qualifier]) -> Change:
    """All of them, in order. Those that follow from a CDS's exons may be left out, not changed."""
    old = document.find(id)
    given = _checked(qualifiers, old.feature.qualifiers)
    if old.kind == "CDS":
        derived = [each for each in old.feature.qualifiers if each[0] in DERIVED]
        for key, _ in (each for each in given if each[0] in DERIVED and each not in derived):
            raise EditError(f"/{key} follows from the exons and the genetic code; change those")
        given += tuple(each for each in derived if each not in given)
    feature = replace(old.feature, qualifiers=given)
    if feature.has("trans_splicing") != old.feature.has("trans_splicing"):
        raise EditError("/trans_splicing changes what a location means, and cannot be edited")
    if feature.has("codon_start") and feature.get("codon_start") not in ("1", "2", "3"):
        raise EditError("/codon_start is 1, 2 or 3")
    new = requalified(old, feature, document.genome)
    if feature.name != old.feature.name:
        new = _named(new, document.genome)
    return stored(document, new, f"Edit the qualifiers of {old.name}")


def set_qualifier(document: Document, id: int, key: str, values: Sequence[str | None]) -> Change:
    """One qualifier for each value, so none removes it. None is the value of a flag."""
    old = document.find(id)
    if old.kind == "CDS" and key in DERIVED:
        raise EditError(f"/{key} follows from the exons and the genetic code; change those")
    values = [values] if isinstance(values, str) else values
    change = set_qualifiers(document, id, with_values(old.feature, key, values).qualifiers)
    return change._replace(name=f"{'Set' if values else 'Remove'} /{key} of {old.name}")


def set_pseudo(document: Document, id: int, pseudo: bool) -> Change:
    old = document.find(id)
    feature = old.feature.without("pseudo", "pseudogene")
    if pseudo:
        feature = old.feature if old.pseudo else feature.with_qualifier("pseudo", None)
    new = requalified(old, feature, document.genome)
    return stored(document, new, f"Mark {old.name} as {'pseudo' if pseudo else 'not pseudo'}")


def set_partial(
    document: Document, id: int, *, start: bool, stop: bool, phase: int | None = None
) -> Change:
    """Open the 5' and 3' ends. `phase` counts the bases before the first codon of an open start."""
    shape = shape_to_edit(document, id)
    phase = (shape.phase if start else 0) if phase is None else phase
    if phase not in ((0, 1, 2) if start and document.find(id).kind == "CDS" else (0,)):
        raise EditError("the phase is 0, or up to 2 for a CDS whose start is open")
    marked = replace(shape, partial_start=start, partial_stop=stop, phase=phase)
    title = f"Mark {shape.name} as {'partial' if start or stop else 'complete'}"
    return stored(document, reshaped(document.find(id), marked, document.genome), title)


def set_status(document: Document, id: int, status: Status) -> Change:
    old = document.find(id)
    return stored(document, replace(old, status=status), f"Mark {old.name} as {status.value}")


def stored(document: Document, curated: Curated, title: str) -> Change:
    """The change that puts a feature in the place of the one with its id."""
    features = tuple(curated if each.id == curated.id else each for each in document.features)
    return Change(title, replace(document, features=features), curated.id)


def shape_to_edit(document: Document, id: int) -> Gene:
    curated = document.find(id)
    if curated.shape is None:
        where = curated.feature.location(document.genome)
        raise EditError(f"{curated.name} is not a run of exons along one strand, but {where}")
    return curated.shape


def _named(curated: Curated, genome: Genome) -> Curated:
    """Under the family's name, if its /gene, or else its product, means one."""
    feature, shape = curated.feature, curated.shape
    if shape is None:
        return curated
    shape = replace(shape, name=family_of(feature.name) or feature.name)
    if feature.kind == "CDS" and not feature.has("gene"):
        (shape,) = named_genes([Coding(shape, feature.get("product"))], genome)
    return replace(curated, shape=shape)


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
