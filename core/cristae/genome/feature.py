"""A feature of any kind, with all that a sequence database can say about it."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property
from itertools import groupby, pairwise

from cristae.errors import InputError
from cristae.genome.feature_location import Part, format_location, parse_location, placed
from cristae.genome.gene import Confidence, Gene, IntronGroup
from cristae.genome.location import Span, Strand
from cristae.genome.runs import Gap, gap_between, parts_of, runs_of
from cristae.genome.sequence import Genome

Qualifier = tuple[str, str | None]
"""A key and its value, which is None for a flag such as /pseudo."""

_POSITION = re.compile(r"(\(\s*pos\s*:)(.*?)(,\s*aa\s*:.*)", re.DOTALL)
_RANGE = re.compile(r"()((?:complement\(|join\(|[0-9]).*)()")
_PLACES = {
    "anticodon": _POSITION,
    "transl_except": _POSITION,
    "rpt_unit_range": _RANGE,
    "tag_peptide": _RANGE,
}
"""The qualifiers that hold a location, which is the second group of each pattern."""


class Status(Enum):
    """How far a feature has come in review."""

    PREDICTED = "predicted"
    UNREVIEWED = "unreviewed"
    ACCEPTED = "accepted"
    DOUBTFUL = "doubtful"


@dataclass(frozen=True, eq=False)
class Feature:
    """A CDS, an RNA or anything else that has a place on a genome.

    - `kind`: an INSDC key, such as CDS or tRNA.
    - `parts`: from 5' to 3', each with its strand, and unwrapped as `placed` says. `joined` is
      False for INSDC's order(), whose parts make no one molecule.
    - `qualifiers`: in their order, with repeats. /transl_except recodes a codon.
    - `gene_name`: the name that its gene goes by, as `cob` where the file says `CYTB`.
    - `groups`, `confidence`: as those of a `Gene`, where its parts are one run of exons.
    - `verbatim`: it came from a file, or says more than a prediction, so GFF3 must keep every word.

    In a record, gene, mRNA, exon and intron features stand beside the CDS or RNA that they restate,
    as do the sites of RNA editing. In a document they are its `companions`. It then has an `id`
    that lasts through edits and saves, and a `rank`, which is its place in an export.
    """

    kind: str
    parts: tuple[Part, ...]
    qualifiers: tuple[Qualifier, ...] = ()
    joined: bool = True
    gene_name: str | None = None
    groups: tuple[IntronGroup | None, ...] = ()
    confidence: Confidence | None = None
    status: Status = Status.UNREVIEWED
    verbatim: bool = True
    companions: tuple["Feature", ...] = ()
    id: int = 0
    rank: int = 0

    def __post_init__(self) -> None:
        if not self.parts:
            raise ValueError(f"a {self.kind} feature needs a location")

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Feature) and self._key == other._key)

    def __hash__(self) -> int:
        return hash(self._key)

    @cached_property
    def _key(self) -> tuple[object, ...]:
        """What a file would say, and in a document what the curator has decided too."""
        said = self.kind, self.parts, self.qualifiers, self.joined, self.companions, self.rank
        return (*said, self.id, self.status, self.gene_name) if self.id else said

    @classmethod
    def parse(
        cls, kind: str, location: str, genome: Genome, qualifiers: Iterable[Qualifier] = ()
    ) -> "Feature":
        """From INSDC's text for a location, which counts from 1."""
        parts = parse_location(location, genome)
        return cls(kind, parts, tuple(qualifiers), "order(" not in location).placed(genome)

    def location(self, genome: Genome) -> str:
        """The text that `parse` reads back without loss."""
        return format_location(self.parts, genome, joined=self.joined)

    @property
    def spliced_length(self) -> int:
        """The bases of all its parts, on any record."""
        return sum(len(part.span) for part in self.parts)

    @property
    def local_parts(self) -> tuple[Part, ...]:
        return tuple(part for part in self.parts if not part.remote)

    @cached_property
    def span(self) -> Span:
        """From the leftmost base on this genome to the rightmost; the first base if it has none."""
        spans = [part.span for part in self.local_parts] or [Span(0, 1)]
        return Span(min(span.start for span in spans), max(span.end for span in spans))

    @property
    def strand(self) -> Strand:
        """That of the first part."""
        return self.parts[0].strand

    @property
    def name(self) -> str:
        """As its file names it. In a document, a conserved gene goes by its family's name."""
        return (self.gene_name if self.id else "") or self.stated_name

    @property
    def stated_name(self) -> str:
        keys = ("gene", "product", "locus_tag", "label", "Name")
        return next(filter(None, map(self.get, keys)), self.kind)

    @property
    def predicted(self) -> bool:
        return self.status is Status.PREDICTED

    @cached_property
    def pseudo(self) -> bool:
        return self.has("pseudo") or self.has("pseudogene")

    @property
    def codes(self) -> bool:
        """Whether it is a CDS that works."""
        return self.kind == "CDS" and not self.pseudo

    @property
    def phase(self) -> int:
        """The number of bases before the first whole codon."""
        return {"2": 1, "3": 2}.get(self.get("codon_start"), 0)

    @property
    def partial_start(self) -> bool:
        return self.parts[0].open_start

    @property
    def partial_stop(self) -> bool:
        return self.parts[-1].open_stop

    @property
    def gaps(self) -> tuple[Gap, ...]:
        """What lies between each part and the next."""
        trans = self.has("trans_splicing")
        return tuple(gap_between(*pair, trans_spliced=trans) for pair in pairwise(self.parts))

    @cached_property
    def runs(self) -> tuple[Gene, ...]:
        """Its runs of exons along one strand, from 5' to 3'. A trans-spliced gene has several."""
        name = self.stated_name if self.gene_name is None else self.gene_name
        runs = runs_of(name, self.parts, self.phase, trans_spliced=self.has("trans_splicing"))
        if len(runs) == 1 and len(self.groups) == len(runs[0].introns):
            return (replace(runs[0], groups=self.groups, confidence=self.confidence),)
        return runs

    @cached_property
    def local_runs(self) -> tuple[Gene, ...]:
        """The runs, or if it goes on in another record, those that are on this genome."""
        if self.local_parts == self.parts:
            return self.runs
        name, phase, runs = self.gene_name or self.stated_name, self.phase, list[Gene]()
        for remote, group in groupby(self.parts, key=lambda part: bool(part.remote)):
            parts = tuple(group)
            runs += () if remote else runs_of(name, parts, phase, trans_spliced=True)
            phase = (phase - sum(len(part.span) for part in parts)) % 3
        return tuple(runs)

    @cached_property
    def shape(self) -> Gene | None:
        """Its name and exons, whatever its kind, in the simple case of one run."""
        return self.runs[0] if len(self.runs) == 1 and not self.has("trans_splicing") else None

    @cached_property
    def gene(self) -> Gene | None:
        """The shape, if it codes for a protein."""
        return self.shape if self.codes else None

    @property
    def members(self) -> tuple["Feature", ...]:
        """Itself and its companions, in the order of a new record: gene and mRNA come first."""
        before = tuple(each for each in self.companions if each.kind in ("gene", "mRNA"))
        after = (each for each in self.companions if each.kind not in ("gene", "mRNA"))
        return (*before, self, *after)

    @property
    def feature(self) -> "Feature":
        """Itself, for programs that ask a document's feature for the one that it stands for."""
        return self

    def with_gene(self, gene: Gene) -> "Feature":
        """With the name, the groups of introns and the confidence that a view of it has."""
        return replace(self, gene_name=gene.name, groups=gene.groups, confidence=gene.confidence)

    def with_runs(self, runs: Sequence[Gene], genome: Genome) -> "Feature":
        """On these exons, and if it is a CDS in the frame of the first. Nothing else follows."""
        groups = runs[0].groups if len(runs) == 1 else ()
        laid = replace(self, parts=parts_of(runs), groups=groups, confidence=None).placed(genome)
        if self.kind != "CDS":
            return laid
        return laid.with_qualifier("codon_start", str(runs[0].phase + 1))

    def get(self, key: str) -> str:
        """A qualifier's first value. It is empty for a flag, and if there is none."""
        return next((value or "" for name, value in self.qualifiers if name == key), "")

    def has(self, key: str) -> bool:
        return any(name == key for name, _ in self.qualifiers)

    def with_qualifier(self, key: str, value: str | None) -> "Feature":
        """With one such qualifier: in the place of the first, or else at the end."""
        return self.with_values(key, [value])

    def with_values(self, key: str, values: Iterable[str | None]) -> "Feature":
        """With a qualifier for each value, likewise."""
        keys = [name for name, _ in self.qualifiers]
        at = keys.index(key) if key in keys else len(keys)
        others = [each for each in self.qualifiers if each[0] != key]
        return replace(self, qualifiers=(*others[:at], *((key, v) for v in values), *others[at:]))

    def without(self, *keys: str) -> "Feature":
        return replace(self, qualifiers=tuple(q for q in self.qualifiers if q[0] not in keys))

    def bases(self, genome: Genome) -> str:
        """The spliced sequence of the parts on this genome."""
        parts = (part for part in self.local_parts if not part.between)
        return "".join(genome.fetch(part.span, part.strand) for part in parts)

    def offset_of(self, position: int, genome: Genome, strand: Strand | None = None) -> int | None:
        """How many spliced bases come before the base at a position. None if it is in no part."""
        before = 0
        for span, own in ((part.span, part.strand) for part in self.local_parts):
            forward = own is Strand.FORWARD
            into = genome.wrap(position - span.start if forward else span.end - 1 - position)
            if 0 <= into < len(span) and strand in (None, own):
                return before + into
            before += len(span)
        return None

    def run_at(self, offset: int) -> tuple[Gene, int]:
        """The run that has the base at a spliced offset, and the base's offset in that run."""
        for run in self.runs[:-1]:
            if offset < run.coding_length:
                return run, offset
            offset -= run.coding_length
        return self.runs[-1], offset

    def placed(self, genome: Genome) -> "Feature":
        """With its parts in normal form, so that equal locations compare equal."""
        parts = placed(self.parts, genome, in_line=not self.has("trans_splicing"))
        return self if parts == self.parts else replace(self, parts=parts)

    def shifted(self, distance: int, genome: Genome) -> "Feature":
        """Moved along the genome, with the positions in qualifiers such as /anticodon."""

        def move(part: Part) -> Part:
            start = genome.wrap(part.span.start + distance)
            return part.at(Span(start, start + len(part.span)))

        return self._moved(move, genome)

    def mirrored(self, genome: Genome) -> "Feature":
        """The same feature on the reverse complement."""
        turned = self._moved(lambda part: part.mirrored(len(genome)), genome)
        return replace(turned, groups=self.groups[::-1], confidence=None)

    def _moved(self, move: Callable[[Part], Part], genome: Genome) -> "Feature":
        if self.kind == "source" and [p.span for p in self.parts] == [Span(0, len(genome))]:
            return self

        def moved(parts: Iterable[Part]) -> tuple[Part, ...]:
            return tuple(part if part.remote else move(part) for part in parts)

        qualifiers = moved_qualifiers(self.qualifiers, moved, genome, genome)
        return replace(self, parts=moved(self.parts), qualifiers=qualifiers).placed(genome)


def moved_qualifiers(
    qualifiers: Iterable[Qualifier],
    move: Callable[[tuple[Part, ...]], tuple[Part, ...]],
    old: Genome,
    new: Genome,
) -> tuple[Qualifier, ...]:
    """With each place that they name moved. One whose place has no part left is dropped."""

    def follow(key: str, value: str | None) -> Qualifier | None:
        found = _PLACES[key].fullmatch(value or "") if key in _PLACES else None
        if not found:
            return key, value
        try:
            parts = move(placed(parse_location(found[2], old), old))
        except InputError:
            return key, value  # Text that names no place has nothing to follow.
        if key == "rpt_unit_range":  # It has no strand.
            parts = tuple(replace(part, strand=Strand.FORWARD) for part in parts)
        return (key, found[1] + format_location(parts, new) + found[3]) if parts else None

    return tuple(filter(None, (follow(*each) for each in qualifiers)))
