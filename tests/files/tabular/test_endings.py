"""Where a list ends, in CSV and on a sheet alike."""

import json
from io import BytesIO
from pathlib import Path

import openpyxl
import pytest
from openpyxl.styles import Font

from nlscore.files import InputWarning, read_values
from support import run

CASE = Path(__file__).parents[1] / "cases" / "two-lists.csv"
PAY = "Name,Pay/Zoe,30/Bo,10"
CITIES = "Name,City/Zoe,Oslo/Bo,Bonn"


@pytest.fixture(params=["csv", "xlsx"])
def saved(request, save):
    """Saves rows that slashes part."""

    def write(text):
        if request.param == "csv":
            return save("a.csv", text.replace("/", "\r\n"))
        book, stream = openpyxl.Workbook(), BytesIO()
        for row in text.split("/"):
            book.active.append([int(cell) if cell.isdigit() else cell or None for cell in row.split(",")])
        book.save(stream)
        return save("a.xlsx", stream.getvalue())

    return write


@pytest.mark.parametrize(
    ("above", "below"),
    [
        (PAY, "Department,Budget/Sales,900"),
        (PAY, "Departments/Department,Budget/Sales,900"),
        (PAY, "Region,Q1,Q2/North,1,2"),
        (PAY, "Confidential"),
        (PAY, "Total,40"),
        (PAY, ",40"),
        (PAY, "Source:,Payroll"),
        (PAY, "Provisional//Department,Budget/Sales,900"),
        ("Name,Team,Pay/Zoe,A,30/Bo,B,10", "Source:,Payroll"),
        ("Name,Team,Pay/Zoe,A,30/Bo,B,10", "Average,,20/Max,,30"),
        ("Name,Team,Pay/Zoe,A,30/Bo,B,10", "Prepared by,Finance/Checked by,Audit"),
        ("Name,2023,2024/Zoe,1,2/Bo,3,4", "Region,2023,2024/North,9,9"),
        (PAY, "Region,Q1/North,1"),
        (PAY, "Region,Budget 2024/North,1"),
        (CITIES, "Source: Payroll, March"),
        (CITIES, "Department,Budget/Sales,900"),
        (CITIES, "NAME,City/Al,Rome"),
        (CITIES, "Team,Lead,Site/Sales,Kim,Rome"),
        (CITIES, "Code,Country/NO,Norway"),
        ("Name/Zoe/Bo", "Figures exclude contractors"),
        ("Name/Zoe/Bo", "* Provisional"),
    ],
)
def test_a_list_ends_above_something_else(saved, above, below):
    with pytest.warns(
        InputWarning, match=r"the list ends at \w+ 3, and what follows from \w+ 5 on"
    ) as caught:
        assert read_values(saved(f"{above}//{below}"), columns="name").texts == ["Zoe", "Bo"]
    assert len(caught) == 1


def test_a_total_without_a_number_may_be_a_name(saved):
    values = read_values(saved(f"{CITIES}//Total,Paris/Al,Rome"), columns="name")
    assert values.texts == ["Zoe", "Bo", "Total", "Al"]


@pytest.mark.parametrize(
    "text",
    [
        f"{PAY}//Mia,20/Al,5",
        f"{PAY}///Mia,/Al,5",
        "Name,Postcode/Zoe,10115/Bo,20095//Mia,SW1X 7XL/Al,80331",
        f"{PAY}//Mia,unknown//Al,5",
        f"{CITIES}//Mia,Kansas City/Al,Rome",
        "Name,Pay//Zoe,30//Bo,10//Mia,20//Al,5",
        "Name,Pay/Zoe,30/Bo,//Mia,/Al,",
        "Name,Zip,Pay/Zoe,1,30/Bo,2,10//Mia,SW1,20/Al,3,5",
        "Name/Zoe/Bo//Mary Ann Smith/Al",
        "Name/Zoe/Bo//International Business Machines/Al",
        "Name/*Zoe/Bo//*Mia/Al",
    ],
)
def test_a_gap_in_one_list_ends_nothing(saved, text):
    assert len(read_values(saved(text), columns="name").texts) == 4


def test_an_empty_line_below_every_row_is_no_gap(save):
    text = "Name,Pay\r\r\n" + "Zoe,30\r\r\n" * 9 + "Bo,none yet\r\r\n"
    assert read_values(save("a.csv", text), columns="name").texts[-1] == "Bo"


def test_a_bold_row_starts_another_table(save):
    book, stream = openpyxl.Workbook(), BytesIO()
    for row in [*(row.split(",") for row in CITIES.split("/")), [], ["Team", "Lead"], ["Sales", "Kim"]]:
        book.active.append(row)
    book.active["A5"].font = book.active["B5"].font = Font(bold=True)
    book.save(stream)
    with pytest.warns(InputWarning, match="the list ends at row 3"):
        assert read_values(save("a.xlsx", stream.getvalue()), columns="name").texts == ["Zoe", "Bo"]


def test_options_settle_the_end(saved):
    path = saved(f"{PAY}//Department,Budget/Sales,900")
    assert read_values(path, columns="name", footer_rows=2).texts == ["Zoe", "Bo"]
    assert read_values(path, columns="name", footer_rows=3).texts == ["Zoe"]
    assert read_values(path, columns="name", footer_rows=0).texts == ["Zoe", "Bo", "Department", "Sales"]
    assert read_values(path, columns="department").texts == ["Sales"]
    with pytest.warns(InputWarning, match="pass --footer-rows 2 to confirm"):
        assert read_values(path, columns="name", footer_rows=1).texts == ["Zoe", "Bo"]


def test_the_advice_on_a_total_counts_the_rows_below_it(saved):
    with pytest.warns(InputWarning) as caught:
        read_values(saved(f"{PAY}/Total,40//Confidential"), columns="name")
    assert "looks like a total, and is taken as data; pass --footer-rows 2" in str(caught[0].message)


def test_a_list_above_a_wider_one_does_not_pass_for_titles(saved):
    with pytest.warns(InputWarning, match="5 is taken as the header"):
        read_values(saved(f"{PAY}//Id,Qty,Price" + "/1,2,3" * 5), columns=1)


def test_sort_leaves_the_second_list_as_it_is():
    result = run("sort", "-k", "name", CASE)
    assert result.stdout == CASE.read_bytes().replace(b"Zoe,30\nBo,10", b"Bo,10\nZoe,30")
    assert b"the list ends at line 3" in result.stderr


@pytest.mark.parametrize("rows", [199, 200, 201, 300])
def test_the_end_is_found_past_the_first_rows_and_all_below_it_is_kept(rows):
    rest = "\nDepartment,Budget\n" + "Sales,9\n\nAdmin,5\n" + "Legal,1\n" * 40
    result = run("sort", "-k", "name", stdin="Name,Pay\nb,1\n" + "a,2\n" * (rows - 2) + rest)
    assert result.stdout.decode() == "Name,Pay\n" + "a,2\n" * (rows - 2) + "b,1\n" + rest


@pytest.mark.parametrize(
    "command", [["duplicates"], ["diff", "-w", "10,11"], ["sort"], ["sort", "--check", "-r"]]
)
def test_no_command_leaves_rows_out_in_silence(command):
    result = run(*command, "-k", "name", "--format", "json", CASE)
    assert json.loads(result.stdout)
    assert b"what follows from line 5 on is not taken as data" in result.stderr
