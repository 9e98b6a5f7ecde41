import csv
from io import StringIO

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlscore import limits
from nlscore.errors import InputError, LimitError, UnsupportedError
from nlscore.files import InputWarning, read_values
from support import heavy


@pytest.mark.parametrize(
    "text",
    [
        "id,name\n1,Zoë\n2, b \n",
        "id;Name\r\n1,5;Zoë\r\n2,5; b \r\n",
        "id\tNAME\r1\tZoë\r2\t b ",
        "id|name\n1|Zoë\n2| b \n",
        "sep=:\nid:name\n1:Zoë\n2: b \n",
        '\ufeff"id","name"\n"1","Zoë"\n"2"," b "\n',
        "Staff, by age\n\nid;name\n1;Zoë\n2; b \n",
        "Name,\nid,name\n1,Zoë\n2, b \n",
        "Made by:,me\n,\nid,name\n1,Zoë\n2, b \n",
        "\n\nid,name\u00a0,,\n1,Zoë,,\n,,,\n  \n2, b \n\n",
    ],
)
def test_dialects_and_titles(save, text):
    assert read_values(save("a.csv", text), columns="name").texts == ["Zoë", " b "]


@pytest.mark.parametrize("text", ["id,name\n1,a\n2,b\n", "Staff\nid;name\n1;a\n2;b\n"])
def test_a_header_above_numbers_needs_no_name(save, text):
    values = read_values(save("a.csv", text), columns=[2, "1"])
    assert (values.columns, values.rows) == (("name", "id"), [("a", "1"), ("b", "2")])


def test_a_header_above_text_is_assumed_aloud(save):
    path = save("a.csv", "name,city\na,b\n")
    with pytest.warns(InputWarning, match="line 1 is taken as the header; pass --no-header"):
        assert read_values(path, columns=1).texts == ["a"]
    assert read_values(path, columns=1, header_row=1).texts == ["a"]
    assert read_values(path, columns=1, header_row=0).texts == ["name", "a"]


@pytest.mark.parametrize(
    ("text", "message", "texts", "option"),
    [
        ("n,name\n1,a\nTotal:,1\n", "line 3 looks like a total", ["a", "1"], {"footer_rows": 0}),
        ("n,name\nkg,\n1,a\n2,b\n", "line 2 has text above numbers", ["", "a", "b"], {"header_row": 1}),
        ("n,name\n1,a\nA note\n", "line 3: the row ends before", ["a", ""], {"footer_rows": 1}),
        ("n, name\n1, a\n", "a space follows each delimiter", [" a"], {"columns": "n"}),
    ],
)
def test_what_may_not_be_data_is_pointed_out(save, text, message, texts, option):
    path = save("a.csv", text)
    with pytest.warns(InputWarning, match=message):
        assert read_values(path, columns="name").texts == texts
    # Warnings are errors here, so this also shows that the option ends the doubt.
    assert read_values(path, **{"columns": "name", **option}).texts


def test_lines_count_those_inside_quotes(save):
    values = read_values(save("a.csv", 'a,b\n"x\r\ny",1\n\nz,\n'), columns=["a", "b"])
    assert (values.rows, list(values.lines)) == ([("x\r\ny", "1"), ("z", "")], [2, 5])


def test_one_column_may_hold_commas(save):
    assert read_values(save("a.csv", "name\nDoe, J\nRoe, R\n"), columns="name").texts == ["Doe, J", "Roe, R"]


def test_quotes_can_be_ordinary(save):
    path = save("a.tsv", 'id\tname\n1\t"Al" Y\n')
    assert read_values(path, columns="name", quotes=False).texts == ['"Al" Y']


def test_an_exact_heading_wins_and_a_heading_may_be_a_number(save):
    path = save("a.csv", "Name,name,2024\na,b,1\n")
    assert read_values(path, columns=["name", "2024", "#1"], header_row=1).rows == [("b", "1", "a")]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("id,name\n1,a\n", {}, "2 columns .'id', 'name'.; choose with --column"),
        ("id;name\n1;a\n", {"columns": "nome"}, "no column 'nome'; it has 'id', 'name'"),
        ("id,name\n1,a\n", {"columns": 0}, "numbers start at 1"),
        ("a,a\n1,2\n", {"columns": "a"}, "--column '#1' or --column '#2'"),
        ("2,b\nx,y\n", {"columns": "2"}, "fits more than one column"),
        ("1,a\n2,b\n", {"columns": 2}, "looks like data.*--no-header or --header-row 1"),
        ("id,city\n1,Rome\n", {"columns": "Rome"}, "could be line 1 or 2.*--header-row"),
        ("a,b;c\nd,e;f\n", {"columns": 1}, "--delimiter ',' or --delimiter ';'"),
        ("id,name\n1,Doe, J\n", {"columns": "name"}, "line 2: 3 cells, but the header has 2"),
        ('id,name\n1,"a\n2,b\n', {"columns": "name"}, "line 2: a quote is never closed"),
        ('id,name\n1,"a"b\n', {"columns": "name"}, "line 2: .*--no-quotes"),
        ("id,name\n", {"columns": 1, "header_row": 5}, "no header starts on line 5"),
        ("id,name\n", {"columns": 1, "delimiter": "\n"}, "only with --row-end"),
    ],
)
def test_doubt_names_its_cause_and_its_option(save, text, options, message):
    with pytest.raises(InputError, match=message):
        read_values(save("a.csv", text), **options)


