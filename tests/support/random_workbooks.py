"""Seeded workbooks, with formulas that are put together at random and with no regard to what is safe."""

import random
import re
from xml.sax.saxutils import escape, quoteattr

from openpyxl.formula.translate import Translator
from openpyxl.utils.cell import get_column_letter

from support.workbooks import Formula, Page, build, table

HEADINGS = ["name", "kind", "qty", "price", *"stuvwxyz"]
# The offset of a second table, past an empty column.
BESIDE = len(HEADINGS) + 1
NAMES = ["Zoe", "Anna", "Mia", "Bob", "Eva", "Carl", "Uma", "Dan", "Lea", "Abe"]

# `<v>` is a value, `<t>` a text, `<r>` a column of numbers, `<k>` one of texts, `<w>` several columns,
# `<c>` a cell, `<own>` one in the formula's row, and `<all>` all the rows of the list.
ORDINARY_IN_A_ROW = [
    "<own>*<own>",
    "<own>/SUM(<all>)",
    "<own>*Rates!$B$2",
    "RANK(<own>,<all>)",
    "LOG10(<own>)",
]
ORDINARY_ELSEWHERE = ["SUM(<all>)", "MAX(<all>)-MIN(<all>)", "SUBTOTAL(109,<all>)", "SUMPRODUCT(<all>,<all>)"]
WILD = """<c> <c>+<v> <r> <r>*2 <t>&"A2" SUM(<r>) SUM(<w>) SUM(<r>,<c>) SUM(<r>*<r>) SUM(<c>:<c>)
    SUM(<r>~<w>) SUM((<r>,<r>)) AVERAGE(<r>) COUNTA(<w>) LARGE(<r>,2) MEDIAN(<r>) MODE(<r>) NPV(0.1,<r>)
    RANK(<v>,<r>) SUBTOTAL(109,<r>) SUBTOTAL(103,<w>) COUNTIF(<k>,<t>) COUNTIFS(<k>,<t>,<r>,">3")
    SUMIF(<k>,<t>,<r>) SUMIF(<k>,<t>,<c>) SUMIF(<r>,">2",<r>) SUMIFS(<r>,<k>,<t>) SUMPRODUCT(<r>,<r>)
    SUMPRODUCT((<k>=<t>)*<r>) SUMPRODUCT(<r>*ROW(<r>)) SUMPRODUCT(<r>*<v>) SUMPRODUCT(--(LEN(<k>)>3),<r>)
    SUMPRODUCT(COUNTIF(<k>,<k>),<r>) SUMPRODUCT(IF(<r>>3,1,0),<r>) SUMPRODUCT(<r>*{1;2;3;4;5})
    SUM(IF(<k>=<t>,<r>)) MAX(<r>*<r>) CORREL(<r>,<r>) VLOOKUP(<t>,<w>,2,FALSE) VLOOKUP(<t>,<w>,3,0)
    VLOOKUP(<t>,<w>,2) HLOOKUP("qty",<w>,3,0) LOOKUP(<t>,<k>,<r>) LOOKUP(3,Rates!$B$1:$B$6,<c>)
    MATCH(<t>,<k>,0) ISNA(MATCH(<t>,<k>,0)) INDEX(<r>,2) INDEX(<w>,2,2) INDEX(<r>,MATCH(<t>,<k>,0))
    INDEX(<k>,MATCH(MAX(<r>),<r>,0)) INDEX(<r>,MATCH(<t>,<k>,0)+1) INDEX(<w>,0,1)
    ROW(INDEX(<r>,MATCH(<t>,<k>,0))) SUM(<c>:INDEX(<r>,3)) OFFSET(<c>,2,0) SUM(OFFSET(<c>,0,0,3)) ROW()
    ROWS(<r>) COLUMN() CELL("row") CELL("address",<c>) INDIRECT("<c>") SUM(INDIRECT("<r>")) INDIRECT("C"&3)
    N(<r>) IF(<v>>3,<v>,<v>) SUM(IF(<v>>3,<r>,<r>)) SUM(CHOOSE(2,<r>,<r>)) IFERROR(<v>,0) _xlfn.CONCAT(<k>)
    _xlfn.TEXTJOIN("",TRUE,<k>) _xlfn.MAXIFS(<r>,<k>,<t>) _xlfn.FORMULATEXT(<c>)
    SUM(MMULT(TRANSPOSE(<r>),<r>)) INDEX(<r>,<c>) SUMM(<r>)
    VLOOKUP("red",<w>,2,0) VLOOKUP("blue",<w>,3,0) INDEX(<r>,MATCH("red",<k>,0))
    Rates!$C:$C+<own> ABS(Rates!$C$1:$C$12) INDEX(Rates!$C$1:$C$12,<own>-3) SUMPRODUCT(<all>,Rates!$C$1:$C$5)
    """.split()  # noqa: SIM905


