"""Proving that a formula gives the same result after a move.

Each part of a formula is given a `Shape`. A range that has all the sorted rows is `SHUFFLED`, and stays so
until a function that is known to ignore order makes one value of it. Whatever has no rule is an error.
"""

import re
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from nlscore.files.xlsx.areas import LAST_COLUMN, LAST_ROW, Area
from nlscore.files.xlsx.cells import Uncalculated
from nlscore.files.xlsx.formulas import functions
from nlscore.files.xlsx.formulas.book import Book
from nlscore.files.xlsx.formulas.functions import Takes
from nlscore.files.xlsx.formulas.move import Move
from nlscore.files.xlsx.formulas.syntax import (
    OMITTED,
    SPAN,
    UNION,
    Call,
    Constant,
    Expression,
    Line,
    Name,
    NotUnderstoodError,
    Reference,
    TableReference,
    parse,
)

_WILDCARD = re.compile(r"[*?]")
_INNER_LINK = re.compile(r"^\s*[#\[]|\.xls[xm]\]?#", re.IGNORECASE)
_ORDER = "depends on their order"
_POSITION = "depends on the row that it stands in"


class Kind(Enum):
    ONE_ROW = auto()
    """A value, or a row of them, that the move leaves as it is."""
    ARRAY = auto()
    """The same, of any height."""
    TALL_RANGE = auto()
    """Several rows of cells that stay. Asked for one value, it gives that in the formula's own row."""
    SHUFFLED = auto()
    """The same rows as before, in their new order."""
    PLACE = auto()
    """Where MATCH finds a row among shuffled ones."""


class Shape(NamedTuple):
    kind: Kind = Kind.ONE_ROW
    rows: range | None = None
    """The sheet's rows behind what is shuffled. None if only some of each row's cells move."""
    area: Area | None = None
    """The cells, if this is a plain reference."""
    on_sheet: bool = False
    """Whether it may be a reference to the sorted sheet."""
    sources: frozenset[str | tuple[str, Area]] = frozenset()
    """The texts and cells that go into it."""

    @property
    def is_shuffled(self) -> bool:
        return self.kind is Kind.SHUFFLED


class Site(NamedTuple):
    """Where a formula applies."""

    sheet: str
    """In lower case."""
    cells: Area
    origin: tuple[int, int]
    """The row and column for which it is written."""
    moves: bool = False
    is_array: bool = False
    is_rule: bool = False
    """A conditional format or a validation, which may go by position, as stripes do."""
    has_result: bool = True
    """Whether it was saved with a result other than #NAME?, which a mistyped function gives."""


