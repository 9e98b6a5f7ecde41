import datetime
import random
import tracemalloc
from io import BytesIO

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.styles import Font
from openpyxl.workbook.defined_name import DefinedName

from nlscore import limits
from nlscore.errors import InputError, LimitError, NlsError
from nlscore.files import read_values
from nlscore.files.xlsx import package
from support import heavy, run
from support.workbooks import LINKS, MAIN, parts, zipped

PEOPLE = [["name", "n"], ["b", 1], ["c", 2], ["a", 3]]


def book_of(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


def packed(book):
    stream = BytesIO()
    book.save(stream)
    return stream.getvalue()


def as_excel_saves(rows, strings="", prologue=""):
    """With what openpyxl never writes: results of formulas, shared formulas and a calculation chain."""
    kinds = ("worksheet", "sharedStrings", "calcChain")
    links = "".join(
        f'<Relationship Id="{kind}" Type="{LINKS}/{kind}" Target="{kind}.xml"/>' for kind in kinds
    )
    sheets = '<sheets><sheet name="S" sheetId="1" r:id="worksheet"/></sheets><calcPr calcId="1"/>'
    return zipped(
        {
            "[Content_Types].xml": '<Types><Override PartName="/xl/calcChain.xml"/></Types>',
            "xl/workbook.xml": f'<workbook xmlns="{MAIN}" xmlns:r="{LINKS}">{sheets}</workbook>',
            "xl/_rels/workbook.xml.rels": f"<Relationships>{links}</Relationships>",
            "xl/sharedStrings.xml": f"{prologue}<sst>{strings}</sst>",
            "xl/calcChain.xml": '<calcChain><c r="B2"/></calcChain>',
            "xl/worksheet.xml": f'<worksheet xmlns="{MAIN}"><sheetData>{rows}</sheetData></worksheet>',
        }
    )


def sort(data, *arguments):
    result = run("sort", "--column", "name", *arguments, stdin=data)
    assert result.returncode == 0, result.stderr
    return result


def test_the_text_of_each_kind_of_cell(save):
    moment = datetime.datetime(2024, 2, 1, 9, 30)
    cells = [" a ", "007", 7, 0.1 + 0.2, True, moment.date(), moment, moment.time(), "#N/A"]
    data = packed(book_of([["Report"], [], ["n", "Value"], *enumerate(cells)]))
    values = read_values(save("a.xlsx", data), columns="value")
    dates = ["2024-02-01", "2024-02-01 09:30:00", "09:30:00"]
    assert values.texts == [" a ", "007", "7", "0.3", "TRUE", *dates, "#N/A"]
    assert values.lines[0] == 4


def test_escapes_rich_text_and_phonetic_guides(save):
    strings = (
        "<si><t>a_x000D__x005F_x000D_</t></si>"
        "<si><r><t>東</t></r><r><t>京</t></r><rPh><t>トウキョウ</t></rPh></si>"
    )
    rows = "".join(f'<row><c t="s"><v>{index}</v></c></row>' for index in range(2))
    path = save("a.xlsx", as_excel_saves(rows, strings))
    assert read_values(path, header_row=0).texts == ["a\r_x000D_", "東京"]


def test_a_formula_without_a_result_is_not_read_as_empty(save):
    path = save("a.xlsx", packed(book_of([["name", "n"], ["=1+1", 1]])))
    with pytest.raises(InputError, match=r"row 2: the formula =1\+1 was saved without its result"):
        read_values(path, columns="name")


def test_choosing_a_sheet(save):
    book = book_of([["Read me"]])
    for title in ("Old", "New"):
        sheet = book.create_sheet(title)
        sheet.append(["name", title])
        sheet.append([f"{title} name", "x"])
    path = save("a.xlsx", packed(book))
    assert read_values(path, columns=["name", "old"]).texts == ["Old name"]
    assert read_values(path, columns="name", sheet="new").texts == ["New name"]
    assert read_values(path, columns="name", sheet=2).texts == ["Old name"]
    with pytest.raises(InputError, match="'Old', 'New'; choose one with --sheet"):
        read_values(path, columns="name")


def test_rows_move_whole_and_all_else_is_untouched():
    day = datetime.datetime(2024, 2, 1)
    book = book_of([["Title"], ["name", "n"], ["b", day], [], ["c", "=1+1"], ["a", "007", 1.5]])
    sheet = book.active
    sheet["B5"].data_type = "s"
    sheet["A6"].font, sheet["A6"].hyperlink = Font(bold=True), "https://example.org/"
    sheet.merge_cells("C3:D3")
    other, chart = book.create_sheet("Other"), BarChart()
    chart.add_data(Reference(other, 1, 1))
    other.add_chart(chart)
    before = packed(book)
    after = sort(before).stdout
    sheet = openpyxl.load_workbook(BytesIO(after)).active
    rows = list(sheet.iter_rows(min_row=3, max_row=5, max_col=3, values_only=True))
    assert rows == [("a", "007", 1.5), ("b", day, None), ("c", "=1+1", None)]
    assert sheet["B5"].data_type == "s"
    assert (sheet["A3"].font.bold, sheet["A3"].hyperlink.target) == (True, "https://example.org/")
    assert str(sheet.merged_cells) == "C4:D4"
    changed = [name for name, data in parts(before).items() if parts(after)[name] != data]
    assert changed == ["xl/worksheets/sheet1.xml"]


def test_unique_drops_a_row_with_its_link():
    book = book_of([["name"], ["b"], ["B"], ["a"]])
    book.active["A3"].hyperlink = "https://example.org/"
    after = sort(packed(book), "--unique", "--ignore-case").stdout
    assert list(openpyxl.load_workbook(BytesIO(after)).active.values) == [("name",), ("a",), ("b",)]
    assert b"hyperlink" not in parts(after)["xl/worksheets/sheet1.xml"]


def test_formulas_on_their_own_row_move_with_their_results():
    def row(number, name, more=""):
        return f'<row r="{number}"><c r="A{number}" t="inlineStr"><is><t>{name}</t></is></c>{more}</row>'

    first = '<c r="B2" t="str"><f t="shared" ref="B2:B3" si="0">A2&amp;$A$1</f><v>bname</v></c>'
    second = '<c r="B3" t="str"><f t="shared" si="0"/><v>aname</v></c>'
    after = parts(sort(as_excel_saves(row(1, "name") + row(2, "b", first) + row(3, "a", second))).stdout)
    assert b'<c r="B2" t="str"><f>A2&amp;$A$1</f><v>aname</v></c>' in after["xl/worksheet.xml"]
    assert b'<c r="B3" t="str"><f>A3&amp;$A$1</f><v>bname</v></c>' in after["xl/worksheet.xml"]
    assert not any(b"calcChain" in data for data in after.values())


def test_a_formula_over_all_the_rows_is_recalculated():
    book = book_of(PEOPLE)
    book.calculation.fullCalcOnLoad = False
    book.create_sheet("Sums")["A1"] = "=SUM(Sheet!B2:B4)"
    result = sort(packed(book))
    assert b"Sums!A1" in result.stderr
    assert b'fullCalcOnLoad="1"' in parts(result.stdout)["xl/workbook.xml"]


def test_a_row_of_totals_can_be_set_apart():
    data = packed(book_of([*PEOPLE, ["All", "=SUM(B2:B4)"]]))
    sheet = openpyxl.load_workbook(BytesIO(sort(data, "--footer-rows", 1).stdout)).active
    assert list(sheet.values)[1:] == [("a", 3), ("b", 1), ("c", 2), ("All", "=SUM(B2:B4)")]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda book: book.active.cell(3, 3, "=B2+B3"), "Sheet!C3"),
        (lambda book: book.active.cell(5, 2, "=SUM(B2:B4)"), "Sheet!B5"),
        (lambda book: book.active.cell(3, 3, "=$B$3"), "Sheet!C3"),
        (lambda book: book.active.cell(3, 3, "=ROW()"), "Sheet!C3"),
        (lambda book: book.create_sheet("X").cell(1, 1, "='Sheet'!B2"), "X!A1"),
        (lambda book: book.defined_names.add(DefinedName("top", attr_text="Sheet!$B$2")), "the name top"),
        (lambda book: book.active.merge_cells("B2:B3"), "B2:B3"),
        (lambda book: setattr(book.active["A2"], "comment", Comment("x", "y")), "A2 has a note"),
    ],
)
def test_a_sort_that_would_change_the_meaning_is_refused(save, change, message):
    book = book_of(PEOPLE)
    change(book)
    path = save("a.xlsx", before := packed(book))
    result = run("sort", "--column", "name", path, "--output", path)
    assert (result.returncode, path.read_bytes()) == (2, before)
    assert message in result.stderr.decode()


