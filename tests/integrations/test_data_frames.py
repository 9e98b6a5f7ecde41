import subprocess
import sys
from fractions import Fraction
from pathlib import PurePosixPath, PureWindowsPath

import pytest

from nlscore import Collator, SortFlags, presets

CASELESS = Collator("10", "cs-CZ", SortFlags.IGNORE_CASE)
WORDS, ORDERED = ["chata", None, "Hrad", "cena"], ["cena", "Hrad", "chata"]


@pytest.mark.parametrize("dtype", [object, "string", "string[pyarrow]", "category"])
def test_pandas_series_and_index(dtype):
    pd = pytest.importorskip("pandas")
    from nlscore.integrations.pandas import key

    words = pd.Series(WORDS, dtype=dtype)
    assert words.sort_values(key=key(CASELESS)).index.tolist() == [3, 2, 0, 1]
    assert pd.Series(range(4), index=pd.Index(words)).sort_index(key=key(CASELESS)).tolist() == [3, 2, 0, 1]


def test_pandas_with_other_columns_and_odd_values():
    pd = pytest.importorskip("pandas")
    from nlscore.integrations.pandas import key

    frame = pd.DataFrame({"name": ["chata", "HRAD", "hrad", None], "number": [1, 10, 9, 0]})
    assert frame.sort_values(["name", "number"], key=key(CASELESS)).index.tolist() == [2, 1, 0, 3]
    for odd in ([2**70, 1], [Fraction(3), Fraction(1)]):
        frame = pd.DataFrame({"name": ["a", "A"], "odd": odd})
        assert frame.sort_values(["name", "odd"], key=key(CASELESS)).index.tolist() == [1, 0]
    with pytest.raises(TypeError, match="expected str, not bytes"):
        pd.Series(["B", b"a"]).sort_values(key=key(CASELESS))
    surrogates = pd.Series(["\ud800", None, "a"], dtype=object)
    assert surrogates.sort_values(key=key(CASELESS)).index.tolist() == [2, 0, 1]
    with pytest.raises(TypeError, match="expected str, not int"):
        pd.Series(["a", 1]).sort_values(key=key(CASELESS))


@pytest.mark.parametrize("kind", [PurePosixPath, PureWindowsPath, str])
@pytest.mark.parametrize("dtype", [object, "category"])
def test_pandas_puts_paths_in_explorers_order(kind, dtype):
    pd = pytest.importorskip("pandas")
    from nlscore.integrations.pandas import key

    explorer = presets.explorer("10")
    paths = list(map(kind, ["a b/x", "a/file10", "B", "a/File2"]))
    column = pd.Series([None, *paths], dtype=dtype)
    assert column.sort_values(key=key(explorer)).index.tolist() == [4, 2, 1, 3, 0]
    by_index = pd.Series(0, index=pd.Index(paths, dtype=dtype)).sort_index(key=key(explorer))
    assert by_index.index.tolist() == explorer.sorted(paths)


@pytest.mark.parametrize("dtype", ["String", "Categorical"])
def test_polars(dtype):
    pl = pytest.importorskip("polars")
    from nlscore.integrations.polars import sort_key

    frame = pl.DataFrame({"word": [*WORDS, "HRAD"]}, schema={"word": getattr(pl, dtype)})
    assert frame.head(4).lazy().sort(sort_key("word", CASELESS)).collect()["word"].to_list() == [
        None,
        *ORDERED,
    ]
    assert frame.group_by(sort_key(pl.col("word"), CASELESS)).len()["len"].sort().to_list() == [1, 1, 1, 2]


def test_duckdb():
    duckdb = pytest.importorskip("duckdb")
    from nlscore.integrations.duckdb import register

    with duckdb.connect() as connection:
        register(connection, CASELESS, "czech")
        rows = connection.execute(
            "SELECT word FROM unnest(?) t(word) ORDER BY czech_key(word)", [WORDS]
        ).fetchall()
        assert [word for (word,) in rows] == [*ORDERED, None]
        assert connection.sql("SELECT czech_key('a') = czech_key('A')").fetchall() == [(True,)]


def test_a_missing_extra_says_what_to_install():
    script = "import sys; sys.modules['polars'] = None; import nlscore.integrations.polars"
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert 'pip install ".[polars]"' in result.stderr.splitlines()[-1]
