"""The phrases that the text, the CSV and the page share. What comes out is safe for a terminal."""

import re
import unicodedata
from collections.abc import Sequence

from nlscore._support.display import code_points, named, visible
from nlscore.reports.diff.findings import Cause, Change, Comparison, Diff, Finding, Reason
from nlscore.reports.provenance import counted
from nlscore.reports.rows.table import Value

TITLES = {
    Change.MERGE: "Merge",
    Change.LOST_WEIGHT: "Lost weight",
    Change.SPLIT: "Split",
    Change.GAINED_WEIGHT: "Gained weight",
    Change.REORDER: "Reorder",
    Change.RESULT: "Changed result",
    Change.LOST_MATCH: "Lost match",
    Change.OTHER_MATCH: "Other match",
    Change.GAINED_MATCH: "Gained match",
}

_SYMBOLS = {"less": "<", "equal": "=", "greater": ">", "unequal": "≠", "like": "like", "unlike": "not like"}
_MIRRORED: dict[Value, str] = {"less": "greater", "greater": "less"}
_MEANINGS = {
    Change.MERGE: "equal to another value on {after} only, so a unique index would fail there",
    Change.LOST_WEIGHT: "equal to the empty string on {after} only",
    Change.SPLIT: "equal to another value on {before} only, so a lookup would no longer find both",
    Change.GAINED_WEIGHT: "equal to the empty string on {before} only",
    Change.REORDER: "the fewest that must move to give the order of {after}",
    Change.RESULT: "converted differently by {after}",
    Change.LOST_MATCH: "finds a row of the parent on {before} only, so a foreign key would fail on {after}",
    Change.OTHER_MATCH: "finds a row of the parent on both sides, but not the same rows",
    Change.GAINED_MATCH: "finds a row of the parent on {after} only, so a join would give more rows there",
}
_MEANINGS_FOR_PATTERNS = {
    Change.LOST_MATCH: "matches the pattern on {before} only",
    Change.GAINED_MATCH: "matches the pattern on {after} only",
}
_ASPECTS = {"order": "order", "upper": "upper case", "idn": "IDN form", "join": "joins", "like": "matches"}
_LONGEST_CAUSE = 8
_AMBIGUOUS = re.compile('[ "<=>]')

NULL = "<null>"
"""A text that is spelt so is quoted."""


def unit(report: Diff) -> str:
    return "character" if report.of_tables else "value"


def scope(report: Diff) -> str:
    """`the order of 1,204 values (1,190 distinct)`."""
    aspect = _ASPECTS.get(report.what, "encoding")
    repeats = f" ({report.distinct:,} distinct)" if report.distinct != report.values else ""
    return f"the {aspect} of {counted(report.values, unit(report))}{repeats}"


def meaning(change: Change, comparison: Comparison, what: str) -> str:
    meanings = _MEANINGS_FOR_PATTERNS if what == "like" else _MEANINGS
    return meanings[change].format(before=comparison.before.label, after=comparison.after.label)


def subject(cause: Cause) -> str:
    """`U+00DF LATIN SMALL LETTER SHARP S (ß)`."""
    characters = cause.characters[:_LONGEST_CAUSE]
    if not characters:
        return "The value as a whole"
    more = "…" if characters != cause.characters else ""
    return (
        f"{named(characters)}{more} ({characters}{more})"
        if _legible(characters)
        else named(characters) + more
    )


def many(characters: Sequence[str], block: str) -> str:
    """`Each of 12 characters in Cyrillic (U+0450, U+045D, U+0400, …)`."""
    first = characters[:4]
    sample = " ".join(first) if all(map(_legible, first)) else code_points("".join(first))
    return f"Each of {len(characters):,} characters in {block} ({sample} …)"


def _legible(text: str) -> bool:
    """Whether the text shows by itself, and leaves the words around it as they are."""
    return (
        visible(text) == text
        and unicodedata.category(text[0])[0] not in "MZ"
        and not any(unicodedata.bidirectional(character) in ("R", "AL", "AN") for character in text)
    )