def test_a_workbook_is_not_written_under_the_name_of_a_text_file(tmp_path):
    result = run("sort", "--column", "name", "-o", tmp_path / "a.csv", stdin=packed(book_of(PEOPLE)))
    assert (result.returncode, list(tmp_path.iterdir())) == (2, [])


def test_the_unpacked_size_is_limited(save, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.MIB)
    data = zipped(parts(packed(book_of(PEOPLE))) | {"padding": bytes(limits.MIB)})
    with pytest.raises(LimitError, match="unpacks to more than"):
        read_values(save("a.xlsx", data), columns="name")


@heavy
def test_a_row_cannot_fill_the_memory(save):
    with pytest.raises(InputError, match="a row has more than"):
        read_values(save("a.xlsx", as_excel_saves(f"<row>{'<c/>' * 1_000_001}</row>")))


def test_entities_are_refused(save):
    data = as_excel_saves("", "<si><t>&a;</t></si>", prologue='<!DOCTYPE sst [<!ENTITY a "aaa">]>')
    with pytest.raises(InputError, match="DOCTYPE"):
        read_values(save("a.xlsx", data))


@heavy
def test_damage_gives_an_error_or_the_right_values(save):
    whole, chance = packed(book_of(PEOPLE)), random.Random(1)
    for _ in range(300):
        at = chance.randrange(len(whole))
        damaged = whole[:at] + chance.randbytes(1) + whole[at + 1 :] * chance.choice([0, 1, 1, 1])
        try:
            texts = read_values(save("a.xlsx", damaged), columns="name").texts
        except NlsError:
            continue
        assert texts == ["b", "c", "a"]


