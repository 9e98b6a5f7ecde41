import pytest

from nlscore.errors import InputError
from nlscore.files import InputWarning, read_values


@pytest.mark.parametrize(
    "text",
    [
        'id;name\n1;"Al\n2;Bo\n3;5"\n',
        'name,id\n"Al,1\n\nBo,2\n5",3\n',
        'id,name,city\n1,"Al,x\n2,Bo\n3,5",y\n',
        'name\n"Al\nBo\n5"\n',
    ],
)
@pytest.mark.filterwarnings("ignore:.*differ in width")
def test_stray_quotes_that_swallow_rows_are_pointed_out(save, text):
    path = save("a.csv", text)
    with pytest.warns(InputWarning, match="line 2: a quoted cell holds.*--no-quotes"):
        assert len(read_values(path, columns="name").texts) == 1
    assert read_values(path, columns="name", quotes=False).texts == ['"Al', "Bo", '5"']


def test_an_address_of_several_lines_is_no_such_case(save):
    path = save("a.csv", 'id,address,zip\n1,"1 High St, Flat 2\nYork",Y1\n')
    assert read_values(path, columns="address").texts == ["1 High St, Flat 2\nYork"]


def test_a_comma_without_quotes_is_pointed_out_where_no_header_counts_the_cells(save):
    with pytest.warns(InputWarning, match="line 1: more cells than the 2 of most rows"):
        read_values(save("a.csv", "1,Doe, J\n2,Al\n3,Bo\n"), columns=2, header_row=0)


@pytest.mark.parametrize(
    ("text", "null", "texts"),
    [
        ('n,a\n"x"",",NULL\n2,"NULL"\n', "NULL", [None, "NULL"]),
        ('n,a\n1,\n2,""\n', "", [None, ""]),
        ('"n","a"\n"1","NULL"\n"2","null"\n', "NULL", [None, "null"]),
    ],
)
def test_quotes_make_a_null_a_text_unless_every_cell_has_them(save, text, null, texts):
    assert read_values(save("a.csv", text), columns="a", null=null).texts == texts


@pytest.mark.parametrize("encoding", ["ascii", "utf-16"])
def test_a_type_line_is_no_row_even_without_a_header(save, encoding):
    path = save("a.csv", '#TYPE System.String\r\n"a"\r\n"b"\r\n'.encode(encoding))
    assert read_values(path).texts == ["b"]
    assert read_values(path, header_row=0).texts == ["a", "b"]


def test_exports_that_were_joined_are_pointed_out(save):
    export = '\n#TYPE System.String\n"Name"\n' + '"a"\n' * 300
    with pytest.warns(InputWarning, match="line 305: another export seems to start here"):
        read_values(save("a.csv", export * 2))


def test_a_stray_quote_in_the_first_row_does_not_hide_the_delimiter(save):
    path = save("bcp.dat", '1\t"Al\n2\tBo\n')
    with pytest.raises(InputError, match=r"line 1: a quote is never closed.*--no-quotes"):
        read_values(path, columns=1, header_row=0)
    assert read_values(path, columns=1, header_row=0, quotes=False).texts == ["1", "2"]


@pytest.mark.parametrize(
    ("text", "header_row", "message"),
    [
        ("1,Acme, Inc.,\n2,Bolt,Cork\n3,Cog,\n", 0, "line 1: more cells than the 3 of most rows"),
        ("id,name,city\n1,Acme, Inc.,\n2,Bolt,Cork\n", 1, "line 2: more cells than the 3 of most rows"),
        ("id,name,city\n1,Acme\n2,Bolt\n", 1, "line 2: fewer cells than the 3 of the header"),
        ("1,a,b\n" * 300 + "2,c\n" + "1,a,b\n" * 30, 0, "line 301: fewer cells than the 3 of most rows"),
    ],
    ids=["no header", "header", "all short", "late"],
)
def test_rows_of_uneven_width_are_pointed_out_once(save, text, header_row, message):
    with pytest.warns(InputWarning, match=f"{message}; the rows differ in width") as caught:
        read_values(save("a.csv", text), columns=2, header_row=header_row)
    assert len(caught) == 1


def test_a_delimiter_at_the_end_of_every_row_is_even(save):
    assert read_values(save("a.csv", "id,name\n1,a,\n2,b,\n"), columns="name").texts == ["a", "b"]
