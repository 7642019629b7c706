"""Edits of what informs the prediction. None of them touches a curated feature."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from cristae.curation.document import EVERY_KIND, Change, Document, ModelUsed
from cristae.curation.signals import SignalTrack
from cristae.errors import EditError
from cristae.genome import Feature, Gene, Genome
from cristae.hints import Bonuses, Hint, Interval, Pin
from cristae.hints.accepted import ACCEPTED
from cristae.hints.expression import Track
from cristae.hints.imported import ImportedAnnotation
from cristae.hints.reads import ReadSet
from cristae.phylogeny import Relatives

DRAWN = "drawn"
DRAWN_BONUS = 20.0
"""Nats: enough to overrule the signals and lengths, as someone who draws a hint expects."""


def set_bonuses(
    document: Document, bonuses: Bonuses, defaults: Bonuses | None = None, title: str = ""
) -> Change:
    """Groups that are at their `defaults` are not stored, so they follow a change of model."""
    usual = defaults.groups if defaults else {}
    groups = {group: bonus for group, bonus in bonuses.groups.items() if bonus != usual.get(group)}
    new = replace(document, bonuses=replace(bonuses, groups=groups))
    return Change(title or "Change the bonuses", new)


def add_pin(document: Document, pin: Pin) -> Change:
    """It replaces a pin on the same pattern. Whether all pins can hold shows on decoding."""
    pin = replace(pin, pattern=_placed(pin.pattern, document.genome, "pin"))
    name = f"{'Pin' if pin.required else 'Forbid'} {pin.title}"
    if pin in document.pins:
        return Change(name, document)
    others = tuple(each for each in document.pins if each.pattern != pin.pattern)
    return Change(name, replace(document, pins=(*others, pin)))


def remove_pin(document: Document, pin: Pin) -> Change:
    if pin not in document.pins:
        raise EditError("that pin is no longer there")
    others = tuple(each for each in document.pins if each != pin)
    return Change(f"Unpin: {pin}", replace(document, pins=others))


def draw_hint(
    document: Document,
    intervals: Sequence[Interval],
    *,
    group: str = DRAWN,
    opens: bool = False,
    closes: bool = False,
) -> Change:
    """The new hint is the document's last."""
    if not group.strip():
        raise EditError("a hint needs a group")
    number = 1 + max((hint.number for hint in document.hints), default=0)
    try:
        hint = Hint(tuple(intervals), group, opens=opens, closes=closes, number=number)
    except ValueError as error:
        raise EditError(str(error)) from None
    is_new = all(each.group != group for each in document.hints)
    bonuses = {group: DRAWN_BONUS} if is_new and group == DRAWN else {}
    return add_hints(document, [hint], bonuses)._replace(name="Draw a hint")


def add_hints(
    document: Document, hints: Iterable[Hint], bonuses: Mapping[str, float] | None = None
) -> Change:
    """Hints that are there already do not double. `bonuses` are for groups that have none."""
    placed = [_placed(hint, document.genome, "hint") for hint in hints]
    groups = {hint.group for hint in placed}
    known = {hint for hint in document.hints if hint.group in groups}
    added = tuple(hint for hint in placed if hint not in known)
    tuned = replace(document.bonuses, groups={**(bonuses or {}), **document.bonuses.groups})
    new = replace(document, hints=document.hints + added, bonuses=tuned)
    return Change(f"Add {len(added):,} hint{'s' * (len(added) != 1)}", new)


def remove_hint(document: Document, hint: Hint) -> Change:
    if hint not in document.hints:
        raise EditError("only your own hints can be removed; switch the aligner's off instead")
    others = tuple(each for each in document.hints if each != hint)
    bonuses = document.bonuses.reweighted(hint, hint.weight)
    new = replace(document, hints=others, bonuses=bonuses)
    return Change(f"Remove hint {hint.number} of {hint.group}", new)


def set_reference(document: Document, genes: Iterable[Gene]) -> Change:
    return Change("Change the reference", replace(document, reference=tuple(genes)))


def set_model(document: Document, model: ModelUsed | None) -> Change:
    """`prediction.model_used` makes one. None leaves the choice to the sequence.

    `prediction.with_model` also takes the genome into the nucleus, or out of it.
    """
    title = f"Use the model {model.name}" if model else "Use the model that fits best"
    return Change(title, with_family_names(replace(document, model=model)))


def with_family_names(document: Document) -> Document:
    """With each gene under the name of its family, where the document's clade knows of one."""

    def renamed(feature: Feature) -> Feature:
        family = feature.codes and document.clade.family_of(feature.name)
        return replace(feature, gene_name=family) if family and family != feature.name else feature

    return replace(document, features=tuple(map(renamed, document.features)))


