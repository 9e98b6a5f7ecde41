"""A doubt as one sentence: the collator by its user's name, the characters, where they are, and the mend."""

from collections.abc import Sequence
from typing import NamedTuple

from nlscore._support.display import named, visible
from nlscore.collation.doubts.concerns import Concern
from nlscore.errors import DoubtfulValueError

_NO_REMEDY = "check the result against the real system"
_LONGEST_QUOTE = 40


class Sighting(NamedTuple):
    """Where a concern was first met by one character. The place may be unknown, and so empty."""

    character: str
    place: str
    concern: Concern


def on_every_value(label: str, concern: Concern) -> str:
    return _sentence(label, "any value", [concern])


def on_characters(label: str, sightings: Sequence[Sighting], most: int) -> str:
    """The sightings share a remedy. Those that follow one another in one place name it once."""
    shown = sightings[:most]
    next_places = [*(sighting.place for sighting in shown[1:]), ""]
    names = [
        named(character) + (_at(place) if place != next_place else "")
        for (character, place, _), next_place in zip(shown, next_places, strict=True)
    ]
    *others, last = *names, *["other characters"] * (len(sightings) > most)
    subject = f"{', '.join(others)} and {last}" if others else last
    return _sentence(label, subject, [sighting.concern for sighting in shown])


def refusal(label: str, text: str, sighting: Sighting) -> DoubtfulValueError:
    quoted = f'"{visible(text[:_LONGEST_QUOTE])}{"…" * (len(text) > _LONGEST_QUOTE)}"{_at(sighting.place)}'
    subject = quoted if sighting.concern.marks is None else f"{named(sighting.character)} in {quoted}"
    why = _sentence(label, subject, [sighting.concern])
    return DoubtfulValueError(f"exact values were asked for, but {why[0].lower()}{why[1:]}")


def _at(place: str) -> str:
    return place and f" {'on' if place.startswith('line') else 'in'} {place}"


def _sentence(label: str, subject: str, concerns: Sequence[Concern]) -> str:
    reasons = " and ".join(dict.fromkeys(concern.reason for concern in concerns if concern.reason))
    because = reasons and f" because {reasons}"
    return f"Under {label}, {subject} may sort wrongly{because}; {concerns[0].remedy or _NO_REMEDY}."
