"""Moving whole rows within a sheet's XML, or refusing where that would change what the workbook says."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple
from xml.sax.saxutils import escape

from nlscore.errors import InputError
from nlscore.files.document import warn
from nlscore.files.xlsx.formulas import Effect, Formula, effect_on, sheet_formulas
from nlscore.files.xlsx.package import Package, links_part

_PREFIX = rb"(?:\w+:)?"
_ATTRIBUTES = rb"""(?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'))*"""
# Comments and CDATA are matched too, so that nothing inside them is taken for markup.
_ROW_MARKUP = re.compile(
    rb"<!--.*?-->|<!\[CDATA\[.*?]]>"
    rb"|(?P<cell><%sc\s(?:[^<>]*?\s)?r\s*=\s*[\"'][A-Za-z]+)[0-9]+"
    rb"|<(?P<f>%sf)%s\s*(?:/>|>.*?</(?P=f)\s*>)" % (_PREFIX, _PREFIX, _ATTRIBUTES),
    re.DOTALL,
)
_ROW_START = re.compile(rb"(<%srow)(%s)" % (_PREFIX, _ATTRIBUTES))
_ROW_NUMBER = re.compile(rb"""\s+r\s*=\s*["'][0-9]+["']""")
_END_OF_ROWS = re.compile(rb"</%ssheetData\s*>" % _PREFIX)
_REF = re.compile(rb"""\sref\s*=\s*["']([^"']*)""")


def _element(names: bytes) -> re.Pattern[bytes]:
    """Elements without content."""
    return re.compile(rb"<(%s(?:%s))%s\s*(?:/>|>\s*</\1\s*>)" % (_PREFIX, names, _ATTRIBUTES))


class Sheet(NamedTuple):
    name: str
    part: str
    hidden: bool


class Rearrangement:
    """The changes to a package that put some `rows` of a sheet in another order."""

    def __init__(
        self, package: Package, workbook: str, sheets: Sequence[Sheet], sheet: Sheet, rows: range
    ) -> None:
        self._package, self._workbook, self._sheet, self._rows = package, workbook, sheet, rows
        self._moving: dict[int, list[Formula]] = defaultdict(list)
        self._stale = ""
        self._check_formulas(sheets)
        self._check_attachments()

    def changes(self, offsets: Mapping[int, int], order: Sequence[int]) -> dict[str, bytes | None]:
        """`offsets` has the start of each row in the XML, and `order` the rows to keep, by number."""
        xml = self._package.read(self._sheet.part)
        end = _END_OF_ROWS.search(xml, max(offsets.values()))
        if not end:
            raise self._refusal("its XML is not in UTF-8", "save it again in Excel")
        starts = [*offsets.values(), end.start()]
        spans = {number: slice(*starts[i : i + 2]) for i, number in enumerate(offsets)}
        moved = [spans[number] for number in offsets if number in self._rows]
        places = dict(zip(order, self._rows, strict=False))
        pieces = [self._renumbered(xml[spans[old]], old, new) for old, new in places.items()]
        after = xml[moved[-1].stop : end.start()] + self._with_areas_moved(xml[end.start() :], places)
        sheet = b"".join([xml[: moved[0].start], *pieces, after])
        return {self._sheet.part: sheet, **self._calculation_changes()}

    def _refusal(self, cause: str, remedy: str) -> InputError:
        return InputError(
            f"{self._package.name}: the rows of {self._sheet.name!r} cannot move, since {cause}; "
            f"{remedy}, or use --format json"
        )

    def _formulas(self, sheets: Sequence[Sheet]) -> Iterator[tuple[str, Effect]]:
        name, rows, has_formulas = self._sheet.name, self._rows, False
        for sheet in sheets:
            for formula in sheet_formulas(self._package.read(sheet.part)):
                has_formulas = True
                own_row = formula.row if sheet == self._sheet and formula.row in rows else None
                effect = effect_on(formula.text, sheet.name, own_row, name, rows)
                if own_row:
                    self._moving[own_row].append(formula)
                    effect = Effect.BREAKS if formula.is_array else effect
                yield f"the formula in {sheet.name}!{formula.cell} (={formula.text[:60]})", effect
        for defined in self._package.find(self._workbook, "definedName"):
            text, label = defined.text or "", defined.get("name", "")
            effect = effect_on(text, "", None, name, rows)
            # Excel's own names are print areas and filters.
            if not label.startswith("_xlnm.") and (effect is Effect.BREAKS or has_formulas):
                yield f"the name {label} (={text[:60]})", effect

    def _check_formulas(self, sheets: Sequence[Sheet]) -> None:
        for what, effect in self._formulas(sheets):
            if effect is Effect.BREAKS:
                remedy = "paste its value in its place, set a last row of totals apart with --footer-rows 1"
                raise self._refusal(f"{what} depends on their order", remedy)
            if effect is Effect.RECALCULATE:
                self._stale = self._stale or what

    def _check_attachments(self) -> None:
        package, part = self._package, self._sheet.part
        for notes in package.related(part, "comments").values():
            for cell in (note.attrib["ref"] for note in package.find(notes, "comment")):
                if _row_numbers(cell)[0] in self._rows:
                    raise self._refusal(f"{cell} has a note, which would stay behind", "remove the note")
        for table in package.related(part, "table").values():
            for found in package.find(table, "table"):
                if (
                    found.get("totalsRowCount", "0") != "0"
                    and _row_numbers(found.attrib["ref"])[-1] in self._rows
                ):
                    raise self._refusal("one is a table's total row", "pass --footer-rows 1")
        if package.related(part, "drawing"):
            self._warn(f"the pictures and charts on {self._sheet.name!r} stay where they are")

    def _warn(self, message: str) -> None:
        warn(f"{self._package.name}: {message}")

    def _renumbered(self, row: bytes, old: int, new: int) -> bytes:
        formulas = iter(self._moving.get(old, ()))

        def moved(found: re.Match[bytes]) -> bytes:
            if found["cell"]:
                return b"%s%d" % (found["cell"], new)
            if found["f"]:
                formula = next(formulas)
                text = escape(formula.copied_to(new, formula.column).text)
                return b"<%s>%s</%s>" % (found["f"], text.encode("ascii", "xmlcharrefreplace"), found["f"])
            return found[0]

        row = _ROW_START.sub(lambda tag: b'%s r="%d"%s' % (tag[1], new, _ROW_NUMBER.sub(b"", tag[2])), row, 1)
        return _ROW_MARKUP.sub(moved, row)

    def _with_areas_moved(self, tail: bytes, places: Mapping[int, int]) -> bytes:
        """Links and merged cells are listed after the rows, and follow theirs."""

        def moved(element: re.Match[bytes]) -> bytes:
            ref = _REF.search(element[0])
            numbers = _row_numbers(ref[1].decode()) if ref else []
            if not ref or not numbers or numbers[-1] < self._rows[0] or numbers[0] > self._rows[-1]:
                return element[0]
            if numbers[0] != numbers[-1]:
                raise self._refusal(f"the cells {ref[1].decode()} are merged or linked as one", "part them")
            if numbers[0] not in places:
                return b""
            return element[0].replace(ref[0], re.sub(b"[0-9]+", b"%d" % places[numbers[0]], ref[0]), 1)

        tail = _element(b"hyperlink|mergeCell").sub(moved, tail)
        # Where rows were dropped, a count may now be wrong, and Excel refuses an empty list.
        tail = re.sub(rb"(<%smergeCells)%s" % (_PREFIX, _ATTRIBUTES), rb"\1", tail)
        return _element(b"hyperlinks|mergeCells").sub(b"", tail)

    def _calculation_changes(self) -> dict[str, bytes | None]:
        package, changes = self._package, dict[str, bytes | None]()
        # The chain lists the cells with formulas. Excel rebuilds a missing one, and balks at a wrong one.
        for chain in package.related(self._workbook, "calcChain").values() if self._moving else ():
            changes[chain] = None
            for index in (links_part(self._workbook), "[Content_Types].xml"):
                changes[index] = _element(b"Relationship|Override").sub(
                    lambda entry: b"" if b"calcChain" in entry[0] else entry[0], package.read(index)
                )
        if self._stale:
            self._warn(f"{self._stale} may read the sorted rows; it is recalculated when the file is opened")
            # Without calcPr, a workbook counts as never calculated.
            xml = re.sub(rb"""\sfullCalcOnLoad\s*=\s*["']\w*["']""", b"", package.read(self._workbook))
            changes[self._workbook] = re.sub(rb"<%scalcPr\b" % _PREFIX, rb'\g<0> fullCalcOnLoad="1"', xml)
        return changes


def _row_numbers(area: str) -> list[int]:
    return sorted(map(int, re.findall("[0-9]+", area)))