class Proof:
    """Each method raises `NotUnderstoodError` unless the formula is safe."""

    def __init__(self, book: Book, move: Move) -> None:
        self._book, self._move, self._sheet = book, move, move.sheet.name.lower()
        self._searched: set[int] = set()
        self._site = Site("", Area.cell(1, 1), (1, 1))
        self._names: dict[tuple[str, bool], Shape | None] = {}
        self._reads_all = False

    def check_value(self, formula: str, site: Site) -> bool:
        """For a formula that gives a result. Says whether it reads the sorted rows as a whole."""
        self._as_value([self.check_range(formula, site)], site.is_array, item_by_item=False)
        return self._reads_all

    def check_range(self, formula: str, site: Site) -> Shape:
        """For one that may give cells, such as the source of a chart."""
        self._site, self._names, self._reads_all = site, {}, False
        shape = self._shape(parse(formula), site.origin, site.is_array)
        if shape.kind is Kind.PLACE:
            raise NotUnderstoodError(_ORDER)
        return shape

    def _shape(self, part: Expression, origin: tuple[int, int], arrays: bool) -> Shape:
        if isinstance(part, Constant):
            is_tall = part.text.startswith("{") and ";" in part.text
            text = part.text if part.text.startswith("{") else part.string
            return Shape(Kind.ARRAY if is_tall else Kind.ONE_ROW, sources=frozenset([text] if text else []))
        if isinstance(part, Reference):
            return self._reference(part, origin)
        if isinstance(part, Call):
            return self._call(part, origin, arrays)
        if "[" in part.sheets.removeprefix("[0]"):
            return Shape(Kind.TALL_RANGE)
        if isinstance(part, TableReference):
            return self._reference(self._book.cells_of(part, self._site.sheet, self._site.cells), (1, 1))
        return self._name(part, arrays)

    def _name(self, name: Name, arrays: bool) -> Shape:
        formula = self._book.definition(name, self._site.sheet)
        if formula is None:
            # An error, or a variable of LET or LAMBDA, whose value was looked at where it was given.
            return Shape(Kind.ARRAY, on_sheet=True)
        if (formula, arrays) not in self._names:
            self._names[formula, arrays] = None
            try:
                # A name is written as if for A1.
                self._names[formula, arrays] = self._shape(parse(formula), (1, 1), arrays)
            except NotUnderstoodError as error:
                raise NotUnderstoodError(f"uses the name {name.name}, which {error}") from None
        if (shape := self._names[formula, arrays]) is None:
            raise NotUnderstoodError("refers to itself")
        return shape

    def _reference(self, reference: Reference, origin: tuple[int, int]) -> Shape:
        site, block = self._site, self._move.block
        sheets = self._book.sheets_in(reference.sheets, site.sheet)
        rows = [_sweep(line, origin[0], site.cells.rows, LAST_ROW) for line in reference.rows]
        columns = [_sweep(line, origin[1], site.cells.columns, LAST_COLUMN) for line in reference.columns]
        (top, bottom), (left, right) = sorted(rows), sorted(columns)
        reach = Area(top[0], left[0], max(top[1], bottom[1]), max(left[1], right[1]))
        shape = Shape(
            Kind.ONE_ROW if reference.rows[0] == reference.rows[1] else Kind.TALL_RANGE,
            area=Area(top[0], left[0], bottom[0], right[0]),
            on_sheet=self._sheet in sheets,
            sources=frozenset((sheet, reach) for sheet in sheets),
        )
        moves_whole = sheets == [self._sheet] and block.has_columns_of(reach)
        if site.moves and not all(line.anchored for line in reference.rows):
            if not (moves_whole and set(reference.rows) == {Line(origin[0], False)}):
                raise NotUnderstoodError("reads cells that do not move with its row, and no $ anchors them")
            return shape
        if not (shape.on_sheet and reach.overlap(block)):
            return shape
        if top[1] > block.top or bottom[0] < block.bottom:
            raise NotUnderstoodError("reads only some of them")
        self._reads_all = True
        is_steady = top[0] == top[1] and bottom[0] == bottom[1]
        return shape._replace(
            kind=Kind.SHUFFLED,
            rows=reach.rows if moves_whole and is_steady else None,
            area=shape.area if is_steady and left[0] == left[1] else None,
        )

    def _call(self, call: Call, origin: tuple[int, int], arrays: bool) -> Shape:
        site, book = self._site, self._book
        may_run = site.has_result or book.has_macros or book.definition(Name("", call.function), site.sheet)
        name = functions.built_in(call.function, may_be_mistyped=not may_run)
        if name == "AGGREGATE" and _is_subtotal(call.arguments):
            name = "SUBTOTAL"
        if name == "INDIRECT":
            return self._spelled_out(call.arguments, "builds a reference from text, and so may read any cell")
        if name == "HYPERLINK" and (target := _string(call.arguments[0])) and target.startswith("#"):
            self._spelled_out([Constant(f'"{target[1:]}"')], "leads to a place that is not understood")
            call = call._replace(arguments=(OMITTED, *call.arguments[1:]))
        item_by_item = name in functions.ITEM_BY_ITEM or (site.is_array and name in functions.CHOOSERS)
        # SINGLE is the @ that asks for one value even in an array formula.
        arrays = (arrays if item_by_item else site.is_array or name == "SUMPRODUCT") and name != "SINGLE"
        shapes = [
            self._shape(_as_set(part) if functions.takes(name, i) is Takes.SET else part, origin, arrays)
            for i, part in enumerate(call.arguments)
        ]
        whole = Shape(
            on_sheet=any(shape.on_sheet for shape in shapes),
            sources=frozenset().union(*(shape.sources for shape in shapes)),
        )
        if name in ("CHAR", "UNICHAR") and (character := _character(call.arguments[0])):
            whole = whole._replace(sources=frozenset([character]))
        self._check_reach(name, shapes)
        if name in (SPAN, UNION):
            is_shuffled = any(shape.kind in (Kind.SHUFFLED, Kind.PLACE) for shape in shapes)
            return whole._replace(kind=Kind.SHUFFLED if is_shuffled else Kind.TALL_RANGE)
        if name in ("ISNUMBER", "ISNA", "ISERROR") and shapes[0].kind is Kind.PLACE:
            return whole
        place = self._settle_lookup(name, call.arguments, shapes)
        taken: dict[Takes, list[Shape]] = {way: [] for way in Takes}
        for index, shape in enumerate(shapes):
            taken[functions.takes(name, index)].append(shape)
        self._check_ranges(taken)
        kind, rows = self._as_value(taken[Takes.VALUE], arrays, item_by_item)
        if place:
            kind, rows = Kind.PLACE, place if kind is Kind.ONE_ROW else None
        elif self._may_be_tall(name, call.arguments, shapes):
            kind = Kind.TALL_RANGE
        elif kind is Kind.ONE_ROW and not functions.gives_one_value(name):
            kind = Kind.ARRAY
        return whole._replace(kind=kind, rows=rows)

    def _may_be_tall(self, name: str, given: Sequence[Expression], shapes: Sequence[Shape]) -> bool:
        """Whether a function that gives a reference may give one of several rows."""
        if name == "XLOOKUP" and len(shapes) > 2:
            return shapes[1].kind is Kind.ONE_ROW and shapes[2].kind is not Kind.ONE_ROW
        if name != "INDEX" or shapes[0].kind is Kind.ONE_ROW:
            return name in ("OFFSET", "ANCHORARRAY")
        # Row 0 means every row, and a blank cell counts as 0.
        row = given[1] if len(given) > 1 else OMITTED
        if isinstance(row, Call):
            return functions.built_in(row.function) not in functions.FROM_ONE
        if isinstance(row, Constant):
            return not row.text.lstrip("0").isdecimal()
        cells = [source for source in shapes[1].sources if not isinstance(source, str)]
        return not (shapes[1].area and cells and all(self._book.counts_from_one(*some) for some in cells))

    def _spelled_out(self, arguments: Sequence[Expression], doubt: str) -> Shape:
        """A reference in quotes, which no move rewrites."""
        text = _string(arguments[0]) if len(arguments) == 1 else None
        target = parse(text) if text else None
        if isinstance(target, Reference):
            (top, bottom), (left, right) = (
                [line._replace(anchored=True) for line in lines] for lines in (target.rows, target.columns)
            )
            return self._reference(Reference(target.sheets, (top, bottom), (left, right)), (1, 1))
        if isinstance(target, TableReference) or (
            isinstance(target, Name) and self._book.definition(target, self._site.sheet)
        ):
            return self._shape(target, (1, 1), False)
        raise NotUnderstoodError(doubt)

    def _check_reach(self, name: str, shapes: Sequence[Shape]) -> None:
        """Some functions look past the cells that they are given."""
        site = self._site
        if (name == "OFFSET" and shapes[0].on_sheet) or (name == SPAN and any(s.on_sheet for s in shapes)):
            raise NotUnderstoodError("works out a range, which may take in some of them")
        if name in functions.POSITIONAL:
            if site.moves and not site.is_rule:
                raise NotUnderstoodError(_POSITION)
            if any(shape.on_sheet and not shape.area for shape in shapes):
                raise NotUnderstoodError(_ORDER)
        if name == "HYPERLINK" and self._may_hold(shapes[0], _INNER_LINK):
            raise NotUnderstoodError("may lead to one of them")
        if name in functions.STRETCHING and len(shapes) > functions.STRETCHING[name][1]:
            model, stretched = (shapes[index] for index in functions.STRETCHING[name])
            if stretched.on_sheet and (not stretched.area or _size(stretched.area) != _size(model.area)):
                raise NotUnderstoodError("pairs ranges of different sizes")

    def _check_ranges(self, taken: dict[Takes, list[Shape]]) -> None:
        ranges = taken[Takes.SET] + taken[Takes.PAIRED] + taken[Takes.SEQUENCE]
        if any(shape.kind is Kind.PLACE for shape in ranges):
            raise NotUnderstoodError(_ORDER)
        if any(shape.is_shuffled for shape in taken[Takes.SEQUENCE]):
            raise NotUnderstoodError(_ORDER)
        if len(paired := taken[Takes.PAIRED]) > 1 and any(shape.is_shuffled for shape in paired):
            _rows_in_step(paired)

    def _as_value(
        self, shapes: Sequence[Shape], arrays: bool, item_by_item: bool
    ) -> tuple[Kind, range | None]:
        """What comes of these where single values are expected."""
        kinds = {shape.kind for shape in shapes}
        if Kind.PLACE in kinds or (Kind.SHUFFLED in kinds and not (arrays and item_by_item)):
            raise NotUnderstoodError(_ORDER)
        if Kind.SHUFFLED in kinds:
            return Kind.SHUFFLED, _rows_in_step([shape for shape in shapes if shape.kind is not Kind.ONE_ROW])
        if Kind.TALL_RANGE in kinds and self._site.moves and not arrays:
            raise NotUnderstoodError(_POSITION)
        return Kind.ONE_ROW if kinds <= {Kind.ONE_ROW} else Kind.ARRAY, None

    def _settle_lookup(self, name: str, given: Sequence[Expression], shapes: list[Shape]) -> range | None:
        """Clear the shapes of a lookup that finds the same row as before. For MATCH, give the rows."""
        if name == "INDEX" and [shape.kind for shape in shapes[:2]] == [Kind.SHUFFLED, Kind.PLACE]:
            if shapes[0].rows and shapes[0].rows == shapes[1].rows:
                shapes[:2] = Shape(), Shape()
            return None
        if len(shapes) < 2 or shapes[1].kind is not Kind.SHUFFLED or not _is_exact_lookup(name, given):
            return None
        needle, keys = shapes[:2]
        if not keys.area or not keys.rows or (name != "VLOOKUP" and len(keys.area.columns) > 1):
            return None
        if name == "XLOOKUP" and len(shapes) > 2:
            _rows_in_step(shapes[1:3])
            shapes[2] = Shape()
        elif self._may_hold(needle, _WILDCARD):
            raise NotUnderstoodError("may look for a pattern that several of them match")
        self._check_keys(keys.area.left)
        shapes[1] = Shape()
        return keys.rows if name.endswith("MATCH") else None

    def _check_keys(self, column: int) -> None:
        if column not in self._searched:
            texts = self._book.values(self._sheet).get(column, {})
            if any(isinstance(text, Uncalculated) for text in texts.values()):
                raise NotUnderstoodError("looks among formulas that were saved without their results")
            if twins := self._move.swapped_twins(texts):
                first, second = (Area.cell(row, column) for row in twins)
                raise NotUnderstoodError(
                    f"finds the first of {first} and {second}, which would change places"
                )
            self._searched.add(column)

    def _may_hold(self, shape: Shape, pattern: re.Pattern[str]) -> bool:
        return any(
            pattern.search(source) if isinstance(source, str) else self._book.may_hold(*source, pattern)
            for source in shape.sources
        )