def set_rna_library(document: Document, library: ModelUsed | None) -> Change:
    """`prediction.library_used` makes one. None stands for the shipped library."""
    title = f"Use the RNA library {library.name}" if library else "Use the shipped RNA library"
    return Change(title, replace(document, rna_library=library))


def set_sought(document: Document, kinds: Iterable[str]) -> Change:
    """What is predicted beside the protein genes, which always are."""
    sought = frozenset({"proteins", *map(str, kinds)})
    if unknown := sought - EVERY_KIND:
        raise EditError(f"{min(unknown)!r} is no kind of feature that can be predicted")
    return Change("Choose what is predicted", replace(document, sought=sought))


def add_proteins(document: Document, proteins: Mapping[str, str]) -> Change:
    """Each takes the place of an earlier one of its name."""
    every = tuple({**dict(document.proteins), **proteins}.items())
    title = f"Add {len(proteins):,} protein{'s' * (len(proteins) != 1)}"
    return Change(title, replace(document, proteins=every))


def remove_proteins(document: Document) -> Change:
    return Change("Remove your proteins", replace(document, proteins=()))


def add_accepted(document: Document, proteins: Iterable[tuple[str, str]]) -> Change:
    """Those of `curation.accepted`. If there are any, their group is switched on."""
    added = tuple(proteins)
    every = tuple(dict.fromkeys((*document.accepted, *added)))
    change = switch_accepted(replace(document, accepted=every), on=True)
    return change if added else change._replace(document=document)


def remove_accepted(document: Document) -> Change:
    """Those of the project's other genomes cannot be removed, so the group is switched off."""
    return switch_accepted(replace(document, accepted=()), on=False)


def switch_accepted(document: Document, *, on: bool) -> Change:
    title = "Follow accepted genes" if on else "Stop following accepted genes"
    return Change(title, replace(document, bonuses=document.bonuses.switched(ACCEPTED, on=on)))


def set_relatives(document: Document, relatives: Relatives | None) -> Change:
    """They take the place of any earlier ones. Whether they fit the genome shows on analysis."""
    title = "Load relatives" if relatives else "Remove the relatives"
    return Change(title, replace(document, relatives=relatives))


def add_signals(document: Document, tracks: Iterable[Track]) -> Change:
    """Each takes the place of an earlier one of its name."""
    signals = {each.name: each for each in (*document.signals, *map(SignalTrack.of, tracks))}
    try:
        return Change("Add signal tracks", replace(document, signals=tuple(signals.values())))
    except ValueError as error:
        raise EditError(str(error)) from None


def remove_signals(document: Document) -> Change:
    """The hints that were made from them stay."""
    return Change("Remove the signal tracks", replace(document, signals=()))


def add_reads(document: Document, libraries: Iterable[ReadSet]) -> Change:
    """Each takes the place of an earlier one of its name. Its hints are added with `add_hints`."""
    reads = {each.name: each for each in (*document.reads, *libraries)}
    try:
        return Change("Add reads", replace(document, reads=tuple(reads.values())))
    except ValueError as error:
        raise EditError(str(error)) from None


def add_imported(document: Document, annotations: Iterable[ImportedAnnotation]) -> Change:
    """Each takes the place of an earlier one of its name."""
    imported = {each.name: each for each in (*document.imported, *annotations)}
    return Change("Add an annotation", replace(document, imported=tuple(imported.values())))


def evidence_names(document: Document) -> list[str]:
    """What `remove_evidence` takes: each library, imported annotation, and other group of hints."""
    within = {group for each in document.imported for group in each.groups}
    groups = (each.group for own in (document.hints, document.signals) for each in own)
    names = [each.name for own in (document.reads, document.imported) for each in own]
    return list(dict.fromkeys([*names, *(group for group in groups if group not in within)]))


def remove_evidence(document: Document, name: str) -> Change:
    """The hints of that name go with their bonus, and their reads, features and signals."""
    gone = {name, *(g for each in document.imported if each.name == name for g in each.groups)}
    old = document.bonuses
    bonuses = replace(
        old,
        groups={group: bonus for group, bonus in old.groups.items() if group not in gone},
        weights={hint: weight for hint, weight in old.weights.items() if hint.group not in gone},
        off=old.off - gone,
    )
    new = replace(
        document,
        hints=tuple(each for each in document.hints if each.group not in gone),
        bonuses=bonuses,
        signals=tuple(each for each in document.signals if each.group not in gone),
        reads=tuple(each for each in document.reads if each.name != name),
        imported=tuple(each for each in document.imported if each.name != name),
    )
    return Change(f"Remove {name}", new)


def _placed(hint: Hint, genome: Genome, what: str) -> Hint:
    hint = hint.shifted(0, genome)
    if not genome.holds(hint.span):
        raise EditError(f"the {what} does not fit on {genome.name}, of {len(genome):,} bases")
    return hint
