"""Search and LIKE over a column give, in every tool, what the collator gives text by text."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlscore import Collator, SortFlags, presets
from nlscore.errors import InputError, UnsupportedError
from nlscore.uca import UcaCollator
from support.texts import texts

pa = pytest.importorskip("pyarrow")
from nlscore.integrations import arrow  # noqa: E402

SERVER = presets.sql_server("Latin1_General_100_CI_AI")
COLLATORS = [
    SERVER,
    Collator("10", "cs-CZ", SortFlags.IGNORE_CASE),
    presets.explorer("10"),
    presets.sql_server("Greek_BIN2"),
    presets.sql_server("Greek_CI_AS", varchar=True),
    UcaCollator(),
]
KINDS = [pa.string(), pa.large_string(), pa.string_view(), pa.dictionary(pa.int32(), pa.string())]
METHODS = {"contains": "find", "starts_with": "startswith", "ends_with": "endswith", "like": "like"}
STREETS = ["Hauptstraße", None, "STRASSE 1", "Weg", "50% Straße"]
CASES = [
    ("contains", "strasse", [True, None, True, False, True]),
    ("starts_with", "strasse", [False, None, True, False, False]),
    ("ends_with", "strasse", [True, None, False, False, True]),
    ("like", "w_G", [False, None, False, True, False]),
]
well_formed = texts.map(lambda text: text.encode(errors="replace").decode())


@given(
    st.lists(st.none() | well_formed, max_size=20),
    st.sampled_from(KINDS),
    st.sampled_from(COLLATORS),
    st.integers(0, 10),
)
def test_any_slice_of_any_layout(column, kind, collator, start):
    array, column = pa.array(column, kind).slice(min(start, len(column))), column[start:]
    needle = "".join(filter(None, column))[:2]
    for name, method in METHODS.items():
        if ask := getattr(collator, method, None):
            wanted = f"%{needle}_%" if name == "like" else needle
            mask = getattr(arrow, name)(array, wanted, collator)
            mask.validate(full=True)
            assert mask.to_pylist() == [text if text is None else bool(ask(text, wanted)) for text in column]


def test_chunks_are_kept():
    mask = arrow.contains(pa.chunked_array([["a", None], [], ["b"]], pa.string()), "A", SERVER)
    assert [chunk.to_pylist() for chunk in mask.chunks] == [[True, None], [], [False]]
    assert arrow.contains(pa.chunked_array([], pa.string()), "a", SERVER).type == pa.bool_()


def test_a_subclass_is_asked_itself():
    class Blind(Collator):
        def find(self, text, needle):
            return None if "?" in text else super().find(text, needle)

    assert arrow.contains(pa.array(["a?", "a"]), "a", Blind("10")).to_pylist() == [False, True]


def test_bad_input_is_refused():
    with pytest.raises(InputError, match="malformed"):
        arrow.contains(pa.array([b"fine", b"\xff"]).view(pa.string()), "a", SERVER)
    with pytest.raises(TypeError, match="expected str, not NoneType"):
        arrow.contains(pa.nulls(1), None, SERVER)
    with pytest.raises(UnsupportedError, match="Windows 10 has no LIKE"):
        arrow.like(pa.array(["a"]), "a%", Collator("10"))


@pytest.mark.parametrize("dtype", [object, "string", "category"])
def test_pandas(dtype):
    pd = pytest.importorskip("pandas")
    from nlscore.integrations import pandas

    streets = pd.Series(STREETS, index=[9, 8, 7, 6, 6], dtype=dtype, name="street")
    for name, needle, expected in CASES:
        mask = getattr(pandas, name)(streets, needle, SERVER)
        pd.testing.assert_series_equal(mask, pd.Series(expected, streets.index, "boolean", "street"))
    assert streets[pandas.like(streets, "%!%%", SERVER, escape="!")].tolist() == ["50% Straße"]
    assert pandas.contains(pd.Index(["\ud800a", "b"], dtype=object), "A", SERVER).tolist() == [True, False]
    with pytest.raises(TypeError, match="expected str, not int"):
        pandas.contains(pd.Series([1]), "1", SERVER)


@pytest.mark.parametrize("dtype", ["String", "Categorical"])
def test_polars(dtype):
    pl = pytest.importorskip("polars")
    from nlscore.integrations import polars

    frame = pl.DataFrame({"street": STREETS}, schema={"street": getattr(pl, dtype)}).lazy()
    for name, needle, expected in CASES:
        assert (
            frame.select(getattr(polars, name)("street", needle, SERVER)).collect()["street"].to_list()
            == expected
        )
    assert frame.filter(polars.like("street", "%!%%", SERVER, "!")).collect().rows() == [("50% Straße",)]
    with pytest.raises(UnsupportedError):
        polars.like("street", "%", Collator("10"))


def test_duckdb():
    duckdb = pytest.importorskip("duckdb")
    from nlscore.integrations.duckdb import register

    with duckdb.connect() as connection:

        def select(expression, *parameters):
            query = f"SELECT {expression} FROM (SELECT unnest($1) AS street)"
            return [value for (value,) in connection.execute(query, [STREETS, *parameters]).fetchall()]

        register(connection, Collator("10"), "x")
        connection.remove_function("x_key")
        register(connection, SERVER, "x")
        for name, needle, expected in CASES:
            assert select(f"x_{name}(street, $2)", needle) == expected
        assert select("x_like_escape(street, '%!%%', '!')") == [False, None, False, False, True]
        assert select("x_contains('Der WEG', street)") == [False, None, False, True, False]
        assert select("x_contains(street, NULL)") == [None] * 5


def test_spark(spark):
    from nlscore.integrations import spark as functions

    frame = spark.createDataFrame([(street,) for street in STREETS], "street string")
    rows = frame.select(*(getattr(functions, name)("street", needle, SERVER) for name, needle, _ in CASES))
    assert list(map(list, zip(*rows.collect(), strict=True))) == [expected for *_, expected in CASES]
