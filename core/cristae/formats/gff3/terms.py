"""INSDC's keys and qualifiers as GFF3's types and attributes, and back."""

import re
from collections.abc import Iterable
from urllib.parse import quote, unquote

from cristae.formats.gff3.text import GffRow, escape
from cristae.genome import Qualifier

KEY, LOCATION, PIECE_OF, IMPLIED = "insdc_key", "insdc_location", "piece_of", "implied"
"""The attributes with which Cristae says what GFF3's columns cannot."""

_ORDER = "qualifier_order"
_STRUCTURE = frozenset(
    {KEY, LOCATION, PIECE_OF, IMPLIED, _ORDER, "ID", "Parent", "Derives_from", "Is_circular"}
    | {"partial", "start_range", "end_range", "part", "gbkey"}
)
_TYPES = {
    "source": "databank_entry",
    "misc_feature": "sequence_feature",
    "misc_RNA": "transcript",
    "misc_difference": "sequence_difference",
    "misc_binding": "binding_site",
    "precursor_RNA": "primary_transcript",
    "5'UTR": "five_prime_UTR",
    "3'UTR": "three_prime_UTR",
    "D-loop": "D_loop",
    "rep_origin": "origin_of_replication",
    "regulatory": "regulatory_region",
    "variation": "sequence_alteration",
    "mobile_element": "mobile_genetic_element",
    "primer_bind": "primer_binding_site",
    "protein_bind": "protein_binding_site",
    "sig_peptide": "signal_peptide",
    "mat_peptide": "mature_protein_region",
}
"""The Sequence Ontology's terms, where they differ from the keys."""
_KINDS = {term: kind for kind, term in _TYPES.items()}
_ATTRIBUTES = {"note": "Note", "db_xref": "Dbxref", "EC_number": "ec_number"}
_QUALIFIERS = {attribute: key for key, attribute in _ATTRIBUTES.items()}
_RESERVED = ("Name", "Alias", "Ontology_term", "Gap", "Target")
"""GFF3's own attributes that have no qualifier, and so become one of the same name."""
_TARGET = re.compile(r"\S+ [0-9]+ [0-9]+( [-+])?")
_PREFIX = "gb_"
_FLAG, _EMPTY = "true", '""'


def type_of(kind: str) -> str:
    return _TYPES.get(kind) or escape(kind)


def kind_of(term: str) -> str:
    return _KINDS.get(term) or unquote(term)


def attributes_of(qualifiers: Iterable[Qualifier]) -> dict[str, str]:
    """Escaped attributes. Repeats become lists, with a note of the order if that changes it."""
    pairs = [(_attribute(key, value), _encoded(value)) for key, value in qualifiers]
    lists: dict[str, list[str]] = {}
    for name, value in pairs:
        lists.setdefault(name, []).append(value)
    attributes = {name: ",".join(values) for name, values in lists.items()}
    order = [name for name, _ in pairs]
    if order != [name for name, values in lists.items() for _ in values]:
        attributes[_ORDER] = ",".join(order)
    return attributes


def qualifiers_of(row: GffRow) -> list[Qualifier]:
    lists = {name: row.values(name) for name in row.attributes if name not in _STRUCTURE}
    if not row.get(KEY):
        # Other programs leave the commas of a product unescaped.
        lists |= {name: [row.attributes[name]] for name in ("product", "gene") if lists.get(name)}
    names = row.values(_ORDER) + [name for name, values in lists.items() for _ in values]
    return [(_qualifier(name), _decoded(lists[name].pop(0))) for name in names if lists.get(name)]


def _attribute(key: str, value: str | None) -> str:
    if key in _ATTRIBUTES:
        return _ATTRIBUTES[key]
    if key in _RESERVED and (key != "Target" or _TARGET.fullmatch(value or "")):
        return key
    # GFF3 keeps names with a capital for itself.
    taken = key in _STRUCTURE or key in _QUALIFIERS or key.startswith(_PREFIX)
    return _PREFIX + escape(key) if taken or not key[:1].islower() else escape(key)


def _qualifier(name: str) -> str:
    return _QUALIFIERS.get(name) or unquote(name.removeprefix(_PREFIX))


def _encoded(value: str | None) -> str:
    """GFF3 has no empty value, so two words stand in, and are escaped where they are meant."""
    if value in (_FLAG, _EMPTY):
        return f"%{ord(value[0]):02X}{quote(value[1:])}"
    return _FLAG if value is None else escape(value) or _EMPTY


def _decoded(text: str) -> str | None:
    return None if text == _FLAG else "" if text == _EMPTY else unquote(text)
