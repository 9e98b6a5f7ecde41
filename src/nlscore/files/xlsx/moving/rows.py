"""The rows of each sheet: proving their formulas, and putting those of the sorted sheet in order."""

from collections.abc import Iterator
from typing import NamedTuple

from nlscore.files.xlsx.areas import LAST_COLUMN, Area
from nlscore.files.xlsx.cells import column_of
from nlscore.files.xlsx.formulas.proof import Site
from nlscore.files.xlsx.formulas.syntax import copied, with_lines
from nlscore.files.xlsx.moving.job import REWRITE, Job
from nlscore.files.xlsx.moving.markup import Edit, Markup, Node, encoded
from nlscore.files.xlsx.sheets import Sheet

# Stands for a row's new number until that is filled in. XML cannot hold it.
_NEW_ROW = "\0"


class _Shared(NamedTuple):
    """A formula that is stored once, for all the cells that it was filled into."""

    text: str
    row: int
    column: int
    is_parted: bool


class _Row(NamedTuple):
    """The XML of a row of the block, cut where the list begins and ends."""

    start_tag: bytes
    left: bytes = b""
    moving: bytes = b""
    right: bytes = b""


class Rows:
    """Is given each row of a sheet that stays as it is."""

    def __init__(self, job: Job, sheet: Sheet, markup: Markup) -> None:
        self._job, self._sheet, self._markup = job, sheet, markup
        self._number = 0
        self._shared: dict[str | None, _Shared] = {}
        self._proven: set[tuple[str, int, bool, bool]] = set()

    def add(self, row: Node) -> None:
        self._number = int(row.attributes.get("r", self._number + 1))
        self._add(row)

    def _add(self, row: Node) -> None:
        for column, cell in _cells(row):
            self._markup.edits += self._formula_edits(cell, column)

    def _formula_edits(self, cell: Node, column: int) -> list[Edit]:
        if not (node := cell.child("f")):
            return []
        job, here = self._job, Area.cell(self._number, column)
        what, text = f"the formula in {self._sheet.name}!{here}", node.text
        moves, kind = job.touches(self._sheet, here), node.attributes.get("t", "normal")
        filled = Area.parse(node.attributes["ref"]) if "ref" in node.attributes else here
        remedy = self._remedy(here)
        rewrites = moves
        with job.proving(what, text, remedy):
            if kind == "shared" and text:
                rewrites = moves or job.touches(self._sheet, filled)
                self._shared[node.attributes.get("si")] = _Shared(text, self._number, column, rewrites)
            elif kind == "shared":
                if not (first := self._shared.get(node.attributes.get("si"))):
                    raise ValueError(f"{what} is shared with a cell that has none")
                text = copied(first.text, self._number - first.row, column - first.column)
                rewrites = moves or first.is_parted
            elif kind != "normal":
                self._check_array(what, node, filled)
        with job.proving(what, text, remedy):
            # With no saved result, a function that is not known gets the benefit of doubt on other sheets.
            saved = value.text if (value := cell.child("v")) else ""
            has_result = saved != "#NAME?" and (bool(saved) or self._sheet == job.move.sheet)
            text = self._prove(what, text, here, moves, kind == "array", has_result)
        if not rewrites:
            return []
        job.moves_formulas = True
        dropped = ("t", "si", "ref") if kind == "shared" else ()
        attributes = {name: value for name, value in node.attributes.items() if name not in dropped}
        if "ref" in attributes:
            attributes["ref"] = _in_new_row(filled)
        tag = self._markup.tag_name(node)
        spelled = b"".join(
            b' %s="%s"' % (name.encode(), encoded(value)) for name, value in attributes.items()
        )
        return [(node.start, self._markup.end(node), b"<%s%s>%s</%s>" % (tag, spelled, encoded(text), tag))]

    def _remedy(self, cell: Area) -> str:
        block = self._job.block
        if self._sheet != self._job.move.sheet or cell.top not in block.rows:
            return REWRITE
        if cell.left not in block.columns:
            return f"join it to the list if it belongs to its row, {REWRITE}"
        return (
            f"set a last row of totals apart with --footer-rows, {REWRITE}"
            if cell.top == block.bottom
            else REWRITE
        )

    def _check_array(self, what: str, node: Node, filled: Area) -> None:
        job, is_array = self._job, node.attributes["t"] == "array"
        if job.touches(self._sheet, filled) and not (is_array and job.is_in_one_row(filled)):
            raise job.refusal(f"{what} fills {filled} as one", "sort the cells that it reads instead")
        # A what-if table tries values in its input cells, and reads those along its top and left edges.
        if not is_array:
            inputs = [Area.parse(node.attributes[name]) for name in ("r1", "r2") if name in node.attributes]
            edges = filled._replace(top=filled.top - 1, left=filled.left - 1)
            if any(job.touches(self._sheet, area) for area in (edges, *inputs)):
                raise job.refusal(
                    f"{what} is a data table with an input among them", "move the input out of the list"
                )

    def _prove(self, what: str, text: str, here: Area, moves: bool, is_array: bool, has_result: bool) -> str:
        """Gives the formula to write. In a row that moves, it reads the same for every row."""
        job, cells, pattern = self._job, here, text
        if moves:
            cells = here.on_rows(job.block.top, job.block.bottom)
            pattern = with_lines(text, lambda row: _NEW_ROW if row == here.top else row)
            if (key := (pattern, here.left, is_array, has_result)) in self._proven:
                return pattern
            self._proven.add(key)
        site = Site(
            self._sheet.name.lower(), cells, (here.top, here.left), moves, is_array, has_result=has_result
        )
        if job.proof.check_value(text, site):
            job.keep_result(what)
            job.recalculates = True
            job.notes.setdefault(
                "formulas",
                f"{what} reads all the sorted rows; its result holds, and is recalculated on opening",
            )
        return pattern


