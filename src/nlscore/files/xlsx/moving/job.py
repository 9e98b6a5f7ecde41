"""What the checks of one move share."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from nlscore.errors import InputError
from nlscore.files.xlsx.areas import Area
from nlscore.files.xlsx.formulas.book import Book
from nlscore.files.xlsx.formulas.move import Move
from nlscore.files.xlsx.formulas.proof import Proof, Shape, Site
from nlscore.files.xlsx.formulas.syntax import NotUnderstoodError
from nlscore.files.xlsx.moving.markup import Markup, Node
from nlscore.files.xlsx.sheets import Sheet

REWRITE = "rewrite it so that the order of the rows does not matter"
# In points.
_USUAL_ROW_HEIGHT = 15.0


class Job:
    def __init__(self, book: Book, move: Move) -> None:
        self.book, self.package, self.move, self.block = book, book.package, move, move.block
        self.proof = Proof(book, move)
        self.edited: dict[str, Markup] = {}
        self.notes: dict[str, str] = {}
        """Warnings, one on each subject. They are given only if the rows do move."""
        self.moves_formulas = self.recalculates = False
        self.has_hidden_rows = self.has_cells_beside = False
        self.row_heights: dict[int, float] = {}
        self.usual_row_height = _USUAL_ROW_HEIGHT
        name = re.escape(move.sheet.name).replace("'", "''?")
        self._mention = re.compile(rf"(?<!\w){name}'?[!.:]", re.IGNORECASE)

    def refusal(self, cause: str, remedy: str) -> InputError:
        return InputError(
            f"{self.package.name}: the rows of {self.move.sheet.name!r} cannot move, since {cause}; "
            f"{remedy}, or use --format json"
        )

    @contextmanager
    def proving(self, what: str, formula: str, remedy: str = REWRITE) -> Iterator[None]:
        try:
            yield
        except NotUnderstoodError as error:
            shown = formula[:60] + "..." * (len(formula) > 60)
            raise self.refusal(f"{what} (={shown}) {error}", remedy) from None

    def source(self, what: str, formula: str, sheet: Sheet | None) -> Shape:
        """Check the cells that something other than a cell draws on: all of the rows, or none."""
        formula = formula.strip().removeprefix("=")
        with self.proving(what, formula, "give it all of the rows or none"):
            site = Site(sheet.name.lower() if sheet else "", Area.cell(1, 1), (1, 1))
            return self.proof.check_range(formula, site)

    def keep_result(self, what: str) -> None:
        """`what` has a saved result that comes from all of the rows."""
        if self.move.drops_rows:
            raise self.refusal(f"{what} would keep a result that counts the dropped rows", "omit --unique")

    def touches(self, sheet: Sheet | None, area: Area) -> bool:
        return sheet == self.move.sheet and area.overlap(self.block) is not None

    def is_in_one_row(self, area: Area) -> bool:
        return area.top == area.bottom and self.block.has_columns_of(area)

    def mentions_sheet(self, text: str) -> bool:
        return bool(self._mention.search(text))

    def check_unknown(self, node: Node, part: str, sheet: Sheet | None) -> None:
        """An unknown element may mean anything on the sorted sheet. Elsewhere it has to name that sheet."""
        texts = (text for inner in node.walk() for text in (inner.text, *inner.attributes.values()))
        named = (inner.attributes.get("sheet") for inner in node.walk())
        if sheet == self.move.sheet or self.move.sheet.name in named or any(map(self.mentions_sheet, texts)):
            raise self.refusal(
                f"{part} has an element <{node.name}> that is not understood", "sort it in Excel"
            )

    def markup(self, part: str) -> Markup:
        return Markup(self.package.read(part))

    def keep(self, part: str, markup: Markup) -> None:
        if markup.edits:
            self.edited[part] = markup
