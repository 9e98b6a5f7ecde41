import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlscore.errors import InputError
from nlscore.files import InputWarning, read_values
from support import heavy, run

SSMS = """\
Id          Name                 City
----------- -------------------- ----------
1           Anna Berg            Bonn
22           Zoë                 NULL
"""
SQLCMD = """\
Changed database context to 'shop'.
Id          Name                 City     \x20
----------- -------------------- ----------
          1 Anna Berg            Bonn     \x20
         22  Zoë                 NULL     \x20
"""
SQLCMD_WITH_COMMAS = """\
Id         ,Name                ,City     \x20
-----------,--------------------,----------
          1,Anna Berg           ,Bonn     \x20
         22, Zoë                ,NULL     \x20
"""
FORMAT_TABLE = """
  Id Name      City
  -- ----      ----
   1 Anna Berg Bonn
  22  Zoë      NULL


"""
PSQL = """\
 Id |   Name    | City
----+-----------+------
  1 | Anna Berg | Bonn
 22 |  Zoë      | NULL
(2 rows)

"""
DIRECTORY = r"""

    Directory: C:\Users\anna


Mode                 LastWriteTime         Length Name
----                 -------------         ------ ----
d-----          3/4/2025   9:30 AM                My Music
-a----        12/18/2024  11:05 PM     1234567890 b.txt
-a----          1/2/2025   1:00 AM              7 a.txt
"""
TIME = "Completion time: 2025-03-04T09:30:00.0000000+01:00"


@pytest.mark.parametrize("text", [SSMS, SQLCMD, SQLCMD_WITH_COMMAS, FORMAT_TABLE, PSQL])
@pytest.mark.parametrize(
    ("name", "encoding"), [("a.rpt", "utf-8-sig"), ("a.txt", "utf-16"), ("a.csv", "utf-8")]
)
@pytest.mark.parametrize("columns", [["id", "name", "city"], [1, 2, 3]])
def test_each_tool_gives_the_same_values(save, text, name, encoding, columns):
    path = save(name, text.replace("\n", "\r\n").encode(encoding))
    values = read_values(path, columns=columns, null="NULL")
    assert values.columns == ("Id", "Name", "City")
    assert values.rows == [("1", "Anna Berg", "Bonn"), ("22", " Zoë", None)]


def test_cells_that_are_flush_right_may_be_wider_than_their_dashes(save):
    assert read_values(save("a.txt", DIRECTORY), columns=[1, 2, 3, 4]).rows == [
        ("d-----", "3/4/2025   9:30 AM", "", "My Music"),
        ("-a----", "12/18/2024  11:05 PM", "1234567890", "b.txt"),
        ("-a----", "1/2/2025   1:00 AM", "7", "a.txt"),
    ]


@pytest.mark.parametrize(
    ("rows", "first"),
    [("𝒳𝒴   b c\n", "𝒳𝒴"), ("東京     b c\n", "東京"), ("東京   b c\n", "東京")],
    ids=["units", "characters", "cells of a terminal"],
)
def test_each_way_to_measure_a_width(save, rows, first):
    path = save("a.rpt", "A      B\n------ ----\n" + rows)
    assert read_values(path, columns=["a", "b"]).rows == [(first, "b c")]


def test_numbers_lose_their_padding_where_every_row_has_wide_characters(save):
    path = save("a.rpt", "Name Id\n---- ----\n東京      1\n大阪     22\n")
    assert read_values(path, columns="id").texts == ["1", "22"]


@given(st.lists(st.tuples(*[st.from_regex(r"\A([a-c,\"é1 ]{0,4}[a-c1])?\Z")] * 3).filter(any), max_size=6))
@heavy
def test_whatever_ssms_prints_is_read_back(tmp_path_factory, rows):
    lines = [f"{a:6} {b:6} {c}" for a, b, c in [("x", "y", "z"), ("-" * 6,) * 3, *rows]]
    path = tmp_path_factory.getbasetemp() / "printed.rpt"
    path.write_bytes("\r\n".join([*lines, "", f"({len(rows)} rows affected)", "", "", TIME]).encode())
    assert read_values(path, columns=["x", "y", "z"]).rows == rows


@pytest.mark.parametrize(
    ("text", "texts"),
    [
        ('Name\n------\n\n"a, b\n\n\n(3 rows affected)\n\n\n' + TIME, ["", '"a, b', ""]),
        ("Name\n------\na\n\n\n" + TIME, ["a"]),
        ("\nName    \n----    \nzeta.txt\nb       \n\n\n", ["zeta.txt", "b"]),
        ("Name\n------\na     \n      \n\n(2 rows affected)\n  \n", ["a", ""]),
        ("\n-----------\n7\n\n(1 row affected)\n", ["7"]),
        (" name\n------\n a\n  b\n(2 rows)\n", ["a", " b"]),
    ],
)
def test_one_column(save, text, texts):
    assert read_values(save("a.rpt", text)).texts == texts