def predicate(cause: Cause, labels: tuple[str, str]) -> str:
    """What the sides do differently, as the rest of a sentence about one character."""
    counts = [
        f"at the {level} level on {label}" for level, label in zip(cause.levels, labels, strict=True) if level
    ]
    silent = labels[cause.levels[0] is not None]
    old, new = cause.levels
    levels = f"{old} level" if old == new else f"{old} level before, {new} level after"
    match cause.reason:
        case Reason.WEIGHT if len(counts) == 1:
            return f"has no weight on {silent}, but counts {counts[0]}"
        case Reason.WEIGHT:
            return f"counts {', but '.join(counts)}"
        case Reason.DISTINCTION:
            return f"makes a difference {counts[0]}, but none on {silent}"
        case Reason.EARLIER | Reason.LATER:
            return f"sorts {cause.reason.value} on {labels[1]} ({levels})"
        case Reason.POSITION:
            return f"breaks ties by its position, in the opposite direction on {labels[1]} ({levels})"
        case Reason.NUMBER:
            return f"is read differently, as a number or digit by digit ({levels})"
        case Reason.CONVERSION:
            return "is converted differently"
        case Reason.PADDING:
            return "at the end of a value may be left over on one side only"
        case Reason.SYNTAX:
            return "in the pattern has a meaning on one side, and stands for itself on the other"
        case Reason.MATCHING:
            return "is counted differently by the pattern, or goes with the character before it"
    return "is treated differently"


def shown(text: Value, around: int = 0, longest: int | None = 60) -> str:
    """A value as it stands in a comparison: cut to the part around an index, and quoted where that helps."""
    if text is None:
        return NULL
    if isinstance(text, tuple):
        return f"({', '.join(_in_a_row(shown(cell, 0, longest)) for cell in text)})"
    if longest and len(text) > longest:
        start = max(0, min(around - longest // 2, len(text) - longest))
        end = start + longest
        text = "…" * (start > 0) + text[start:end] + "…" * (end < len(text))
    needs_quotes = not text or _AMBIGUOUS.search(text) or unicodedata.category(text[0])[0] == "M"
    return f'"{visible(text)}"' if needs_quotes else visible(text)


def _in_a_row(cell: str) -> str:
    return f'"{cell}"' if cell[0] != '"' and any(mark in cell for mark in "(,)") else cell


def _as_read(finding: Finding) -> Finding:
    """Of two values that merge or split, the one that comes first in the file is named first."""
    if finding.change not in (Change.MERGE, Change.SPLIT):
        return finding
    change, value, line, other, other_line, before, after, cause = finding
    signs = (_MIRRORED.get(sign, sign) for sign in (before, after))
    return Finding(change, other or "", other_line, value, line, next(signs), next(signs), cause)


def statements(finding: Finding, of_tables: bool) -> tuple[tuple[str, str, str], tuple[str, str, str]]:
    """What holds before and after, each as a value, a sign, and the other value or the result."""
    finding = _as_read(finding)
    is_pair = finding.other and finding.before not in ("like", "unlike")
    around = _first_unlike(finding.value, finding.other) if is_pair else _blamed_at(finding)
    value, other = (spelled(text or "", of_tables, around) for text in (finding.value, finding.other))
    if finding.change is Change.RESULT:
        around = _first_unlike(finding.before or "", finding.after or "")
        before, after = (
            (value, "", "fails") if result is None else (value, "→", shown(result, around))
            for result in (finding.before, finding.after)
        )
    else:
        before, after = ((value, _SYMBOLS[str(sign)], other) for sign in (finding.before, finding.after))
    return before, after


def spelled(text: Value, of_tables: bool, around: int = 0) -> str:
    """A value as `shown`, or a table's character with its code point."""
    if not (of_tables and text and isinstance(text, str)):
        return shown(text, around)
    return f"{code_points(text)} {text}" if _legible(text) else code_points(text)


def _blamed_at(finding: Finding) -> int:
    return finding.value.find(finding.cause.characters) if isinstance(finding.value, str) else 0


def _first_unlike(a: Value, b: Value) -> int:
    return next((i for i, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))


def place(finding: Finding, what: str) -> str:
    """`7, 2`: the lines of the values, in the order of `statements`."""
    if what == "join":
        return f"{finding.line}, parent {finding.other_line}"
    finding = _as_read(finding)
    return ", ".join(str(line) for line in (finding.line, finding.other_line) if line is not None)