@heavy
def test_a_sheet_is_unpacked_as_it_is_read(save):
    path = save("a.xlsx", as_excel_saves(" " * (32 * limits.MIB) + "<row><c><v>7</v></c></row>"))
    tracemalloc.start()
    try:
        assert read_values(path, header_row=0).texts == ["7"]
        assert tracemalloc.get_traced_memory()[1] < 8 * limits.MIB
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(("rows", "what"), [("<row><c><v>{}</v></c></row>", "row"), ('<row a="{}"/>', "tag")])
def test_an_endless_cell_or_tag_is_refused_before_its_end(save, monkeypatch, rows, what):
    monkeypatch.setattr(package, "_MOST_BYTES", limits.MIB)
    with pytest.raises(InputError, match=f"a {what} has more than 1,048,576 bytes"):
        read_values(save("a.xlsx", as_excel_saves(rows.format("1" * 8 * limits.MIB))))


def test_shared_strings_count_in_each_cell_that_has_them(save, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.MIB)
    data = as_excel_saves('<row><c t="s"><v>0</v></c></row>' * 40, f"<si><t>{'a' * 30_000}</t></si>")
    with pytest.raises(LimitError, match="unpacks to more than"):
        read_values(save("a.xlsx", data), header_row=0)


def test_a_sheet_ends_where_excels_does(save):
    last = '<row r="1048576"><c><v>7</v></c></row>'
    assert read_values(save("a.xlsx", as_excel_saves(last)), header_row=0).texts == ["7"]
    with pytest.raises(InputError, match="a sheet ends at row 1,048,576"):
        read_values(save("a.xlsx", as_excel_saves(last + "<row/>")), header_row=0)


@pytest.mark.parametrize("index", [-1, 1])
def test_a_cell_cannot_point_outside_the_shared_strings(save, index):
    data = as_excel_saves(f'<row><c t="s"><v>{index}</v></c></row>', "<si><t>a</t></si>")
    with pytest.raises(InputError, match=f"no shared string {index}"):
        read_values(save("a.xlsx", data), header_row=0)


def test_a_value_reads_the_same_however_it_is_stored(save):
    book = book_of([[datetime.datetime(2024, 2, 1)], [datetime.datetime(2024, 2, 1, 9, 30)], [1e20]])
    for book.iso_dates in (False, True):
        texts = read_values(save("a.xlsx", packed(book)), header_row=0).texts
        assert texts == ["2024-02-01", "2024-02-01 09:30:00", "1E+20"]


BINARY_LINK = f'<Relationship Id="1" Type="{LINKS}/officeDocument" Target="xl/workbook.bin"/>'


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ({"content.xml": ""}, "an OpenDocument file; save it as .xlsx"),
        ({"_rels/.rels": BINARY_LINK}, "a binary .xlsb workbook; save it as .xlsx"),
        ({"names.csv": "a"}, "a zip archive with no workbook in it; unpack it"),
    ],
)
def test_other_zip_files_are_not_called_damaged(save, members, message):
    with pytest.raises(InputError, match=message):
        read_values(save("a", zipped(members)))


def test_json_does_not_replace_a_workbook(save):
    path = save("a.xlsx", before := packed(book_of(PEOPLE)))
    result = run("sort", "--column", "name", path, "--output", path, "--format", "json")
    assert (result.returncode, path.read_bytes()) == (2, before)
    assert b"no name for that" in result.stderr
