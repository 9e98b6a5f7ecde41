"""Hangul Jamo. An old syllable sorts just after the modern one nearest to it."""

from collections.abc import Sequence

from nlscore.collation.settings import MIN_WEIGHT, Settings
from nlscore.hooks.answers import Jamo, JamoWeights
from nlscore.tables.weights import JamoRow

_FIRST_SYLLABLE = 0xAC00
_VOWEL_COUNT = 21
_TRAILING_COUNT = 28
_LEADING_FILLER = "\u115f"
_VOWEL_FILLER = "\u1160"
_FILLER_BIT = 0x80
_EXTRA_SCRIPT = 0xFF
_ABSENT = JamoRow(0, 0, 0, 0, 0)

# Leading, vowel and trailing Jamo. Section 3.1.5.2.25 starts the last at the vowels, by a slip.
_MACHINE_CLASSES = (range(0x1100, 0x1160), range(0x1160, 0x11A8), range(0x11A8, 0x11FA))
_FLAT_CLASSES = (
    frozenset([*range(0x1100, 0x1160), *range(0xA960, 0xA97D)]),
    frozenset([*range(0x1160, 0x11A8), *range(0xD7B0, 0xD7C7)]),
    frozenset([*range(0x11A8, 0x1200), *range(0xD7CB, 0xD7FC)]),
)


def weigh(units: str, start: int, settings: Settings) -> JamoWeights:
    if not isinstance(settings.jamo, Jamo):
        return settings.jamo(units, start, settings.order)
    read = _flat_syllable if settings.jamo is Jamo.FLAT_TABLE else _machine_syllable
    return read(units, start, settings) or _lone(units, start, settings)


def _lone(units: str, start: int, settings: Settings) -> JamoWeights:
    """The table keeps a Jamo's real script and primary weight in the two middle fields."""
    _, first, second, _ = settings.order.weight(units[start])
    script, primary = (second, first) if settings.jamo is Jamo.STATE_MACHINE else (first, second)
    return JamoWeights(start + 1, bytes([settings.script_map[script], primary]))


def _machine_syllable(units: str, start: int, settings: Settings) -> JamoWeights | None:
    """Sections 3.1.5.2.16 to 3.1.5.2.20: each class in turn reads the longest sequence that it knows."""
    table = settings.order.jamo
    end = start
    states: list[list[JamoRow]] = []
    for members in _MACHINE_CLASSES:
        first, rows = end, []
        while end < len(units) and ord(units[end]) in members and (row := table.get(units[first : end + 1])):
            rows.append(row)
            end += 1
        if not rows and not states:
            return None
        states.append(rows)
    overall = JamoRow(*map(max, zip(*(row for rows in states for row in rows), strict=True)))
    if not overall.is_old:
        return None
    extras = [max((row.extra_weight for row in rows), default=0) for rows in states]
    # Section 3.1.5.2.17 notes a filler on sight, even the one at which it stops.
    has_filler = _VOWEL_FILLER in units[start : end + 1]
    return JamoWeights(end, _syllable(overall, extras, has_filler, "\u326e", settings), b"", b"")


def _flat_syllable(units: str, start: int, settings: Settings) -> JamoWeights | None:
    """At most one Jamo of each class, with fillers for a missing leading or vowel."""
    end = start
    parts = [_LEADING_FILLER, _VOWEL_FILLER, ""]
    for place, members in enumerate(_FLAT_CLASSES):
        if end < len(units) and ord(units[end]) in members:
            parts[place] = units[end]
            end += 1
    if units[start] not in settings.order.jamo or end == start:
        return None
    if not any(settings.order.jamo.get(part, _ABSENT).is_old for part in parts) and units[start] == parts[0]:
        # A modern syllable is not composed: its leading Jamo stands alone.
        end, parts[1:] = start + 1, [_VOWEL_FILLER, ""]
    leading, vowel, trailing = (settings.order.jamo.get(part, _ABSENT) for part in parts)
    nearest = _ABSENT._replace(
        leading=max(leading.leading, vowel.leading),
        vowel=max(leading.vowel, vowel.vowel),
        trailing=max(leading.trailing, vowel.trailing, trailing.trailing),
    )
    extras = [leading.extra_weight, vowel.extra_weight, trailing.extra_weight if parts[2] else MIN_WEIGHT]
    has_filler = parts[0] == _LEADING_FILLER or parts[1] == _VOWEL_FILLER
    return JamoWeights(end, _syllable(nearest, extras, has_filler, "\u3260", settings))


def _syllable(
    nearest: JamoRow, extras: Sequence[int], has_filler: bool, before_first: str, settings: Settings
) -> bytes:
    offset = (
        (nearest.leading * _VOWEL_COUNT + nearest.vowel) * _TRAILING_COUNT + nearest.trailing - has_filler
    )
    weight = settings.order.weight(chr(_FIRST_SYLLABLE + offset & 0xFFFF) if offset >= 0 else before_first)
    leading, vowel, trailing = extras
    leading = (leading + _FILLER_BIT * has_filler) & 0xFF
    script = settings.script_map[weight.script]
    return bytes(
        [script, weight.primary, _EXTRA_SCRIPT, leading, _EXTRA_SCRIPT, vowel, _EXTRA_SCRIPT, trailing]
    )
