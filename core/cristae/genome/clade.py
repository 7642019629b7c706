"""What a group of organisms has in its mitochondria, and the rules by which it is sought."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cache, cached_property, lru_cache
from importlib import resources
from typing import Any, cast, get_args

from cristae.errors import InputError
from cristae.genome.codes import genetic_code
from cristae.genome.gene import Gene

SHIPPED_CLADES = ("general", "fungi", "corals", "animals", "plants", "protists")
"""A record is of the first whose taxa are in its lineage."""
LARGEST_SETTING = 1e6
"""Settings are shares, lengths and scores. Sums of larger ones could overflow."""

_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,39}")
_WORDING = re.compile(r"[^{}]*(\{[^{}]*\}[^{}]*){0,4}")
_EDIT = re.compile("[ACGT]{3}>[ACGT]{3}")
_LONGEST_WORDING = 120
"""With one * and four choices at most, so that no file can make a search take long."""
_IF_LENGTH_VARIES = 4
_KINDS = {str: "text", bool: "true or false", int: "a whole number", float: "a number"}


@dataclass(frozen=True)
class Family:
    """A conserved protein gene.

    - `synonyms`: its other names. Case, spaces, dashes and a leading "mt" do not count.
    - `wordings`: how a record's /product may end. `*` is any text, and `{a,b}` a choice.
    - `presence`, `length`: the share of the training genomes that have it, and its usual number of
      residues. Both are 0 until training has measured them.
    - `universal`: a genome without it draws a warning.
    - `length_varies`: its length says nothing of whether a gene is whole.
    - `probe`: so common and well conserved that the model and the code are chosen by it.
    - `divergent`: its true matches may be as weak as chance ones.
    - `nests`: it may lie in another gene's intron, or be a half of that gene.
    - `kin`: families with the same word here are kept or lost together.
    - `slips_at`: the residue near which some species' ribosomes skip a base, or 0.
    - `overlaps`: it shares a transcript with the next gene, so a stop inside that is the true one.
    - `trans_spliced`: it is known to be joined from separate transcripts in this group.
    - `foreign`: in this group's records it came from the plastid, so it gets no profile.
    """

    name: str
    product: str = "hypothetical protein"
    synonyms: tuple[str, ...] = ()
    wordings: tuple[str, ...] = ()
    presence: float = 0.0
    length: int = 0
    universal: bool = False
    length_varies: bool = False
    probe: bool = False
    divergent: bool = False
    nests: bool = False
    kin: str = ""
    slips_at: int = 0
    trans_spliced: bool = False
    foreign: bool = False
    overlaps: bool = False

    def __post_init__(self) -> None:
        if not _NAME.fullmatch(self.name):
            raise InputError(f"{self.name[:50]!r} is no name for a family; use one such as rpl16")
        if self.presence > 1:
            raise InputError(f"the presence of {self.name} is a share, from 0 to 1")
        for text in self.wordings:
            if not 0 < len(text) <= _LONGEST_WORDING or text.count("*") > 1:
                raise InputError(
                    f"a wording of {self.name} needs 1 to {_LONGEST_WORDING} letters, "
                    "and has one * at most"
                )
            if not _WORDING.fullmatch(text):
                raise InputError(f"a wording of {self.name} has up to four {{a,b}}, side by side")


_PLAIN = Family("orf")


@dataclass(frozen=True)
class Clade:
    """The gene families of a group of organisms, and the rules and thresholds that suit it.

    - `taxa`, `own_codes`: what marks a record as the clade's, in its lineage or as its code.
    - `poly_a_codes`: those under which a poly(A) tail may complete a recorded gene's stop.
    - `usual_code`: names tRNAs where a genome states no code.
    - `introns`: whether introns are sought. One that a hint names is always allowed.
    - `cut_at_trnas`: transcripts are cut at each tRNA, so a gene may end there in T or TA.
    - `odd_junctions`: an intron that fits no rule is trained on as group II, if two genera have it.
    - `edits_rna`: C is edited to U in transcripts, which may make a start or a stop.
    - `code_from_all_families`: the code is judged by every family, and not by the probes alone.
    - `ata_weight`: how much the reading of ATA counts in that judgement, from 0 to 1.
    - `least_rescued`: nats that an ORF needs to be taken for a missing family, less `open_codon`
      for each of the family's residues. With 0, no ORF is taken.
    - `least_side`: nats of matches that a frameshift needs on each side, if any. Where genes' ends
      vary much, a break would invent a usual one.
    - `most_profiles`: for one family, whose proteins may differ by whole domains.
    - `has_fragments`: its DNA is strewn with pieces of genes, its own and the plastid's.
    - `rna_group`: whose RNA models serve where a library has none under the clade's own name.
    - `plausible_trna`: bits that do for a tRNA that the genome would otherwise lack.
    - `trna_reach`: bases by which an rRNA's end may grow to meet the next gene.
    - `shortest_rrna`, `longest_rrna`: times the median length, for an rRNA to be trained on.
    - `rna_lineages`: taxa that get RNA models of their own. A record is of the first that it has.
    - `packed`: genes lie end to end, with one tRNA for each isotype, so a weak one can be placed.
    - `numbered_trnas`: the leucines and serines are named trnL1, trnL2, trnS1 and trnS2.
    - `edited_anticodons`: each as `GCC>GTC`, where a gene's anticodon may be edited to the second.
    - `control_region`: bases that the largest gap between genes needs to be one. 0 for none.
    """

    name: str
    poly_a_codes: tuple[int, ...]
    usual_code: int
    introns: bool
    cut_at_trnas: bool
    code_from_all_families: bool
    ata_weight: float
    least_rescued: float
    open_codon: float
    rna_group: str
    plausible_trna: float
    trna_reach: int
    shortest_rrna: float
    longest_rrna: float
    taxa: tuple[str, ...] = ()
    own_codes: tuple[int, ...] = ()
    families: tuple[Family, ...] = ()
    edits_rna: bool = False
    least_side: float = 0.0
    most_profiles: int = 1
    has_fragments: bool = False
    odd_junctions: bool = False
    rna_lineages: tuple[str, ...] = ()
    packed: bool = False
    numbered_trnas: bool = False
    edited_anticodons: tuple[str, ...] = ()
    control_region: int = 0

    def __post_init__(self) -> None:
        for code in (self.usual_code, *self.poly_a_codes, *self.own_codes):
            genetic_code(code)
        if not all(map(_EDIT.fullmatch, self.edited_anticodons)):
            raise InputError("an edited anticodon is written as GCC>GTC")
        for family in self.families:
            for name in (family.name, *family.synonyms):
                if (other := self._by_spelling[spelling(name)]) != family.name:
                    raise InputError(f"{name} is a name of both {family.name} and {other}")

    def __hash__(self) -> int:
        return hash((self.name, len(self.families)))

    def __repr__(self) -> str:
        return f"<Clade {self.name}: {len(self.families)} families>"

    def __contains__(self, name: object) -> bool:
        """Whether this is exactly a family's name."""
        return name in self._by_name

    def family(self, name: str) -> Family:
        """The family of exactly this name. Raises KeyError if there is none."""
        return self._by_name[name]

    def traits(self, name: str) -> Family:
        """The family of exactly this name, or else one with nothing special, as for an ORF."""
        return self._by_name.get(name) or _PLAIN

    def family_of(self, name: str) -> str | None:
        """The family that a gene name means, as `cob` for `CYTB`, or None."""
        bare = spelling(name)
        return self._by_spelling.get(bare) or self._by_spelling.get(bare.removeprefix("mt"))

    def family_of_product(self, product: str) -> str | None:
        """The family that a /product means, as `cox1` for `cytochrome oxidase subunit I`."""
        return _worded(self, " ".join(product.lower().split())) or self.family_of(product)

    def named(self, gene: Gene) -> Gene:
        """The gene under its family's name, if the name that it has means one."""
        family = self.family_of(gene.name)
        return replace(gene, name=family) if family and family != gene.name else gene

    def product_of(self, name: str) -> str | None:
        """The product of the family that a gene name means, or None."""
        family = self.family_of(name)
        return self._by_name[family].product if family else None

    def completes_stops(self, code: int | None) -> bool:
        """Whether a poly(A) tail may complete a recorded gene's stop under this genetic code."""
        return code in self.poly_a_codes

    def profiles_for(self, family: str) -> int:
        """How many profiles a family may have. One whose length varies needs several anywhere."""
        return max(
            self.most_profiles, _IF_LENGTH_VARIES if self.traits(family).length_varies else 1
        )

    @cached_property
    def probes(self) -> frozenset[str]:
        """The families by which the model and the code are chosen: all, if none is marked."""
        marked = frozenset(family.name for family in self.families if family.probe)
        return marked or frozenset(self._by_name)

    @cached_property
    def _by_name(self) -> dict[str, Family]:
        return {family.name: family for family in self.families}

    @cached_property
    def _by_spelling(self) -> dict[str, str]:
        return {spelling(name): f.name for f in self.families for name in (f.name, *f.synonyms)}


