"""A change of one genome's bonuses, as the other genomes of its set take it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from cristae.curation.document import Document
from cristae.hints import Bonuses, Scale


@dataclass(frozen=True)
class BonusShift:
    """A bonus of None stands for the default, which in another genome may be another model's.

    `loaded` are the groups of the curator's hints, which only some genomes may have.
    """

    bonuses: Mapping[str, float | None]
    switches: Mapping[str, bool]
    scale: Scale | None
    loaded: frozenset[str]

    @classmethod
    def between(
        cls, old: Bonuses, new: Bonuses, usual: Bonuses, imposed: Collection[str], source: Document
    ) -> "BonusShift":
        """What differs, and all that `new` says of the `imposed` groups."""
        bonuses = {
            group: None if bonus == usual.groups.get(group) else bonus
            for group, bonus in new.groups.items()
            if group in imposed or bonus != old.groups.get(group)
        }
        switches = {group: group not in new.off for group in (old.off ^ new.off).union(imposed)}
        scale = new.scale if imposed or new.scale is not old.scale else None
        return cls(
            bonuses, switches, scale, _hint_groups(source).intersection({*bonuses, *switches})
        )

    def of(self, document: Document) -> Bonuses:
        """Its bonuses afterwards. A group of hints that it does not have is not taken."""
        absent = self.loaded and self.loaded - _hint_groups(document)
        own = document.bonuses
        for group in self.switches.keys() - absent:
            own = own.switched(group, on=self.switches[group])
        groups = {**own.groups, **{g: b for g, b in self.bonuses.items() if g not in absent}}
        stated = {group: bonus for group, bonus in groups.items() if bonus is not None}
        return replace(own, groups=stated, scale=self.scale or own.scale)


def _hint_groups(document: Document) -> frozenset[str]:
    return frozenset(hint.group for hint in document.hints)
