"""Gathers findings by cause, or by Unicode block."""

from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from nlscore.reports.diff.findings import Cause, Change, Finding, Group, Reason
from nlscore.reports.diff.ledger import SAMPLE, Ledger
from nlscore.reports.render import wording
from nlscore.uca.data.blocks import block_of

# A script that moves as a whole is one piece of news, not one for each of its letters.
_MOST_NAMED_IN_A_BLOCK = 5

_GRAVITY = {change: rank for rank, change in enumerate(Change)}


class _Alike(NamedTuple):
    """The findings with one change and one cause, by their numbers."""

    change: Change
    cause: Cause
    numbers: Sequence[int]


def by_cause(ledger: Ledger, labels: tuple[str, str]) -> tuple[Group, ...]:
    """The groups, gravest kind first, and within a kind the largest first."""
    families: dict[tuple[object, ...], list[_Alike]] = defaultdict(list)
    for (change, cause), numbers in ledger.by_kind():
        families[change, cause.reason, cause.levels, _family(cause)].append(_Alike(change, cause, numbers))
    groups = (
        _group(ledger, subject, parts, labels)
        for family in families.values()
        for subject, parts in _subjects(family)
    )
    left_out = (
        f"Not looked into: the causes below are those of a sample of {SAMPLE:,}; --all finds every cause"
    )
    unsampled = (Group(change, left_out, findings) for change, findings in ledger.unsampled.items())
    return tuple(
        sorted(chain(unsampled, groups), key=lambda g: (_GRAVITY[g.change], -len(g.findings), g.description))
    )


def _family(cause: Cause) -> str | None:
    """The block of a single character. Numbers are one family, and any other sequence is its own."""
    if cause.reason is Reason.NUMBER:
        return None
    return block_of(cause.characters) if len(cause.characters) == 1 else cause.characters


def _subjects(family: list[_Alike]) -> Iterator[tuple[str, list[_Alike]]]:
    family.sort(key=lambda alike: len(alike.numbers), reverse=True)
    cause = family[0].cause
    if cause.reason is Reason.NUMBER:
        yield "A run of digits", family
    elif len(family) > _MOST_NAMED_IN_A_BLOCK:
        yield wording.many([alike.cause.characters for alike in family], block_of(cause.characters)), family
    else:
        yield from ((wording.subject(alike.cause), [alike]) for alike in family)


def _group(ledger: Ledger, subject: str, parts: list[_Alike], labels: tuple[str, str]) -> Group:
    # One finding of each part comes first, so that a few examples show different characters.
    numbers = array("I", chain((p.numbers[0] for p in parts), *(p.numbers[1:] for p in parts)))
    change, cause, _ = parts[0]
    return Group(change, f"{subject} {wording.predicate(cause, labels)}", ledger.findings(numbers))


def by_block(ledger: Ledger) -> tuple[Group, ...]:
    """The groups of findings on single characters, which have no lines, in the order of the code space."""
    blocks: dict[str, dict[Change, list[Finding]]] = defaultdict(lambda: defaultdict(list))
    for change, value, _, other, _, *rest in sorted(ledger.findings(), key=lambda finding: finding.value):
        blocks[block_of(value)][change].append(Finding._make((change, value, None, other, None, *rest)))
    return tuple(
        Group(change, block, tuple(kinds[change]))
        for block, kinds in blocks.items()
        for change in Change
        if change in kinds
    )
