"""A chart as a page, as text and as JSON."""

import math
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from attrs import asdict

from nlscore._support.display import code_points, json_text, visible
from nlscore.errors import UnsupportedError
from nlscore.reports.chart.layout import REGROUP, Chart, ChartEntry, ChartRow
from nlscore.reports.diff.findings import Change
from nlscore.reports.provenance import counted
from nlscore.reports.render.wording import TITLES

Line = tuple[ChartRow | None, ...]

_CHANGES = {
    Change.REORDER.value: (TITLES[Change.REORDER], "takes another place in the order"),
    REGROUP: ("Regroup", "keeps its place, but shares its row with others"),
    Change.MERGE.value: (TITLES[Change.MERGE], "equals another on the second side only"),
    Change.SPLIT.value: (TITLES[Change.SPLIT], "equals another on the first side only"),
    Change.LOST_WEIGHT.value: (TITLES[Change.LOST_WEIGHT], "counts on the first side only"),
    Change.GAINED_WEIGHT.value: (TITLES[Change.GAINED_WEIGHT], "counts on the second side only"),
}
_KINDS = {"N": "Digits and numbers", "M": "Marks"}
_SCRIPTS = {"CJK": "Ideographs", "HIRAGANA": "Kana", "KATAKANA": "Kana"}
_SHORTEST_SECTION = 3
_MOST_IN_A_SHORT_ROW = 2
# Short rows are set in columns, which a reader can follow only if they fit on a screen.
_LINES_A_SHEET = 96


class _Section(NamedTuple):
    title: str
    lines: list[Line]

    @property
    def has_short_rows(self) -> bool:
        sizes = [len(row.entries) for line in self.lines for row in line if row]
        return 10 * sum(size > _MOST_IN_A_SHORT_ROW for size in sizes) < len(sizes)

    @property
    def sheets(self) -> list[list[Line]]:
        size = math.ceil(len(self.lines) / math.ceil(len(self.lines) / _LINES_A_SHEET))
        return [self.lines[start : start + size] for start in range(0, len(self.lines), size)]


def chart_pieces(chart: Chart, format: str) -> Iterator[str]:
    if format not in _WRITERS:
        raise UnsupportedError(f"a chart is written as html, text or json, and not as {format}")
    return _WRITERS[format](chart)


def _page(chart: Chart) -> Iterator[str]:
    from nlscore.reports.render.pages import render_page

    yield render_page(
        "chart",
        chart=chart,
        scope=_scope(chart),
        sections=_sections(chart.lines),
        changes=_CHANGES,
        moved=_moved(chart),
        accents=_accents,
        glyph=_glyph,
        spelt=_spelt,
        name=_name,
        code_points=code_points,
        weight=_weight,
    )


def _text(chart: Chart) -> Iterator[str]:
    yield f"{visible(' → '.join(side.label for side in chart.sides))}: {_scope(chart)}\n"
    for index, side in enumerate(chart.sides):
        rows = chart.rows(index)
        width = max(len(_weight(row)) for row in rows)
        yield "\n" + f"{visible(side.label)}\n" * (len(chart.sides) > 1)
        for row in rows:
            accents = (
                " ".join("=".join(_spelt(entry.text) for entry in tie) for tie in ties)
                for ties in _accents(row)
            )
            yield f"  {_weight(row):<{width}}  {'  '.join(accents)}\n"
    yield "\n" * bool(chart.changes)
    for change, texts in _moved(chart).items():
        yield f"{_CHANGES[change][0]} ({len(texts):,}): {' '.join(map(_spelt, texts))}\n"
    yield from (f"\nNote: {visible(note)}\n" for note in chart.notes)


def _json(chart: Chart) -> Iterator[str]:
    sides = [
        asdict(side) | {"rows": list(map(_row_as_data, chart.rows(index)))}
        for index, side in enumerate(chart.sides)
    ]
    data = {"scope": chart.scope, "sides": sides, "changes": chart.changes, "notes": chart.notes}
    yield json_text(data) + "\n"


_WRITERS = {"html": _page, "text": _text, "json": _json}


def _row_as_data(row: ChartRow) -> dict[str, object]:
    entries = [{"text": entry.text, "key": entry.key.hex()} for entry in row.entries]
    return {"primary": row.primary.hex(), "level": row.level, "entries": entries}


def _scope(chart: Chart) -> str:
    lengths = [len(entry.text) for row in chart.rows() for entry in row.entries]
    characters = lengths.count(1)
    more = f", with {counted(len(lengths) - characters, 'contraction')}" * (characters < len(lengths))
    return f"{counted(characters, 'character')} of {chart.scope}{more}"


def _moved(chart: Chart) -> dict[str, list[str]]:
    """The texts of each kind of change that occurs, with those that have a shape first."""
    texts = sorted(chart.changes, key=lambda text: (not _glyph(text), text))
    kinds = {change: [text for text in texts if chart.changes[text] == change] for change in _CHANGES}
    return {change: members for change, members in kinds.items() if members}


def _accents(row: ChartRow) -> list[list[list[ChartEntry]]]:
    """The entries by their accent and, within that, by their whole key."""
    by_accent = groupby(row.entries, attrgetter("accent"))
    return [[list(tie) for _, tie in groupby(cases, attrgetter("key"))] for _, cases in by_accent]


def _weight(row: ChartRow) -> str:
    return row.primary.hex() or row.level or "none"


def _glyph(text: str) -> str:
    """The text as it can be drawn, or nothing if it has no shape."""
    if visible(text) != text or text.isspace():
        return ""
    return "◌" + text if unicodedata.category(text[0])[0] == "M" else text


def _spelt(text: str) -> str:
    return _glyph(text) or f"<{code_points(text)}>"


def _name(text: str) -> str:
    unnamed = {"Cc": "control character", "Co": "private use", "Cs": "surrogate"}
    return " + ".join(
        unicodedata.name(c, "") or unnamed.get(unicodedata.category(c), "unnamed") for c in text
    )


def _sections(lines: Sequence[Line]) -> list[_Section]:
    """A few rows of another kind, such as ™ among the letters, do not start a section."""
    sections: list[_Section] = []
    for title, members in groupby(lines, _title):
        run = list(members)
        is_aside = len(run) < _SHORTEST_SECTION and all(map(_has_primary, run))
        if sections and (title == sections[-1].title or (is_aside and _has_primary(sections[-1].lines[0]))):
            sections[-1].lines.extend(run)
        else:
            sections.append(_Section(title, run))
    return sections


def _has_primary(line: Line) -> bool:
    return any(row and row.primary for row in line)


def _title(line: Line) -> str:
    if not _has_primary(line):
        return "No primary weight"
    # Unicode's compatibility forms make ª and ｶ letters of their scripts.
    first = unicodedata.normalize("NFKC", next(filter(None, line)).entries[0].text)[0]
    kind, script = unicodedata.category(first)[0], unicodedata.name(first, "Other").split()[0]
    return _SCRIPTS.get(script, script.title()) if kind == "L" else _KINDS.get(kind, "Symbols")
