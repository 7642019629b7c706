"""What the databases would object to in a genome's features, with the edits that mend it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from Bio.SeqUtils import seq3

from cristae.annotation.result import SURE
from cristae.annotation.warnings import SHORTEST_GAP
from cristae.curation import edits
from cristae.curation.checks.genes import gene_problems
from cristae.curation.checks.open_ends import needless_ends
from cristae.curation.checks.problem import Fix, Reason
from cristae.curation.checks.rnas import anticodon_flaw
from cristae.curation.document import Change, Document, as_curated
from cristae.curation.edits.features import insert
from cristae.curation.export import uncurated
from cristae.curation.genome_set.members import Member
from cristae.curation.structure import recut
from cristae.curation.submission.objection import Objection, Severity
from cristae.curation.transfer import amino_acid, amino_acid_read, folded_anticodon
from cristae.formats.insdc.conventions import is_edited
from cristae.formats.proteins import under_own_code
from cristae.genome import Feature, Genome, Span, Status
from cristae.genome.grouping import TRANSCRIBED
from cristae.genome.remote import records_named
from cristae.genome.runs import Gap
from cristae.genome.suspicion import LOW_QUALITY, is_marked

SHORTEST_INTRON = 11
"""Bases. NCBI takes a shorter one for a frameshift in disguise."""

_CODES = {
    Reason.NO_START: "StartCodon",
    Reason.NO_STOP: "NoStop",
    Reason.BROKEN_FRAME: "NoStop",
    Reason.INNER_STOP: "InternalStop",
}
_EXCUSES = ("ribosomal_slippage", "exception", LOW_QUALITY[0])

_Flaw = tuple[Severity, str, str, Fix | None]
"""With its code, its words after the feature's name, and a fix for the feature once curated."""


def feature_objections(member: Member, *, predicted: bool) -> Iterator[Objection]:
    """Of the curated features, and if `predicted` of those that await a verdict too."""
    document, genome = member.document, member.genome
    features = [*document.features, *(uncurated(document, member.annotation) if predicted else ())]
    seen: set[object] = set()
    for feature in features:
        # A fix for a predicted feature first makes it a curated one, which then has this id.
        own = feature if feature.id else replace(as_curated(feature), id=document.next_id)
        flaws = [*_of_cds(own, member)] if own.codes and genome.code else []
        flaws += (*_of_any(own, genome, features), *_in_gaps(own, genome))
        if (likeness := (own.kind, own.parts, own.name)) in seen:
            flaws.append((Severity.ERROR, "FeatContentDup", "is there twice", _removal(own)))
        seen.add(likeness)
        for severity, code, text, fix in flaws:
            if fix and not feature.id:
                fix = Fix(fix.title, partial(_once_curated, feature, fix.edit))
            yield Objection(
                severity, code, f"{feature.name} {text}", None, feature.span, feature, fix
            )
        yield from _doubts(feature)


def _once_curated(
    feature: Feature, edit: Callable[[Document], Change], document: Document
) -> Change:
    return edit(insert(document, feature).document)


def _of_cds(cds: Feature, member: Member) -> Iterator[_Flaw]:
    genome = under_own_code(cds, member.genome)
    if records_named(cds):
        text = f"goes on in {', '.join(records_named(cds))}; it is written as partial, with a note"
        yield Severity.WARNING, "FarLocation", text, None
        return
    if genome.code != member.genome.code:
        text = f"has code {genome.code}, and the genome {member.genome.code}"
        yield Severity.WARNING, "GenCodeMismatch", text, None
    if is_edited(cds) and not cds.has("translation"):
        yield Severity.ERROR, "NoProtein", "is edited, but its protein is not stated", None
    pseudo = Fix("Mark it as a pseudogene", partial(edits.set_pseudo, id=cds.id, pseudo=True))
    for problem in gene_problems(genome, member.clade, cds):
        if code := _CODES.get(problem.reason):
            text = problem.message.removeprefix(cds.name).strip(" :")
            last_resort = pseudo if problem.reason is Reason.INNER_STOP else None
            # Under an exception NCBI takes the stated protein on trust.
            severity = Severity.WARNING if is_edited(cds) else Severity.ERROR
            yield severity, code, text, problem.fix or last_resort
    gaps = (gap for run in cds.runs for gap in run.introns)
    if any(len(gap) < SHORTEST_INTRON for gap in gaps) and not any(map(cds.has, _EXCUSES)):
        slip = partial(edits.set_qualifier, id=cds.id, key=_EXCUSES[0], values=[None])
        fix = Fix("Call it ribosomal slippage", slip) if Gap.SKIP in cds.gaps else None
        text = f"has an intron of under {SHORTEST_INTRON} bases, and does not say why"
        yield Severity.WARNING, "ShortIntron", text, fix
    protein = cds.get("translation")
    if 2 * protein.count("X") > len(protein):
        yield Severity.WARNING, "CDShasTooManyXs", "is mostly unknown bases", None


