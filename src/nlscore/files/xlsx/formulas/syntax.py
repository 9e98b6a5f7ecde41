"""The grammar of formulas as a file stores them (ECMA-376 part 1, 18.17).

openpyxl's tokenizer takes whatever it does not know for a range. Here, that is an error.
"""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from openpyxl.utils.cell import column_index_from_string, get_column_letter

from nlscore.files.xlsx.areas import LAST_COLUMN, LAST_ROW, Area
from nlscore.files.xlsx.cells import unescaped

_LETTER = r"[\w.\\?\x80-\U0010ffff]"
_TEXT = r'"(?:[^"]|"")*"'
_COLUMN = r"\$?(?:[A-W]?[A-Z]{1,2}|X[A-E][A-Z]|XF[A-D])"
_ROW = (
    r"\$?0*(?:[1-9][0-9]{0,5}|10[0-3][0-9]{4}|104[0-7][0-9]{3}|1048[0-4][0-9]{2}|10485[0-6][0-9]|104857[0-6])"
)
_IN_BRACKETS = r"(?:'.|[^\[\]'])"
_TOKEN = re.compile(
    rf"""(?:\s|_x000[9AD]_)*(?:
      (?P<constant>{_TEXT} | \{{(?:{_TEXT}|[^"}}])*\}})
    | (?:(?P<sheets>'(?:[^']|'')+' | \#REF | (?:\[[0-9]+\])?(?:{_LETTER}+(?::{_LETTER}+)?)?)!)?
      (?: (?P<area>{_COLUMN}{_ROW}(?::{_COLUMN}{_ROW})? | {_COLUMN}:{_COLUMN} | {_ROW}:{_ROW})
          (?!{_LETTER}|[(\[!])
        | (?P<error>\#(?:N/A|GETTING_DATA|[A-Z/0]+[!?]))
        | (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:E[-+]?[0-9]+)?)
        | (?P<function>{_LETTER}+)\(
        | (?P<table>{_LETTER}*)\[(?P<items>(?:{_IN_BRACKETS}|\[{_IN_BRACKETS}*\])*)\]
        | (?P<name>{_LETTER}+) )
    | (?P<operator>[-+*/^&%<>=])
    | (?P<mark>[(),:])
    )""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_CORNER = re.compile(r"(?:(\$?)([A-Za-z]+))?(?:(\$?)([0-9]+))?")
_ITEM = re.compile(rf"\[({_IN_BRACKETS}*)\]|([^\[\],:\s]+)")

SPAN = ":"
"""In place of a function's name: the range between two references, or their intersection."""
UNION = ","
OPERATION = "+"
"""Any arithmetic, comparison or joining of text. Which of them, and in what order, does not matter here."""


class NotUnderstoodError(Exception):
    """The message goes on from "the formula"."""


class Line(NamedTuple):
    """A row or column in a reference."""

    number: int
    anchored: bool


class Constant(NamedTuple):
    text: str

    @property
    def string(self) -> str | None:
        return unescaped(self.text[1:-1].replace('""', '"')) if self.text.startswith('"') else None


class Reference(NamedTuple):
    sheets: str
    """Without quotes: `Feb`, `Jan:Mar`, `[1]Feb` in another workbook, or nothing."""
    rows: tuple[Line, Line]
    columns: tuple[Line, Line]

    @property
    def area(self) -> Area:
        (top, bottom), (left, right) = sorted(self.rows), sorted(self.columns)
        return Area(top.number, left.number, bottom.number, right.number)


class TableReference(NamedTuple):
    sheets: str
    table: str
    regions: frozenset[str]
    """Such as `#headers` and `#this row`."""
    headings: tuple[str, ...]


class Name(NamedTuple):
    sheets: str
    name: str


class Call(NamedTuple):
    function: str
    arguments: tuple["Expression", ...]


Expression: TypeAlias = Constant | Reference | TableReference | Name | Call
OMITTED = Constant("")


def _tokens(formula: str) -> list[re.Match[str]]:
    tokens, at, end = [], 0, len(formula.rstrip())
    while at < end:
        token = _TOKEN.match(formula, at)
        # An escape such as `_x000D_` could hide a reference within what looks like a name.
        if not token or (token["name"] and unescaped(token["name"]) != token["name"]):
            raise NotUnderstoodError(f"cannot be read from {formula[at : at + 20]!r} on")
        tokens.append(token)
        at = token.end()
    return tokens


@lru_cache(maxsize=1024)
def parse(formula: str) -> Expression:
    tokens = _tokens(formula)[::-1]
    expression = _expression(tokens)
    # A name's union of ranges goes without parentheses.
    others = []
    while tokens:
        if tokens.pop()["mark"] != ",":
            raise NotUnderstoodError("closes a parenthesis that is not open")
        others.append(_expression(tokens))
    return Call(UNION, (expression, *others)) if others else expression


def _expression(tokens: list[re.Match[str]]) -> Expression:
    operands: list[Expression] = []
    has_operator = joins = False
    while tokens and tokens[-1]["mark"] not in (",", ")"):
        token = tokens.pop()
        if token["operator"]:
            has_operator, joins = True, False
        elif token["mark"] != ":":
            operand = _operand(token, tokens)
            operands.append(Call(SPAN, (operands.pop(), operand)) if joins else operand)
            joins = True
    if has_operator:
        return Call(OPERATION, tuple(operands))
    return operands[0] if operands else OMITTED


def _arguments(tokens: list[re.Match[str]]) -> tuple[Expression, ...]:
    arguments = []
    while True:
        arguments.append(_expression(tokens))
        if not tokens:
            raise NotUnderstoodError("leaves a parenthesis open")
        if tokens.pop()["mark"] == ")":
            return tuple(arguments)


def _operand(token: re.Match[str], tokens: list[re.Match[str]]) -> Expression:
    if token["mark"]:
        inner = _arguments(tokens)
        return inner[0] if len(inner) == 1 else Call(UNION, inner)
    if token["function"]:
        # With a prefix, it is a function of another workbook.
        name = token["function"] if token["sheets"] is None else f"{token['sheets']}!{token['function']}"
        return Call(name.upper(), _arguments(tokens))
    sheets = unescaped(token["sheets"] or "")
    if sheets.startswith("'"):
        sheets = sheets[1:-1].replace("''", "'")
    if token["area"]:
        return _reference(sheets, token["area"])
    if token["items"] is not None:
        return _table_reference(sheets, token["table"], unescaped(token["items"]))
    if token["name"] and token["name"].upper() not in ("TRUE", "FALSE"):
        return Name(sheets, token["name"])
    return Constant(token["constant"] or token["number"] or token["error"] or token["name"])


def _reference(sheets: str, area: str) -> Reference:
    corners = [found for found in _CORNER.finditer(area) if found[0]]
    rows = [Line(int(found[4]), bool(found[3])) for found in corners if found[4]]
    columns = [Line(column_index_from_string(found[2]), bool(found[1])) for found in corners if found[2]]
    rows = rows or [Line(1, True), Line(LAST_ROW, True)]
    columns = columns or [Line(1, True), Line(LAST_COLUMN, True)]
    return Reference(sheets, (rows[0], rows[-1]), (columns[0], columns[-1]))


def _table_reference(sheets: str, table: str, inside: str) -> TableReference:
    items = ["#This Row"] * inside.startswith("@")
    inside = inside.removeprefix("@")
    if "[" in re.sub("'.", "", inside):
        items += map("".join, _ITEM.findall(inside))
    elif inside:
        items.append(inside)
    regions = frozenset(item.lower() for item in items if item.startswith("#"))
    headings = tuple(re.sub("'(.)", r"\1", item) for item in items if not item.startswith("#"))
    return TableReference(sheets, table, regions, headings)


def with_lines(formula: str, row: Callable[[int], object], column: Callable[[int], int] = int) -> str:
    """The formula with other rows and columns in place of those that no `$` anchors."""

    def corner(found: re.Match[str]) -> str:
        column_anchor, letters, row_anchor, digits = found.groups("")
        if letters and not column_anchor:
            letters = get_column_letter(column(column_index_from_string(letters)))
        return (
            f"{column_anchor}{letters}{row_anchor}{row(int(digits)) if digits and not row_anchor else digits}"
        )

    pieces: list[str] = []
    at = 0
    for token in _tokens(formula):
        if token["area"]:
            pieces += formula[at : token.start("area")], _CORNER.sub(corner, token["area"])
            at = token.end()
    return "".join(pieces) + formula[at:]


def copied(formula: str, down: int, across: int = 0) -> str:
    """The formula as it reads so many cells away. A reference that leaves the sheet comes in opposite."""
    return with_lines(
        formula,
        lambda row: (row + down - 1) % LAST_ROW + 1,
        lambda column: (column + across - 1) % LAST_COLUMN + 1,
    )