@lru_cache(maxsize=4096)
def spelling(name: str) -> str:
    """A gene name without its case, spaces and dashes, in which records differ."""
    return re.sub(r"[\s_-]", "", name).lower()


@lru_cache(maxsize=4096)
def _worded(clade: Clade, words: str) -> str | None:
    for family in clade.families:
        if any(_ending(wording).search(words) for wording in family.wordings):
            return family.name
    stated = (family for family in clade.families if family.product != _PLAIN.product)
    return next((family.name for family in stated if family.product.lower() == words), None)


@lru_cache(maxsize=1024)
def _ending(wording: str) -> re.Pattern[str]:
    parts = re.split("[{}]", wording.lower())
    choices = (part.split(",") if at % 2 else [part] for at, part in enumerate(parts))
    pattern = "".join(f"(?:{'|'.join(map(re.escape, each))})" for each in choices)
    return re.compile(pattern.replace(r"\*", ".*") + "$")


def general_clade() -> Clade:
    """The vocabulary and the rules where no model or lineage is known."""
    return shipped_clade("general")


@cache
def nuclear_clade() -> Clade:
    """That of a nuclear model, which has no families."""
    return replace(general_clade(), name="nuclear", families=())


def clade_for(taxonomy: Sequence[str], code: int | None) -> Clade:
    """The shipped clade of a record: by its lineage, else by its code, else the general one."""
    clades = list(map(shipped_clade, SHIPPED_CLADES))
    fitting = [clade for clade in clades if any(taxon in taxonomy for taxon in clade.taxa)]
    fitting += [clade for clade in clades if code in clade.own_codes]
    return fitting[0] if fitting else general_clade()