def _of_any(feature: Feature, genome: Genome, features: Sequence[Feature]) -> Iterator[_Flaw]:
    if feature.kind == "tRNA" and not feature.pseudo:
        if not amino_acid(feature):
            yield Severity.ERROR, "MissingTrnaAA", "names no amino acid", _by_fold(feature, genome)
        elif feature.has("anticodon") and (text := anticodon_flaw(genome, feature)):
            yield Severity.WARNING, "BadAnticodonAA", text, None
    if feature.kind == "rRNA" and not feature.get("product") and "RNA" not in feature.get("gene"):
        yield Severity.WARNING, "rRNADoesNotHaveProduct", "has no product", None
    if len({part.strand for part in feature.parts}) > 1 and not feature.has("trans_splicing"):
        mark = partial(edits.set_qualifier, id=feature.id, key="trans_splicing", values=[None])
        fix = (
            Fix("Mark it as trans-spliced", mark)
            if feature.kind in TRANSCRIBED
            else _removal(feature)
        )
        yield Severity.ERROR, "MixedStrand", "is on both strands, but not trans-spliced", fix
    if feature.kind != "CDS" or feature.pseudo or records_named(feature):
        return
    if ends := needless_ends(feature, features, genome):
        end = 5 if ends[0] else 3
        text = f"is open at its {end}' end, where there is no gap or end of the sequence"
        yield Severity.WARNING, "PartialProblem", text, None


def _in_gaps(feature: Feature, genome: Genome) -> Iterator[_Flaw]:
    """An end or a junction among unknown bases is a guess."""
    if feature.kind not in TRANSCRIBED or not (shape := feature.shape):
        return

    def unknown(at: int) -> bool:
        near = genome.fetch(Span(at - SHORTEST_GAP + 1, at + SHORTEST_GAP))
        beyond = not genome.circular and min(at, len(genome) - 1 - at) < SHORTEST_GAP
        return "N" * SHORTEST_GAP in near and not beyond

    edges = (
        at for span in shape.introns for at in (span.start - 1, span.start, span.end - 1, span.end)
    )
    if any(map(unknown, edges)):
        yield Severity.WARNING, "IntervalBeginsOrEndsInGap", "has a junction in a gap", None
    opens, closes = map(unknown, (shape.span.start, shape.span.end - 1)[:: shape.strand])
    if opens or closes:
        bases = shape.cds(genome)
        start = len(bases) - len(bases.lstrip("N")) if opens else 0
        end = len(bases.rstrip("N")) if closes else len(bases)
        fix = _removal(feature)
        if start < end:
            cut = replace(
                recut(genome, shape, start, end),
                phase=(shape.phase - start) % 3 if feature.codes else 0,
                partial_start=opens or shape.partial_start,
                partial_stop=closes or shape.partial_stop,
            )
            fix = Fix(
                "Cut it at the gap, as partial", partial(edits.reshape, id=feature.id, shape=cut)
            )
        text = f"{'begins' if opens else 'ends'} in a gap"
        yield Severity.WARNING, "FeatureBeginsOrEndsInGap", text, fix


def _removal(feature: Feature) -> Fix:
    return Fix("Delete it", partial(edits.delete, id=feature.id))


def _by_fold(trna: Feature, genome: Genome) -> Fix | None:
    bases = folded_anticodon(genome, trna)
    read = amino_acid_read(genome, bases)
    if read in ("", "X", "*"):
        return None
    product = f"tRNA-{seq3(read)}"
    name = partial(edits.set_qualifier, id=trna.id, key="product", values=[product])
    return Fix(f"Call it {product}, for the anticodon {bases} of its fold", name)


def _doubts(feature: Feature) -> Iterator[Objection]:
    """No validator knows of these, and a database would keep them for good."""
    doubt = partial(Objection, Severity.WARNING, span=feature.span, feature=feature)
    sure = feature.confidence.gene if feature.confidence else 1
    if feature.status is Status.DOUBTFUL:
        yield doubt("Doubtful", f"{feature.name} is still marked doubtful")
    elif feature.codes and is_marked(feature):
        text = "has a suspected frameshift or stop, and is submitted as of low quality"
        yield doubt("LowQuality", f"{feature.name} {text}")
    elif feature.predicted and sure < SURE:
        yield doubt("Unsure", f"{feature.name} is only {int(100 * sure)}% sure, and has no verdict")