def _sweep(line: Line, origin: int, cells: range, last: int) -> tuple[int, int]:
    """The first and last row or column that a line means, as the formula goes through its cells."""
    if line.anchored:
        return line.number, line.number
    start = (line.number - origin + cells[0] - 1) % last + 1
    end = start + len(cells) - 1
    return (start, end) if end <= last else (1, last)


def _rows_in_step(shapes: Sequence[Shape]) -> range:
    rows = shapes[0].rows
    if not rows or any(shape.kind is not Kind.SHUFFLED or shape.rows != rows for shape in shapes):
        raise NotUnderstoodError("pairs them with cells that do not move in step")
    return rows


def _as_set(part: Expression) -> Expression:
    """Where order is ignored, UNIQUE, SORT and FILTER need only what SUMPRODUCT does: rows in step."""
    inner = part
    while isinstance(inner, Call) and (name := inner.function.rpartition(".")[2]) in functions.PICKERS:
        ranges = inner.arguments[: 1 + (name == "FILTER")]
        if not all(isinstance(option, Constant) for option in inner.arguments[len(ranges) :]):
            return part
        if name == "FILTER":
            return Call("SUMPRODUCT", ranges)
        inner = ranges[0]
    return part if inner is part else Call("SUMPRODUCT", (inner, inner))


