"""Which rows a formula reads, and so whether it survives a sort."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from io import BytesIO
from typing import NamedTuple

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError
from openpyxl.utils.cell import get_column_letter

from nlscore.files.xlsx.cells import sheet_rows

_ANY_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_CELL_OR_ROW = re.compile(r"(?:\$?[A-Z]{1,3})?(\$?)([0-9]{1,7})", re.IGNORECASE)
_COLUMNS = re.compile(r"\$?[A-Z]{1,3}:\$?[A-Z]{1,3}", re.IGNORECASE)
# What these give depends on where they stand, in ways that their arguments do not show.
_POSITIONAL = ("ROW(", "OFFSET(", "INDIRECT(")


class Formula(NamedTuple):
    row: int
    column: int
    text: str
    is_array: bool = False

    @property
    def cell(self) -> str:
        return f"{get_column_letter(self.column)}{self.row}"

    def copied_to(self, row: int, column: int) -> "Formula":
        """The formula as Excel copies it: relative references move along."""
        try:
            translator = Translator(f"={self.text}", self.cell)
            text = translator.translate_formula(row_delta=row - self.row, col_delta=column - self.column)
        except (TokenizerError, TranslatorError) as error:
            raise ValueError(f"the formula in {self.cell} cannot be read") from error
        return Formula(row, column, text[1:])


class Effect(Enum):
    """What sorting does to a formula."""

    NONE = auto()
    RECALCULATE = auto()
    BREAKS = auto()


def sheet_formulas(xml: bytes) -> Iterator[Formula]:
    """Every formula in order. One that was filled down is stored once, and is spelled out here."""
    if not _ANY_FORMULA.search(xml):
        return
    shared: dict[str | None, Formula] = {}
    for row in sheet_rows(BytesIO(xml)):
        for column, cell in row.cells:
            for element in cell.iterfind("f"):
                kind = element.get("t", "normal")
                formula = Formula(row.number, column, element.text or "", kind in ("array", "dataTable"))
                if kind == "shared" and formula.text:
                    shared[element.get("si")] = formula
                elif kind == "shared":
                    formula = shared[element.get("si")].copied_to(row.number, column)
                yield formula


def effect_on(text: str, home: str, own_row: int | None, sheet: str, rows: range) -> Effect:
    """What sorting `rows` of `sheet` does to a formula on the sheet `home`. It moves if given `own_row`."""
    try:
        tokens = Tokenizer(f"={text}").items
    except (TokenizerError, IndexError):
        return Effect.BREAKS if own_row else Effect.RECALCULATE
    effects = [Effect.NONE]
    for token in tokens:
        if token.type == Token.FUNC and token.value.upper().endswith(_POSITIONAL):
            effects.append(Effect.BREAKS if own_row else Effect.RECALCULATE)
        elif token.type == Token.OPERAND and token.subtype == Token.RANGE:
            prefix, _, area = token.value.rpartition("!")
            target = prefix.removeprefix("'").removesuffix("'").replace("''", "'") or home
            on_sheet = sheet.casefold() in target.casefold().split(":")
            effects.append(_effect_of_area(area, own_row, rows if on_sheet else range(0)))
    return max(effects, key=lambda effect: effect.value)


def _effect_of_area(area: str, own_row: int | None, rows: range) -> Effect:
    corners = [found for corner in area.split(":") if (found := _CELL_OR_ROW.fullmatch(corner))]
    if not corners:
        # Whole columns, a column of a table, or a name, whose own definition is looked at too.
        whole = _COLUMNS.fullmatch(area) if rows else False
        return Effect.RECALCULATE if whole or ("[" in area and "#This Row" not in area) else Effect.NONE
    numbers = [int(corner[2]) for corner in corners]
    anchored = [bool(corner[1]) for corner in corners]
    if own_row and not all(anchored):
        stays_home = rows and not any(anchored) and set(numbers) == {own_row}
        return Effect.NONE if stays_home else Effect.BREAKS
    if not rows or max(numbers) < rows[0] or min(numbers) > rows[-1]:
        return Effect.NONE
    return Effect.RECALCULATE if min(numbers) <= rows[0] and max(numbers) >= rows[-1] else Effect.BREAKS
