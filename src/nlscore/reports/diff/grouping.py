"""Gathers findings by cause, or by Unicode block."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain

from nlscore.reports.diff.findings import Cause, Change, Finding, Group, Reason
from nlscore.reports.render import wording
from nlscore.uca.data.blocks import block_of

# A script that moves as a whole is one piece of news, not one for each of its letters.
_MOST_NAMED_IN_A_BLOCK = 5

_GRAVITY = {change: rank for rank, change in enumerate(Change)}


def by_cause(findings: Iterable[Finding], labels: tuple[str, str]) -> tuple[Group, ...]:
    """The groups, gravest kind first, and within a kind the largest first."""
    exact = defaultdict(list)
    for finding in findings:
        exact[finding.change, finding.cause].append(finding)
    families: dict[tuple[object, ...], list[list[Finding]]] = defaultdict(list)
    for (change, cause), alike in exact.items():
        families[change, cause.reason, cause.levels, _family(cause)].append(alike)
    groups = chain.from_iterable(_groups(family, labels) for family in families.values())
    return tuple(sorted(groups, key=lambda g: (_GRAVITY[g.change], -len(g.findings), g.description)))


def _family(cause: Cause) -> str | None:
    """The block of a single character. Numbers are one family, and any other sequence is its own."""
    if cause.reason is Reason.NUMBER:
        return None
    return block_of(cause.characters) if len(cause.characters) == 1 else cause.characters


def _groups(family: list[list[Finding]], labels: tuple[str, str]) -> Iterator[Group]:
    family.sort(key=len, reverse=True)
    cause = family[0][0].cause
    if cause.reason is Reason.NUMBER:
        yield _group("A run of digits", family, labels)
    elif len(family) > _MOST_NAMED_IN_A_BLOCK:
        characters = [alike[0].cause.characters for alike in family]
        yield _group(wording.many(characters, block_of(cause.characters)), family, labels)
    else:
        for alike in family:
            yield _group(wording.subject(alike[0].cause), [alike], labels)


def _group(subject: str, parts: list[list[Finding]], labels: tuple[str, str]) -> Group:
    # One finding of each part comes first, so that a few examples show different characters.
    findings = (*(part[0] for part in parts), *chain.from_iterable(part[1:] for part in parts))
    first = findings[0]
    return Group(first.change, f"{subject} {wording.predicate(first.cause, labels)}", findings)


def by_block(findings: Iterable[Finding]) -> tuple[Group, ...]:
    """The groups of findings on single characters, in the order of the code space."""
    blocks: dict[str, dict[Change, list[Finding]]] = defaultdict(lambda: defaultdict(list))
    for finding in sorted(findings, key=lambda finding: finding.value):
        blocks[block_of(finding.value)][finding.change].append(finding)
    return tuple(
        Group(change, block, tuple(kinds[change]))
        for block, kinds in blocks.items()
        for change in Change
        if change in kinds
    )
