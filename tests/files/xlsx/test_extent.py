"""Which columns belong to a list. It is in A1:C4, and rows 2, 3 and 4 go to 4, 2 and 3."""

import json

import pytest

from nlscore.errors import InputError
from nlscore.files import read_values
from support import run
from support.workbooks import Page, build, people, sort_workbook

NAMES = {"A2": "Anna", "A3": "Mia", "A4": "Zoe"}


def with_cells(cells, **more):
    page = people(**more)
    page.cells |= cells
    return build(page)


def holds(outcome, cells):
    return all(f'<c r="{at}" t="inlineStr"><is><t>{text}<' in outcome.xml() for at, text in cells.items())


@pytest.mark.parametrize(
    "beside",
    [
        {"E2": "p", "E3": "q", "E4": "r"},
        {"E1": "code", **{f"E{row}": f"c{row}" for row in range(2, 9)}},
        {"E2": "p", "A6": "Team", "B6": "Budget", "C6": "Lead", "D6": "Site", "E6": "Note"},
        {"E2": "p", "E5": "in the gap", "A6": "Confidential"},
    ],
    ids=["as long", "longer", "joined only below the end", "hiding the gap"],
)
def test_cells_beyond_an_empty_column_stay(beside):
    outcome = sort_workbook(with_cells(beside))
    assert holds(outcome, NAMES | beside)
    assert "only A2:C4 is sorted" in outcome.warnings


def test_so_do_cells_on_the_left():
    page = Page("Data", {"A2": "stays", "C1": "n", "D1": "name", "C2": "z", "D2": "Zoe", "D3": "Anna"})
    assert holds(sort_workbook(build(page)), {"A2": "stays", "D2": "Anna", "C3": "z", "D3": "Zoe"})


@pytest.mark.parametrize(
    ("bridge", "tail", "arguments"),
    [
        ({"D1": "spare"}, "", []),
        ({"D4": "late"}, "", []),
        ({}, '<mergeCells><mergeCell ref="C1:D1"/></mergeCells>', []),
        ({}, "", ["-k", "name", "-k", 5]),
    ],
    ids=["a heading", "a cell", "merged cells", "a chosen column"],
)
def test_what_joins_them_to_the_list(bridge, tail, arguments):
    outcome = sort_workbook(with_cells({"E2": "Zoe's", **bridge}, tail=tail), *arguments)
    assert holds(outcome, NAMES | {"E4": "Zoe's"})
    assert outcome.warnings == ""


def test_rows_that_only_have_cells_beside_the_list_are_not_its_rows(save):
    path = save("a.xlsx", with_cells({"E5": "p", "E6": "q"}))
    assert read_values(path, columns="name").texts == ["Zoe", "Anna", "Mia"]
    result = run("sort", "-k", "name", "--format", "json", path)
    assert len(json.loads(result.stdout)) == 3
    assert b"rows that have cells only beyond an empty column are left out" in result.stderr


def test_a_formula_beside_the_list_may_read_all_of_it_but_not_one_row():
    assert holds(sort_workbook(with_cells({"E2": "=SUM(B2:B4)"})), NAMES)
    with pytest.raises(InputError, match=r"Data!E2 .* only some of them; join it to the list"):
        sort_workbook(with_cells({"E2": "=B2*2"}))
