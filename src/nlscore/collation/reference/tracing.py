"""Telling which rule and which character gave each byte of a key."""

from collections.abc import Sequence

from nlscore._support.utf16 import to_units
from nlscore.collation.reference import kana, keys
from nlscore.collation.reference.elements import Element
from nlscore.collation.reference.scanner import Scanner
from nlscore.collation.settings import Settings
from nlscore.protocol import Level, Step, Trace


def trace(settings: Settings, text: str, comparing: bool) -> Trace:
    elements = list(Scanner(settings, to_units(text), comparing))
    character_of = [index for index, character in enumerate(text) for _ in to_units(character)]
    steps: list[Step] = []
    owners: list[list[int]] = [[] for _ in keys.LEVEL_NAMES]
    _, diacritic_owners, _, kana_owners, _ = owners
    for element, weights in zip(elements, _contributions(settings, elements), strict=True):
        _add(
            steps,
            Step(character_of[element.start], character_of[element.end - 1] + 1, element.rule.value, weights),
        )
        if element.mark is not None:
            # A mark takes over the byte that it changes.
            del diacritic_owners[-1:]
        for level, given in zip(owners, weights, strict=True):
            level += [len(steps) - 1] * len(given)
    if settings.order.reverse_diacritics:
        diacritic_owners.reverse()
    kana_owners[:] = kana_owners[:: kana.GROUP_COUNT] * kana.GROUP_COUNT

    primaries, diacritics, cases, kana_entries, punctuation = keys.untrimmed(settings, elements)
    whole = primaries, diacritics, cases, b"".join(kana.by_group(kana_entries)), punctuation
    levels = map(Level, keys.LEVEL_NAMES, keys.levels(settings, elements), map(tuple, owners), whole)
    return Trace(text, tuple(steps), tuple(levels))


def _add(steps: list[Step], step: Step) -> None:
    """The members of an expansion make one step, as do the two halves of a surrogate pair."""
    if steps and step.start < steps[-1].end:
        last = steps.pop()
        step = last._replace(end=step.end, weights=tuple(map(bytes.__add__, last.weights, step.weights)))
    steps.append(step)


def _contributions(settings: Settings, elements: Sequence[Element]) -> list[tuple[bytes, ...]]:
    """What each element gives each level, before marks are added up and anything is trimmed."""
    given: list[tuple[bytes, ...]] = []
    primary_bytes = 0
    for element in elements:
        primary_bytes += len(element.primary)
        diacritic = element.diacritic if element.mark is None else bytes([element.mark])
        entry = (
            keys.punctuation_entry(settings, primary_bytes // 2, element.punctuation)
            if element.punctuation
            else b""
        )
        given.append((element.primary, diacritic, element.case, element.kana, entry))
    return given
