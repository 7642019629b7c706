"""Keeps what is worked out for a member, so that one more genome costs only its own work."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar
from weakref import WeakKeyDictionary

from cristae.curation.genome_set.members import Member

Result = TypeVar("Result")


def kept_by_member(work: Callable[[Member], Result]) -> Callable[[Member], Result]:
    """A result lasts as long as its member does, so it must not hold that member."""
    kept: WeakKeyDictionary[Member, Result] = WeakKeyDictionary()

    @wraps(work)
    def once(member: Member) -> Result:
        if member not in kept:
            kept[member] = work(member)
        return kept[member]

    return once