def test_an_option_that_does_not_apply_is_refused(save):
    with pytest.raises(UnsupportedError, match="--sheet does not apply"):
        read_values(save("a.csv", "a\n"), sheet=1)


@heavy
def test_a_cell_past_the_limit(save):
    endless = 'a,b\n"' + ("x" * limits.MIB + "\n") * 17
    with pytest.raises(LimitError, match="line 2"):
        read_values(save("a.csv", endless), columns="a")


@pytest.mark.filterwarnings("ignore:.*a quoted cell holds")
@given(
    st.lists(st.tuples(*[st.text('ab ,;\t"\r\n\u2028', min_size=1)] * 2), max_size=8),
    st.sampled_from(",;\t|"),
)
def test_whatever_a_csv_writer_saves_is_read_back(tmp_path_factory, rows, delimiter):
    text = StringIO()
    csv.writer(text, delimiter=delimiter).writerows([("x", "y"), *rows])
    path = tmp_path_factory.getbasetemp() / "written.csv"
    path.write_bytes(text.getvalue().encode())
    assert read_values(path, columns=["x", "y"]).rows == rows


def test_json_lines(save):
    text = '{"Name": "\\ud800 ", "n": 1.50}\n\n{"n": true, "name": "b"}\r\n{"Name": null}\n'
    values = read_values(save("a.log", text), columns=["Name", 2])
    assert values.rows == [("\ud800 ", "1.50"), ("b", "true"), ("", "")]
    assert list(values.lines) == [1, 3, 4]
    assert read_values(save("a.jsonl", '"a\\nb"\n"c"\n')).texts == ["a\nb", "c"]
    assert read_values(save("a.jsonl", '[1, "a"]\n[2]\n'), columns=2).texts == ["a", ""]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"a": 1}\n{"a": \n', "line 2, character 7: not JSON"),
        ('{"a": [1]}\n', "line 1: column 'a' holds an array"),
        ('{"a": 1}\n[1]\n', "line 2: an array, but the first line is an object"),
        ('{"b": 1}\n', "no column 'a'"),
        ("[" * 200_000, "nested too deeply"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_json_lines(save, text, message):
    with pytest.raises(InputError, match=message):
        read_values(save("a.jsonl", text), columns="a")


def test_a_quoted_empty_value_in_the_only_column_is_no_empty_row(save):
    values = read_values(save("a.csv", 'name\n""\nb\n\n""\n'), columns="name")
    assert (values.texts, list(values.lines)) == (["", "b", ""], [2, 3, 5])


@pytest.mark.parametrize("column", ["name", 1])
def test_what_sqlcmd_saves(save, column):
    path = save("a.csv", "name,id\r\n----,--\r\nb,1\r\na,2\r\n\r\n(2 rows affected)\r\n")
    assert read_values(path, columns=column).texts == ["b", "a"]
    assert read_values(path, columns=column, footer_rows=1).texts == ["b", "a"]


def test_a_dash_for_a_missing_value_underlines_nothing(save):
    assert read_values(save("a.csv", "x,y\n-,-\na,b\n"), columns="x").texts == ["-", "a"]


def test_a_column_of_row_numbers_needs_no_heading(save):
    assert read_values(save("a.csv", ",name,n\n0,b,5\n1,a,6\n"), columns=2).texts == ["b", "a"]
    path = save("a.csv", '"","name"\n"1","b"\n"2","a"\n')
    with pytest.warns(InputWarning, match="line 1 is taken as the header"):
        assert read_values(path, columns=2).texts == ["b", "a"]
    with pytest.raises(InputError, match="it has '', 'name'"):
        read_values(path, columns="nome")


def test_a_repeated_header_is_pointed_out_once(save):
    with pytest.warns(InputWarning, match="line 3 repeats the header") as caught:
        values = read_values(save("a.csv", "name,city\na,b\n" * 3), columns="name")
    assert (values.texts, len(caught)) == (["a", "name", "a", "name", "a"], 1)


def test_stray_quotes_that_swallow_rows_of_tsv_are_pointed_out(save):
    path = save("a.tsv", 'name\tn\n"Al\t1\nBo\t2\n5"\t3\n')
    with pytest.warns(InputWarning, match="line 2: a quoted cell holds tabs.*--no-quotes"):
        assert len(read_values(path, columns="name").texts) == 1
    assert read_values(path, columns="name", quotes=False).texts == ['"Al', "Bo", '5"']


@pytest.mark.parametrize("text", ['[{"a": 1}, {"a": 2}]', '[\r\n  {\r\n  "a": 1}]', '{\n  "a": [1]\n}'])
@pytest.mark.parametrize("column", ["a", 1])
def test_a_json_document_is_not_taken_for_csv(save, text, column):
    with pytest.raises(InputError, match="one JSON document, and JSON Lines has"):
        read_values(save("a.json", text), columns=column)