@pytest.mark.parametrize("column", ["name", 2])
@pytest.mark.parametrize(
    "text",
    [
        "Staff\n----------\n\nid,name\n1,a\n2,b\n",
        "id,name\n--,----\n1,a\n2,b\n",
        "id\tname\n1\ta\n2\tb\n\n(2 rows affected)\n",
    ],
)
def test_dashes_or_a_suffix_alone_make_no_report(save, text, column):
    assert read_values(save("a.rpt", text), columns=column).texts == ["a", "b"]


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("A message from the server\n", "line 5: the row does not fit the columns of line 2"),
        (SSMS, "line 6: a second table starts here"),
        ("\n(2 rows affected)\n\n" + SSMS, "line 6 ends a result, but more follows on line 8"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*repeats the header")
def test_what_does_not_fit_is_refused_unless_it_is_a_footer(save, more, message):
    path = save("a.rpt", SSMS + more)
    with pytest.raises(InputError, match=message):
        read_values(path, columns="city")
    rows = len(list(filter(None, more.splitlines())))
    assert read_values(path, columns="city", footer_rows=rows).texts == ["Bonn", "NULL"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SSMS + "Oslo\n\n(2 rows affected)\n", "line 7 counts 2 rows, but 3 were read"),
        ("Name     Id\n----     --\nAnna ... x\nBo       yy\n", "line 3: a value ends in dots"),
        (
            "Name          N\n----          -\nab    c    1000\n",
            "the edge of the chosen column is not certain",
        ),
    ],
)
def test_what_may_be_misread_is_pointed_out(save, text, message):
    with pytest.warns(InputWarning, match=message):
        read_values(save("a.rpt", text), columns="name")


@pytest.mark.parametrize("text", [SSMS, "b\na\n\n(2 rows affected)\n", '#TYPE X\n"n"\n"b"\n"a"\n'])
def test_an_export_that_is_read_as_plain_lines_is_pointed_out(save, text):
    path = save("a.txt", text)
    with pytest.warns(InputWarning, match="looks like a table.*--column"):
        assert len(read_values(path).texts) == 4
    assert len(read_values(path, input_format="lines").texts) == 4


def test_a_named_format_needs_its_dashes(save):
    with pytest.raises(InputError, match="no header with dashes"):
        read_values(save("a.txt", "a b\n1 2\n"), input_format="report")


def test_sort_moves_whole_lines_and_joins_only_equal_widths(save):
    lines = DIRECTORY.splitlines(keepends=True)
    result = run("sort", "--numeric", "length", save("a.txt", DIRECTORY))
    assert result.stdout.decode() == "".join([*lines[:-2], lines[-1], lines[-2]])
    result = run("sort", "-k", "name", save("a.rpt", SSMS), save("b.rpt", FORMAT_TABLE))
    assert b"their columns differ in width" in result.stderr


@pytest.mark.parametrize(
    "text",
    ["n\nZoe\n\nBo\n-----\nAl\n", "n,m\nZoe,x\nAl,y\nBo,z\n\nab  cd\n--- ---\n"],
)
@pytest.mark.filterwarnings("ignore:.*(is taken as the header|the list ends)")
def test_rows_above_dashes_are_not_lost_as_titles(save, text):
    assert read_values(save("a.txt", text), columns=1).texts[0] == "Zoe"


def test_one_padded_column_is_a_report_whatever_its_name(save):
    path = save("a.csv", "Name  \n------\nZoe   \nNULL  \n\n(2 rows affected)\n")
    assert read_values(path, null="NULL").texts == ["Zoe", None]


@pytest.mark.parametrize("separator", ",~^")
def test_padding_that_a_stated_delimiter_keeps_is_pointed_out(save, separator):
    path = save("a.csv", SQLCMD_WITH_COMMAS.replace(",", separator))
    assert read_values(path, columns="city").texts == ["Bonn", "NULL"]
    with pytest.warns(InputWarning, match="the columns are padded"):
        assert read_values(path, columns="city", delimiter=separator).texts[0] == "Bonn      "


def test_a_row_count_shows_that_printed_lines_are_titles(save):
    path = save("a.rpt", f"Step one\nStep two\n\n{SSMS}\n(2 rows affected)\n")
    assert read_values(path, columns=3).texts == ["Bonn", "NULL"]


@pytest.mark.parametrize(
    "rows",
    [
        "Spooler    Loads files to memory\n           for later printing\n",
        "Background Moves files\nTransfer\n",
        "Web Client Opens files\nService\n",
    ],
)
def test_the_continuation_lines_of_format_table_are_pointed_out(save, rows):
    path = save("a.txt", f"\nName       Description\n----       -----------\n{rows}Fax        Sends faxes\n")
    with pytest.warns(
        InputWarning, match="line 5: this may continue the row above, as in Format-Table -Wrap"
    ):
        read_values(path, columns="name")


@pytest.mark.parametrize(
    "text",
    [
        "Name       Length\n----       ------\nnotes.txt      12\ndocuments\n",
        "Name       City\n---------- -----\nZoe        Oslo\n           Bonn\n",
    ],
)
def test_an_empty_cell_alone_makes_no_continuation(save, text):
    assert len(read_values(save("a.txt", text), columns="name").texts) == 2