@cache
def shipped_clade(name: str) -> Clade:
    """One of SHIPPED_CLADES."""
    if name not in SHIPPED_CLADES:
        known = ", ".join(SHIPPED_CLADES)
        raise InputError(f"there is no clade {name}; the shipped ones are {known}")
    file = resources.files("cristae_resources") / "clades" / f"{name}.toml"
    table = tomllib.loads(file.read_text("utf-8"))
    return _clade(table, {}) if name == "general" else clade_from(table)


def clade_from(table: Mapping[str, Any]) -> Clade:
    """The clade that a file's table describes.

    It has the settings and the families of the shipped clade that `like` names, but for those that
    it states. Without `like` it has the general settings, and only its own families.
    """
    own = dict(table)
    like = shipped_clade(str(own.pop("like"))) if "like" in own else nuclear_clade()
    if "name" not in own:
        raise InputError("the clade needs a name")
    return _clade(own, table_of(like))


def table_of(clade: Clade) -> dict[str, Any]:
    """All that `clade_from` needs to make the same clade."""
    families = [_settings(family) for family in clade.families]
    return _settings(clade) | {"families": {family.pop("name"): family for family in families}}


def _settings(part: object) -> dict[str, Any]:
    """As `asdict`, which would spend 2 ms a clade on copying tuples of text."""
    return {name: getattr(part, name) for name in _types_of(cast(type, type(part)))}


@cache
def _types_of(kind: type) -> dict[str, tuple[Any, Any]]:
    """Each setting's type, and that of its items if it is a list."""
    return {each.name: (each.type, next(iter(get_args(each.type)), None)) for each in fields(kind)}


def _clade(table: dict[str, Any], inherited: dict[str, Any]) -> Clade:
    families, own = inherited.pop("families", {}), table.pop("families", {})
    if not isinstance(own, dict) or not all(isinstance(each, dict) for each in own.values()):
        raise InputError("each family is a table of its own, such as [families.rpl16]")
    for name, settings in own.items():
        families[name] = families.get(name, {}) | _checked(Family, settings, name)
    # A file may have claimed a name before a shipped clade did, so its own names win.
    claimed = {
        spelling(each) for name in own for each in (name, *families[name].get("synonyms", ()))
    }
    for name in [name for name in families if name not in own and not families[name]["universal"]]:
        free = tuple(each for each in families[name]["synonyms"] if spelling(each) not in claimed)
        families[name] |= {"synonyms": free}
        if spelling(name) in claimed:
            del families[name]
    return Clade(
        **inherited | _checked(Clade, table, "the clade"),
        families=tuple(Family(**settings | {"name": name}) for name, settings in families.items()),
    )


def _checked(kind: type, settings: Mapping[str, Any], owner: str) -> dict[str, Any]:
    """The settings, each of the type that the dataclass declares."""
    types, checked = _types_of(kind), {}
    for key, value in settings.items():
        if key not in types:
            raise InputError(f"{owner} has no setting {key[:50]}; there are {', '.join(types)}")
        own, item = types[key]
        if not item:
            checked[key] = _value(own, value, f"{key} of {owner}")
        elif isinstance(value, list | tuple):
            checked[key] = tuple(_value(item, each, f"each of {key} of {owner}") for each in value)
        else:
            raise InputError(f"{key} of {owner} must be a list")
    return checked


def _value(kind: type, value: Any, what: str) -> Any:
    if type(value) not in ((int, float) if kind is float else (kind,)):
        raise InputError(f"{what} must be {_KINDS[kind]}")
    if kind in (int, float) and not 0 <= value <= LARGEST_SETTING:
        raise InputError(f"{what} must be from 0 to {LARGEST_SETTING:,.0f}")
    if kind is str and not value.isprintable():
        raise InputError(f"{what} must be one line of text")
    return kind(value)