class RandomWorkbook:
    """A list on the middle one of three sheets. It is sorted by its column `name`, with `arguments`."""

    def __init__(self, seed):
        self.chance = chance = random.Random(seed)
        self.is_table = chance.random() < 0.5
        self.title = chance.choice(["Data", "Data", "Q1 '24", "A1", "Données"])
        self.top, self.left = chance.choice([2, 2, 4]), chance.choice([1, 1, 2])
        self.bottom = self.top + chance.choice([4, 4, 6])
        self.rates, self.data, self.summary = Page("Rates"), Page(self.title), Page("Summary")
        self.names, self.arguments = [], ["--sheet", self.title]
        self.rules, self.validations, self.links = [], [], []
        self.has_totals = chance.random() < 0.3
        self.has_cells_beside = self.is_table
        self._fill()
        for _ in range(chance.randrange(3)):
            self.add_column(chance.choice(ORDINARY_IN_A_ROW), self.left + 4)
            self.add_elsewhere(chance.choice(ORDINARY_ELSEWHERE))

    def place(self, row, offset):
        return f"{get_column_letter(self.left + offset)}{row}"

    def _fill(self):
        chance, cells, rows = self.chance, self.data.cells, range(self.top, self.bottom + 1)
        self.people = chance.sample(NAMES, len(rows))
        if chance.random() < 0.15:
            self.people[-1] = self.people[0]
            self.arguments += chance.choice([[], ["--unique"]])
        cells.update({self.place(self.top - 1, i): heading for i, heading in enumerate(HEADINGS)})
        for row, person in zip(rows, self.people, strict=True):
            values = (
                person,
                chance.choice(["red", "Red", "blue"]),
                chance.randint(1, 9),
                chance.randint(1, 99),
            )
            cells.update({self.place(row, i): value for i, value in enumerate(values)})
        for row in range(1, 13):
            for page in self.rates, self.summary:
                page.cells.update({f"A{row}": chance.choice([*NAMES, "red", "*a"]), f"B{row}": row})
                page.cells.update({f"{column}{row}": chance.randint(1, 50) for column in "CDE"})
        if self.top > 2:
            cells.update({self.place(1, 0): "Report", self.place(1, 2): 7})
        if chance.random() < 0.2:
            self.data.rows[chance.choice(rows)] = 'hidden="1"'
        if self.has_totals:
            total = f"=SUM({self.place(self.top, 2)}:{self.place(self.bottom, 2)})"
            cells.update({self.place(self.bottom + 1, 0): "Total", self.place(self.bottom + 1, 2): total})
            cells[self.place(self.bottom + 1, 3)] = 5
        if not self.is_table:
            self._surround()
        else:
            last = self.place(self.bottom + self.has_totals, len(HEADINGS) - 1)
            area = f"{self.place(self.top - 1, 0)}:{last}"
            self.data.parts.append(table("People", area, HEADINGS, int(self.has_totals)))
            if chance.random() < 0.5:
                cells[self.place(self.bottom + 3, 0)] = "Exported on Monday"
            if chance.random() < 0.5:
                cells.update({self.place(row, BESIDE): row * 3 for row in rows[:-1]})
                cells[self.place(self.top - 1, BESIDE)] = "code"
                area = f"{self.place(self.top - 1, BESIDE)}:{self.place(self.bottom - 1, BESIDE)}"
                self.data.parts.append(table("Codes", area, ["code"]))

    def _surround(self):
        """Cells beyond an empty column, and a note or a second list below an empty row."""
        chance, cells = self.chance, self.data.cells
        below = self.bottom + self.has_totals + chance.choice([2, 2, 3])
        lists = [
            [],
            [["Figures exclude contractors"]],
            [HEADINGS[:4], ["Al", "red", 2, 3], ["Ab", "red", 1, 9]],
        ]
        lists.append([["Teams"], ["team", "site", "budget"], ["Sales", "Oslo", 900], ["Admin", "Bonn", 500]])
        others = chance.choice(lists)
        for row, values in enumerate(others, below):
            cells.update({self.place(row, i): value for i, value in enumerate(values)})
        if self.has_totals:
            self.arguments += ["--footer-rows", str(1 + len(others))]
        self.has_cells_beside = chance.random() < 0.5
        if self.has_cells_beside:
            first = chance.randint(self.top - 1, self.bottom)
            cells.update(
                {self.place(row, BESIDE): row * 3 for row in range(first, chance.randint(first, 12) + 1)}
            )

    def _prefix(self, page, is_ordinary=False):
        own = self.title if self.title == "Data" else "'{}'".format(self.title.replace("'", "''"))
        usual = "" if page is self.data and self.chance.random() < 0.8 else f"{own}!"
        if is_ordinary:
            return usual
        return self.chance.choices([usual, usual.upper(), "Rates!", "Rates:Summary!"], [16, 1, 3, 1])[0]

    def _range(self, page, first, last, rows):
        """Mostly on the same `rows` as the formula's other ranges, which is what makes it plausible."""
        chance, top, bottom = self.chance, self.top, self.bottom
        if self.is_table and last < BESIDE and chance.random() < 0.2:
            region = chance.choice(["", "", "", "[#All],", "[#This Row],", "[#Headers],"])
            return f"People[{region}[{HEADINGS[first]}]:[{HEADINGS[last]}]]"
        if chance.random() < 0.2:
            rows = chance.choice(
                [(top + 1, bottom), (top, bottom - 1), (top - 1, bottom), (top + 1, bottom + 1)]
            )
        first, last = (get_column_letter(self.left + offset) for offset in (first, last))
        anchors = chance.choices(["$", ""], [12, 1], k=2)
        area = f"${first}{anchors[0]}{rows[0]}:${last}{anchors[1]}{rows[1]}" if rows else f"${first}:${last}"
        if chance.random() < 0.1 and all(anchors):
            return self._named(self._prefix(None) + area)
        return self._prefix(page) + area

    def _cell(self, page, row):
        chance = self.chance
        column = get_column_letter(self.left + chance.choice([2, 2, 3, 3, BESIDE]))
        if chance.random() < 0.15:
            return self._named(f"{self._prefix(None)}${column}{chance.choice([1, 1, 2, 1048576])}")
        if self.is_table and chance.random() < 0.15:
            return "People[[#This Row],[qty]]"
        fixed = f"${chance.choice([1, self.top - 1, self.top + 1, self.bottom + 1])}"
        return (
            f"{self._prefix(page)}{column}{chance.choice([row, row, row, max(1, row - 1), row + 1, fixed])}"
        )

    def _named(self, formula):
        name = f"Name_{len(self.names)}"
        self.names.append((name, formula))
        if self.chance.random() < 0.2:
            self.names.append((name, "Rates!$C$1:$C$5", self.chance.choice([1, 2])))
        return name

    def formula(self, pattern, page, row):
        chance, top, bottom = self.chance, self.top, self.bottom
        rows = chance.choice([(top, bottom), (top, bottom), (top - 1, bottom), None])

        def piece(found):
            numbers, texts = chance.choice([2, 3]), chance.choice([0, 1])
            letter = get_column_letter(self.left + numbers)
            if found[1] in "rkw":
                wide = texts, chance.choice([3, 3, 3, BESIDE])
                return self._range(
                    page, *{"r": (numbers, numbers), "k": (texts, texts), "w": wide}[found[1]], rows
                )
            if found[1] == "t":
                own = [self.place(row, texts)] * 3 if page is self.data else []
                return chance.choice([f'"{chance.choice(self.people)}"', '"red"', '"*a"', "Rates!$A$2", *own])
            if found[1] == "v":
                return self.formula(chance.choice(["4", "<c>", chance.choice(WILD)]), page, row)
            if found[1] == "all":
                return f"{self._prefix(page, is_ordinary=True)}{letter}${top}:{letter}${bottom}"
            return f"{letter}{row}" if found[1] == "own" else self._cell(page, row)

        return re.sub("<([a-z]+)>", piece, pattern.replace("~", " "))

    def add_column(self, pattern, column, is_array=False):
        """Filled down all the rows, and perhaps into the totals; or in one row alone."""
        chance, letter = self.chance, get_column_letter(column)
        rows = range(self.top, self.bottom + 1 + (self.has_totals and chance.random() < 0.5))
        rows = [chance.choice(rows)] if chance.random() < 0.15 else rows
        text, first = self.formula(pattern, self.data, rows[0]), f"{letter}{rows[0]}"
        is_shared = not is_array and "[" not in text and chance.random() < 0.5
        for row in range(self.top, self.bottom + 2):
            self.data.cells.pop(f"{letter}{row}", None)
        for place in (f"{letter}{row}" for row in rows):
            if not is_shared:
                attributes = f't="array" ref="{place}"' * is_array
                self.data.cells[place] = Formula(translated(text, first, place), attributes)
            elif place == first:
                self.data.cells[place] = Formula(
                    text, f't="shared" ref="{first}:{letter}{rows[-1]}" si="{column}"'
                )
            else:
                self.data.cells[place] = Formula("", f't="shared" si="{column}"')

    def add_elsewhere(self, pattern, is_array=False):
        """On another sheet or beside the list, in a row that the list has too."""
        page = self.data if self.has_cells_beside and self.chance.random() < 0.2 else self.summary
        row = self.chance.randint(self.top, self.bottom)
        place = next(at for i in range(BESIDE + 2, 99) if (at := self.place(row, i)) not in page.cells)
        page.cells[place] = Formula(self.formula(pattern, page, row), f't="array" ref="{place}"' * is_array)

    def add_rule(self, pattern):
        chance = self.chance
        top = chance.choice([self.top, self.top, self.top - 1, self.top + 1])
        area = (
            f"{self.place(top, chance.choice([0, 2]))}:{self.place(self.bottom + chance.randint(-2, 2), 3)}"
        )
        rules = chance.choice([self.rules, self.validations])
        rules.append((area, self.formula(pattern, self.data, top)))

    def add_anything(self, column):
        chance, pattern = self.chance, self.chance.choice(WILD)
        kind, is_array = chance.random(), chance.random() < 0.2
        if kind < 0.4:
            self.add_column(pattern, column, is_array)
        elif kind < 0.8:
            self.add_elsewhere(pattern, is_array)
        elif kind < 0.93:
            self.add_rule(chance.choice([pattern, "<c>>4", "<own>>4"]))
        else:
            self.links.append(self._prefix(None, is_ordinary=True) + self.place(chance.randint(1, 9), 0))

    def build(self, results=None):
        rules = "".join(
            f'<conditionalFormatting sqref="{area}"><cfRule type="expression" priority="1">'
            f"<formula>{escape(text)}</formula></cfRule></conditionalFormatting>"
            for area, text in self.rules
        )
        validations = "".join(
            f'<dataValidation type="custom" sqref="{area}">'
            f"<formula1>{escape(text)}</formula1></dataValidation>"
            for area, text in self.validations
        )
        links = "".join(
            f'<hyperlink ref="A{i}" location={quoteattr(to)}/>' for i, to in enumerate(self.links, 1)
        )
        self.data.tail = rules + (validations and f"<dataValidations>{validations}</dataValidations>")
        self.summary.tail = links and f"<hyperlinks>{links}</hyperlinks>"
        return build(self.rates, self.data, self.summary, names=self.names, results=results)

    def new_rows(self):
        """Where each row that is kept belongs."""
        rows = sorted(range(self.top, self.bottom + 1), key=lambda row: self.people[row - self.top])
        if "--unique" in self.arguments:
            rows.remove(self.bottom)
        return {old: new for new, old in enumerate(rows, self.top)}

    def moves(self, row, column):
        return self.top <= row <= self.bottom and (
            not self.has_cells_beside or 0 <= column - self.left < len(HEADINGS)
        )


def translated(text, origin, place):
    """A formula copied to another cell, by openpyxl, which is not what nlscore does it with."""
    return Translator(f"={text}", origin).translate_formula(place)[1:]
