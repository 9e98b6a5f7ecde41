"""Where text can be cut and weighed in parts (UTS #10, section 9.5)."""

from nlscore.uca.data.table import ElementTable
from nlscore.uca.weighting import Weighting


def needs_context(character: str, table: ElementTable, weighting: Weighting) -> bool:
    """Whether a cut before the character can change any weight, on either side of it."""
    nfd = table.characters.nfd(character)
    return (
        any(table.characters.combining_classes(nfd[0]))
        or table.continues_contraction(nfd[0])
        or (weighting.settings.numeric and table.characters.digit(nfd[0]) is not None)
        or (weighting.shifts and not _opens_with_primary(nfd[0], table))
    )


def _opens_with_primary(character: str, table: ElementTable) -> bool:
    """Whether the character has a primary weight first, whatever contraction it may start."""
    possible = [table.elements_of[character]]
    if character in table.contraction_prefixes:
        possible += [elements for text, elements in table.contractions.items() if text[0] == character]
    return all(elements[0].primary for elements in possible)