class SortedRows(Rows):
    """Is given each row of the sorted sheet. `finish` then puts them in order."""

    def __init__(self, job: Job, sheet: Sheet, markup: Markup) -> None:
        super().__init__(job, sheet, markup)
        self._is_part = len(job.block.columns) < LAST_COLUMN
        self._rows: dict[int, _Row] = {}
        self._start = self._end = 0
        self._tag = b"row"
        self._hidden: set[int] = set()
        self._outline: dict[int, int] = {}

    def _add(self, row: Node) -> None:
        job, markup, number = self._job, self._markup, self._number
        if number not in job.block.rows:
            super()._add(row)
            if number > job.block.bottom and "r" not in row.attributes:
                markup.set(row, "r", str(number))
            return
        self._note_layout(row)
        pieces: tuple[list[bytes], ...] = [], [], []
        for column, cell in _cells(row):
            side = 0 if column < job.block.left else 1 if column <= job.block.right else 2
            here = Area.cell(number, column)
            job.has_cells_beside |= side != 1 and bool(cell.children)
            edits = self._formula_edits(cell, column)
            edits.append(markup.attribute(cell, "r", _in_new_row(here)))
            pieces[side].append(markup.spliced(cell.start, markup.end(cell), edits))
        # `spans` hints at the columns that a row uses, which may change when only some of its cells move.
        edits = [markup.attribute(row, "r", _NEW_ROW)]
        edits += [markup.attribute(row, "spans", None)] if self._is_part else []
        start_tag = markup.spliced(row.start, markup.content_start(row), edits)
        self._rows[number] = _Row(start_tag[:-1].removesuffix(b"/") + b">", *map(b"".join, pieces))
        self._start, self._end, self._tag = self._start or row.start, markup.end(row), markup.tag_name(row)

    def _note_layout(self, row: Node) -> None:
        job, attributes = self._job, row.attributes
        for cell in row.children:
            for node in cell.children if cell.name == "c" else [cell]:
                if node.name not in ("f", "v", "is"):
                    job.check_unknown(node, f"row {self._number}", self._sheet)
        if attributes.get("hidden") in ("1", "true"):
            self._hidden.add(self._number)
            job.has_hidden_rows = True
        if "ht" in attributes:
            job.row_heights[self._number] = float(attributes["ht"])
        self._outline.setdefault(int(attributes.get("outlineLevel", 0)), self._number)
        if len(self._outline) > 1:
            grouped = self._outline[max(self._outline)]
            raise job.refusal(f"row {grouped} is in an outline that groups some of them", "clear the outline")

    def finish(self) -> None:
        job = self._job
        if job.has_cells_beside and 0 < len(self._hidden) < len(job.block.rows):
            cause = f"row {min(self._hidden)} is hidden, and cannot move without the cells beside the list"
            raise job.refusal(cause, "show all the rows")
        blank = _Row(b'<%s r="%s">' % (self._tag, _NEW_ROW.encode()))
        arriving = {new: self._rows[old] for old, new in job.move.places.items() if old in self._rows}
        written = []
        for number in sorted(arriving.keys() | self._rows.keys()):
            stays, comes = self._rows.get(number, blank), arriving.get(number, blank)
            # A row's height goes with its cells, unless other cells stay behind in it.
            start_tag = stays.start_tag if job.has_cells_beside else comes.start_tag
            cells = stays.left + comes.moving + stays.right
            if cells or start_tag != blank.start_tag:
                row = b"%s%s</%s>" % (start_tag, cells, self._tag)
                written.append(row.replace(_NEW_ROW.encode(), b"%d" % number))
        self._markup.edits.append((self._start, self._end, b"".join(written)))


def _cells(row: Node) -> Iterator[tuple[int, Node]]:
    column = 0
    for cell in row.children:
        if cell.name == "c":
            column = column_of(cell.attributes.get("r", ""), column)
            yield column, cell


def _in_new_row(area: Area) -> str:
    return str(area).replace(str(area.top), _NEW_ROW)
