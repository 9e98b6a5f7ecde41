"""Workbooks that were once damaged in silence."""

from io import BytesIO
from pathlib import Path

import openpyxl
import pytest

from nlscore.errors import InputError
from nlscore.files import read_values
from nlscore.files.document import Number
from support.workbooks import sort_workbook

CASES = Path(__file__).with_name("cases")


def sort(name, *arguments):
    return sort_workbook((CASES / f"{name}.xlsx").read_bytes(), *arguments)


def rows(outcome, **options):
    return list(openpyxl.load_workbook(BytesIO(outcome.data), **options).active.values)


@pytest.mark.parametrize("footer", [[], ["--footer-rows", 1]])
def test_a_note_below_a_table_stays_there(footer):
    outcome = sort("table-note", *footer)
    assert rows(outcome)[1:] == [
        ("Anna", 2),
        ("Mia", 3),
        ("Zoe", 1),
        (None, None),
        ("Exported on Monday", None),
    ]
    assert "only the table Table1 (A1:B4) is taken; A6 is outside it" in outcome.warnings


def test_the_table_beside_is_untouched():
    outcome = sort("table-beside")
    assert rows(outcome)[1:] == [
        ("Anna", 2, None, "a", 5),
        ("Mia", 3, None, "b", 6),
        ("Zoe", 1, None, None, None),
    ]
    assert outcome.warnings == ""


def test_a_formula_shared_with_the_footer_stays_whole(save):
    outcome = sort("shared-formula", "--footer-rows", 1)
    assert [row[3] for row in rows(outcome)[1:]] == ["=B2/C2", "=B3/C3", "=B4/C4", "=B5/C5"]
    prices = read_values(save("a.xlsx", outcome.data), columns=["name", "price"], footer_rows=0).rows
    assert prices == [("Anna", "10"), ("Bob", "2"), ("Zoe", "5"), ("Total", "5.33333333333333")]


def test_a_sum_through_three_sheets_is_refused():
    with pytest.raises(InputError, match=r"Sum!B1 \(=SUM\(Jan:Mar!B2\)\) reads only some of them"):
        sort("three-sheets", "--sheet", "Feb")


def test_a_running_total_through_a_relative_name_is_refused():
    with pytest.raises(InputError, match=r"Data!D2 .* uses the name Above"):
        sort("relative-name")


def test_a_link_from_another_sheet_follows_its_row():
    book = openpyxl.load_workbook(BytesIO(sort("internal-links").data))
    assert (book["Index"]["A1"].hyperlink.location, book["Data"]["A3"].value) == ("Data!A3", "Zoe")


def test_number_cells_are_known_as_such():
    cells = read_values(CASES / "numbers.xlsx", columns="qty").texts
    assert [float(cell) for cell in cells if isinstance(cell, Number)] == [9, -5, 10, 1.25, 1.5, -20]


@pytest.mark.parametrize(
    ("name", "warning"),
    [
        ("two-lists", "the list ends at row 4"),
        ("footnote", "the list ends at row 4"),
        ("count-unique", "Summary!A1 reads all the sorted rows"),
        ("typo-elsewhere", ""),
    ],
)
def test_only_the_list_is_sorted(name, warning):
    before, outcome = list(openpyxl.load_workbook(CASES / f"{name}.xlsx").active.values), sort(name)
    assert rows(outcome) == [before[0], ("Bo", 10), ("Mia", 20), ("Zoe", 30), *before[4:]]
    assert warning in outcome.warnings


def test_a_rate_beside_the_list_stays():
    assert rows(sort("rate-beside"))[1:] == [
        ("Bo", 10, "=B2*$F$2", None, "Rate", 0.1),
        ("Mia", 20, "=B3*$F$2", None, None, None),
        ("Zoe", 30, "=B4*$F$2", None, None, None),
    ]


def test_a_stray_cell_stays_and_is_named():
    outcome = sort("stray-cell")
    assert rows(outcome)[1:] == [("Bo", 10, None, None), ("Mia", 20, None, "check"), ("Zoe", 30, None, None)]
    assert "only A2:B4 is sorted, and cells beyond an empty column, such as D3, stay" in outcome.warnings
