"""The checks that need only one curated protein gene and its bases."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache, partial
from itertools import product

from cristae.curation import edits
from cristae.curation.checks.problem import Fix, Problem, Reason
from cristae.curation.companions import reshaped
from cristae.curation.curated import Curated
from cristae.curation.document import Change, Document
from cristae.curation.edits.features import stored
from cristae.curation.frames import in_frame_starts, run_to_stop
from cristae.curation.structure import base_at, edges_of, ordinal, with_exons
from cristae.curation.translation import polyadenylated, residues
from cristae.errors import EditError
from cristae.genome import Gene, Genome, Span, Strand, genetic_code
from cristae.genome.splicing import fitted_rule, rule_title, silent_slides, with_intron_moved

NUDGE = 5
"""Bases by which each end of an intron is tried, to mend a junction. Beyond, chance fits abound."""
NEAR_THE_END = 0.9
"""An inner stop beyond this share of a gene is taken for its true end."""
NEAR_START = 30
"""Bases within which a start codon is clearly the one that was meant."""


@lru_cache(maxsize=1024)
def gene_problems(genome: Genome, curated: Curated) -> tuple[Problem, ...]:
    """Cached, so that an edit checks only the gene that it changed."""
    return tuple(_Inspection(genome, curated).problems()) if curated.gene else ()


class _Inspection:
    def __init__(self, genome: Genome, curated: Curated) -> None:
        assert curated.gene and genome.code
        self._genome, self._curated, self._gene = genome, curated, curated.gene
        self._code = genetic_code(genome.code)
        self._cds = self._gene.cds(genome)[self._gene.phase :]
        self._letters = residues(curated.feature, self._gene, genome)
        if 3 * len(self._letters) < len(self._cds) and polyadenylated(self._gene, genome):
            self._letters += "*"
        # A stop that polyadenylation completes has a letter, but not three bases.
        self._spare = 0 if 3 * len(self._letters) > len(self._cds) else len(self._cds) % 3

    def problems(self) -> Iterator[Problem]:
        # /exception says that the bases do not spell the protein, as after RNA editing.
        if not self._curated.feature.has("exception"):
            yield from self._start()
            yield from self._frame_and_stops()
            yield from self._qualifiers()
        yield from self._junctions()

    def _start(self) -> Iterator[Problem]:
        gene = self._gene
        if gene.partial_start or self._letters.startswith("M"):
            return
        fix = self._cut_off(start=True)
        starts = in_frame_starts(self._genome, gene, self._code)
        near = [start for start in starts if abs(start.shift) <= NEAR_START]
        if near and not fix:
            best = min(near, key=lambda start: (start.codon != "ATG", abs(start.shift)))
            fix = self._fix(f"Start at the {best.codon} at {best.position + 1:,}", best.gene)
        text = f"begins with {self._cds[:3]}, which is no start in code {self._code.number}"
        yield self._problem(Reason.NO_START, text, self._codon(0), fix)

    def _frame_and_stops(self) -> Iterator[Problem]:
        gene, letters = self._gene, self._letters
        broken = bool(self._spare) and not gene.partial_stop
        inner = letters if self._spare else letters[:-1]
        ended = run_to_stop(self._genome, gene, self._code)
        if broken:
            text = f"has {len(self._cds):,} coding bases, which are not whole codons"
            yield self._problem(
                Reason.BROKEN_FRAME, text, gene.span, self._mend() or self._cut_off(start=False)
            )
        if count := inner.count("*"):
            first, fix = inner.index("*"), self._mend()
            if not fix and ended and first >= NEAR_THE_END * len(letters):
                fix = self._fix("End at the first stop", ended)
            text = f"has {count} inner stop{'s' * (count > 1)}, the first at codon {first + 1}"
            yield self._problem(Reason.INNER_STOP, text, self._codon(first), fix)
        if not (broken or gene.partial_stop or letters.endswith("*")):
            fix = self._cut_off(start=False)
            if ended and not count:
                fix = self._fix("Extend to the next stop", ended)
            text = f"ends with {self._cds[-3:]}, which is no stop in code {self._code.number}"
            yield self._problem(Reason.NO_STOP, text, self._codon(max(len(letters) - 1, 0)), fix)

    def _qualifiers(self) -> Iterator[Problem]:
        """An opened record may disagree with itself. An edit leaves no such thing behind."""
        feature, span = self._curated.feature, self._gene.span
        fix = Fix("Translate afresh", partial(_translate_afresh, id=self._curated.id))
        table, stated = feature.get("transl_table"), "".join(feature.get("translation").split())
        protein = self._letters.removesuffix("*")
        if table and table != str(self._code.number):
            text = f"has /transl_table={table}, but the genome has code {self._code.number}"
            yield self._problem(Reason.WRONG_CODE, text, span, fix)
        # Records differ on the first residue, and on whether a last, partial codon is read.
        elif stated and protein[1:] not in (
            stated[1:],
            stated[1 : len(stated) - bool(self._spare)],
        ):
            text = "has a /translation that its bases do not spell"
            yield self._problem(Reason.TRANSLATION, text, span, fix)

    def _junctions(self) -> Iterator[Problem]:
        genome, gene = self._genome, self._gene
        flaw = (
            "is neither GT-AG nor GC-AG"
            if genome.nuclear
            else "fits the rule of neither group I nor II"
        )
        for index, intron in enumerate(gene.introns):
            if not fitted_rule(genome, intron, gene.strand):
                text = f"{ordinal(gene, 'intron', index)} {flaw}"
                fix = self._slide(index) or self._nudge(index)
                yield self._problem(Reason.JUNCTION, text, intron, fix)

    def _slide(self, index: int) -> Fix | None:
        genome, gene = self._genome, self._gene
        for by in sorted(silent_slides(genome, gene, index), key=abs):
            if rule := fitted_rule(genome, gene.introns[index].shifted(by), gene.strand):
                title = f"Slide it by {abs(by)} to fit {rule_title(rule)}; the protein stays"
                return self._fix(title, with_intron_moved(gene, index, by))
        return None

    def _mend(self) -> Fix | None:
        genome, gene = self._genome, self._gene
        odd = (n for n, i in enumerate(gene.introns) if not fitted_rule(genome, i, gene.strand))
        fixes = [fix for index in odd if (fix := self._nudge(index))]
        return fixes[0] if len(fixes) == 1 else None

    def _nudge(self, index: int) -> Fix | None:
        """The one nearest junction that fits a rule and leaves an open reading frame."""
        genome, gene, intron = self._genome, self._gene, self._gene.introns[index]
        found: dict[int, list[Gene]] = {}
        for left, right in product(range(-NUDGE, NUDGE + 1), repeat=2):
            start, end = intron.start + left, intron.end + right
            if (right - left - self._spare * (not gene.partial_stop)) % 3 or start >= end:
                continue
            if fitted_rule(genome, Span(start, end), gene.strand):
                exons = edges_of(gene)
                exons[index : index + 2] = (exons[index][0], start), (end, exons[index + 1][1])
                try:
                    moved = with_exons(genome, gene, exons)
                except EditError:
                    continue
                if "*" not in moved.protein(genome, self._code):
                    found.setdefault(abs(left) + abs(right), []).append(moved)
        if not found or len(nearest := found[min(found)]) > 1:
            return None
        return self._fix(
            f"Move {ordinal(gene, 'intron', index)} to the nearest junction that fits", nearest[0]
        )

    def _cut_off(self, *, start: bool) -> Fix | None:
        gene, size = self._gene, len(self._genome)
        left = start == (gene.strand is Strand.FORWARD)
        if self._genome.circular or (gene.span.start if left else size - gene.span.end) >= 3:
            return None
        marked = replace(gene, partial_start=True) if start else replace(gene, partial_stop=True)
        return self._fix("Mark it partial, for the sequence ends here", marked)

    def _fix(self, title: str, gene: Gene) -> Fix:
        step = f"Fix {gene.name}"
        return Fix(title, partial(edits.reshape, id=self._curated.id, shape=gene, title=step))

    def _codon(self, number: int) -> Span:
        gene = self._gene
        offsets = (min(gene.phase + 3 * number + n, gene.coding_length - 1) for n in (0, 2))
        low, high = sorted(base_at(gene, offset) for offset in offsets)
        return Span(low, high + 1)

    def _problem(self, reason: Reason, text: str, span: Span, fix: Fix | None) -> Problem:
        span = span.shifted(self._genome.wrap(span.start) - span.start)
        return Problem(reason, f"{self._gene.name} {text}", span, self._curated.id, fix)


def _translate_afresh(document: Document, id: int) -> Change:
    old = document.find(id)
    assert old.shape
    return stored(document, reshaped(old, old.shape, document.genome), f"Translate {old.name}")
