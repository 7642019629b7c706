"""The checks that need only one curated protein gene and its bases."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache, partial
from itertools import product

from cristae.curation import edits
from cristae.curation.checks.problem import Fix, Problem, Reason
from cristae.curation.companions import reshaped
from cristae.curation.document import Change, Document
from cristae.curation.edits.features import runs_to_edit, stored
from cristae.curation.frames import in_frame_starts, run_to_stop
from cristae.curation.structure import base_at, edges_of, part_title, recut, with_exons
from cristae.errors import EditError
from cristae.genome import Clade, Feature, Gene, Genome, Span, Strand, genetic_code
from cristae.genome.runs import is_skip
from cristae.genome.sequence import wrapped
from cristae.genome.soundness import STANDARD_CODE
from cristae.genome.splicing import fitted_rule, rule_title, silent_slides, with_intron_moved
from cristae.genome.translation import is_spelt, short_stop, transcript, translate

NUDGE = 5
"""Bases by which each end of an intron is tried, to mend a junction. Beyond, chance fits abound."""
NEAR_THE_END = 0.9
"""An inner stop beyond this share of a gene is taken for its true end."""
NEAR_START = 30
"""Bases within which a start codon is clearly the one that was meant."""


@lru_cache(maxsize=1024)
def gene_problems(genome: Genome, clade: Clade, cds: Feature) -> tuple[Problem, ...]:
    """Cached, so that an edit checks only the gene that it changed."""
    if not (cds.codes and cds.runs):
        return ()
    recoded = cds.has("exception") or not cds.shape
    if recoded and cds.has("translation") and not cds.has("transl_table"):
        # These are plants' genes, whose records leave the standard code unstated.
        genome = replace(genome, code=STANDARD_CODE)
    return tuple(_GeneChecks(genome, clade, cds).problems())


class _GeneChecks:
    """A run is named by its index from the 5' end, and the last by -1."""

    def __init__(self, genome: Genome, clade: Clade, cds: Feature) -> None:
        assert genome.code
        self._genome, self._feature, self._runs = genome, cds, cds.runs
        self._code = genetic_code(genome.code)
        self._cds, self._letters = transcript(cds, genome)[cds.phase :], translate(cds, genome)
        ends_short = clade.completes_stops(genome.code) and short_stop(cds, genome)
        if 3 * len(self._letters) < len(self._cds) and ends_short:
            self._letters += "*"
        # A stop that polyadenylation completes has a letter, but not three bases.
        self._spare = 0 if 3 * len(self._letters) > len(self._cds) else len(self._cds) % 3

    def problems(self) -> Iterator[Problem]:
        if is_spelt(self._feature, self._genome):
            yield from self._start()
            yield from self._frame_and_stops()
            yield from self._qualifiers()
        yield from self._junctions()

    def _start(self) -> Iterator[Problem]:
        gene = self._runs[0]
        if gene.partial_start or self._letters.startswith("M"):
            return
        fix = self._cut_off(start=True)
        starts = in_frame_starts(self._genome, gene, self._code)
        near = [start for start in starts if abs(start.shift) <= NEAR_START]
        if near and not fix:
            best = min(near, key=lambda start: (start.codon != "ATG", abs(start.shift)))
            fix = self._fix(f"Start at the {best.codon} at {best.position + 1:,}", best.gene, 0)
        text = f"begins with {self._cds[:3]}, which is no start in code {self._code.number}"
        yield self._problem(Reason.NO_START, text, self._codon(0), fix)

    def _frame_and_stops(self) -> Iterator[Problem]:
        gene, letters = self._runs[-1], self._letters
        broken = bool(self._spare) and not gene.partial_stop
        inner = letters if self._spare else letters[:-1]
        if broken:
            text = f"has {len(self._cds):,} coding bases, which are not whole codons"
            yield self._problem(
                Reason.BROKEN_FRAME,
                text,
                self._feature.span,
                self._mend() or self._cut_off(start=False),
            )
        if count := inner.count("*"):
            first, fix = inner.index("*"), self._mend()
            run, at = self._feature.run_at(self._feature.phase + 3 * first)
            if not fix and run is gene and first >= NEAR_THE_END * len(letters):
                # Cut by the letters and not by the bases, for editing may have made this stop.
                cut = replace(recut(self._genome, run, 0, at + 3), partial_stop=False)
                fix = self._fix("End at the first stop", cut, -1)
            text = f"has {count} inner stop{'s' * (count > 1)}, the first at codon {first + 1}"
            yield self._problem(Reason.INNER_STOP, text, self._codon(first), fix)
        if not (broken or gene.partial_stop or letters.endswith("*")):
            fix = self._cut_off(start=False)
            if not count and (ended := run_to_stop(self._genome, gene, self._code)):
                fix = self._fix("Extend to the next stop", ended, -1)
            text = f"ends with {self._cds[-3:]}, which is no stop in code {self._code.number}"
            yield self._problem(Reason.NO_STOP, text, self._codon(max(len(letters) - 1, 0)), fix)

    def _qualifiers(self) -> Iterator[Problem]:
        """An opened record may disagree with itself. An edit leaves no such thing behind."""
        feature, span = self._feature, self._feature.span
        fix = Fix("Translate afresh", partial(_translate_afresh, id=self._feature.id))
        table, stated = feature.get("transl_table"), "".join(feature.get("translation").split())
        if table and table != str(self._code.number):
            text = f"has /transl_table={table}, but the genome has code {self._code.number}"
            yield self._problem(Reason.WRONG_CODE, text, span, fix)
        elif stated and not self._agrees(stated, self._letters):
            if not feature.has("exception"):
                text = "has a /translation that its bases do not spell"
                yield self._problem(Reason.TRANSLATION, text, span, fix)
            # Some records give the protein before editing. A mismatch may be an unlisted edit.
            elif not self._agrees(stated, translate(feature.without("exception"), self._genome)):
                text = "has a /translation that its bases and their listed edits do not spell"
                yield self._problem(Reason.TRANSLATION, text, span, None)

    def _agrees(self, stated: str, letters: str) -> bool:
        """Records differ on the first residue, and on whether a last, partial codon is read."""
        whole = stated[1 : len(stated) - bool(self._spare)]
        return letters.removesuffix("*")[1:] in (stated[1:], whole)

    def _junctions(self) -> Iterator[Problem]:
        flaw = "fits the rule of neither group I nor II"
        if self._genome.nuclear:
            flaw = "is neither GT-AG nor GC-AG"
        for at, index in self._odd_introns():
            text = f"{part_title(self._runs, at, 'intron', index)} {flaw}"
            fix = self._slide(at, index) or self._nudge(at, index)
            yield self._problem(Reason.JUNCTION, text, self._runs[at].introns[index], fix)

    def _odd_introns(self) -> Iterator[tuple[int, int]]:
        for at, run in enumerate(self._runs):
            for index, intron in enumerate(run.introns):
                if not is_skip(intron) and not fitted_rule(self._genome, intron, run.strand):
                    yield at, index

    def _slide(self, at: int, index: int) -> Fix | None:
        genome, gene = self._genome, self._runs[at]
        for by in sorted(silent_slides(genome, gene, index), key=abs):
            if rule := fitted_rule(genome, gene.introns[index].shifted(by), gene.strand):
                title = f"Slide it by {abs(by)} to fit {rule_title(rule)}; the protein stays"
                return self._fix(title, with_intron_moved(gene, index, by), at)
        return None

    def _mend(self) -> Fix | None:
        fixes = [fix for odd in self._odd_introns() if (fix := self._nudge(*odd))]
        return fixes[0] if len(fixes) == 1 else None

    def _nudge(self, at: int, index: int) -> Fix | None:
        """The one nearest junction that fits a rule and leaves an open reading frame."""
        genome, runs = self._genome, self._runs
        gene, intron = runs[at], runs[at].introns[index]
        spare = 0 if self._feature.partial_stop else self._spare
        found: dict[int, list[Gene]] = {}
        for left, right in product(range(-NUDGE, NUDGE + 1), repeat=2):
            start, end = intron.start + left, intron.end + right
            if (right - left - spare) % 3 or start >= end:
                continue
            if fitted_rule(genome, Span(start, end), gene.strand):
                exons = edges_of(gene)
                exons[index : index + 2] = (exons[index][0], start), (end, exons[index + 1][1])
                try:
                    moved = with_exons(genome, gene, exons)
                except EditError:
                    continue
                mended = self._feature.with_runs([*runs[:at], moved, *runs[at + 1 :]], genome)
                if "*" not in translate(mended, genome).rstrip("*"):
                    found.setdefault(abs(left) + abs(right), []).append(moved)
        if not found or len(nearest := found[min(found)]) > 1:
            return None
        title = f"Move {part_title(runs, at, 'intron', index)} to the nearest junction that fits"
        return self._fix(title, nearest[0], at)

    def _cut_off(self, *, start: bool) -> Fix | None:
        at = 0 if start else -1
        gene, size = self._runs[at], len(self._genome)
        left = start == (gene.strand is Strand.FORWARD)
        if self._genome.circular or (gene.span.start if left else size - gene.span.end) >= 3:
            return None
        marked = replace(gene, partial_start=True) if start else replace(gene, partial_stop=True)
        return self._fix("Mark it partial, for the sequence ends here", marked, at)

    def _fix(self, title: str, run: Gene, at: int) -> Fix:
        step = f"Fix {run.name}"
        return Fix(
            title, partial(edits.reshape, id=self._feature.id, shape=run, title=step, run=at)
        )

    def _codon(self, number: int) -> Span:
        """As much of it as lies in the run of its first base."""
        cds = self._feature
        run, first = cds.run_at(cds.phase + 3 * number)
        low, high = sorted(base_at(run, min(first + n, run.coding_length - 1)) for n in (0, 2))
        return Span(low, high + 1)

    def _problem(self, reason: Reason, text: str, span: Span, fix: Fix | None) -> Problem:
        span = wrapped(span, self._genome)
        return Problem(reason, f"{self._feature.name} {text}", span, self._feature.id, fix)


def _translate_afresh(document: Document, id: int) -> Change:
    old = document.find(id)
    return stored(
        document, reshaped(old, runs_to_edit(document, id), document), f"Translate {old.name}"
    )