def _string(part: Expression) -> str | None:
    return part.string if isinstance(part, Constant) else None


def _character(code: Expression) -> str | None:
    """What CHAR makes of a constant in ASCII, which may be the `#` of a link or a wildcard."""
    number = int(code.text) if isinstance(code, Constant) and re.fullmatch("[0-9]{1,3}", code.text) else 0
    return chr(number) if 0 < number < 128 else None


def _is_subtotal(given: Sequence[Expression]) -> bool:
    """AGGREGATE's first twelve functions ignore order. The next is MODE, which gives the first of a tie."""
    constants = [part.text for part in given[:2] if isinstance(part, Constant)]
    return len(constants) == 2 and constants[0] in map(str, range(1, 13))


def _size(area: Area | None) -> tuple[int, int] | None:
    return (len(area.rows), len(area.columns)) if area else None


def _is_zero(part: Expression) -> bool:
    if isinstance(part, Constant):
        return part.text.upper() in ("0", "FALSE", "")
    return isinstance(part, Call) and part.function == "FALSE"


def _is_exact_lookup(name: str, given: Sequence[Expression]) -> bool:
    if name in ("VLOOKUP", "MATCH"):
        return len(given) == (4 if name == "VLOOKUP" else 3) and _is_zero(given[-1])
    # These are exact unless told otherwise. A mode of search after that may be a binary search.
    modes = given[4:] if name == "XLOOKUP" else given[2:]
    return name in ("XLOOKUP", "XMATCH") and len(modes) <= 1 and all(map(_is_zero, modes))
