import datetime
import decimal
import json
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from nlscore.cli.text.sort import command
from nlscore.errors import InputError, MissingExtraError, UnsupportedError
from nlscore.files import read_values
from support import run

pa = pytest.importorskip("pyarrow")
pq = pytest.importorskip("pyarrow.parquet")

CASES = Path(__file__).with_name("cases")
PEOPLE = {
    "Name": ["Zoe", None, "anna", "", "Anna"],
    "n": [10, 9, None, -1, 2],
    "tags": [[1], [], None, [2], [3]],
}


@pytest.fixture
def parquet(tmp_path):
    def write(columns, name="a.parquet", **options):
        pq.write_table(pa.table(columns), tmp_path / name, row_group_size=2, **options)
        return tmp_path / name

    return write


def test_it_is_known_by_its_content_and_its_nulls_are_none(parquet, save):
    values = read_values(parquet(PEOPLE, "part-0"), columns=["name", 2])
    assert values.columns == ("Name", "n")
    assert values.rows == [("Zoe", "10"), (None, "9"), ("anna", None), ("", "-1"), ("Anna", "2")]
    assert list(values.lines) == [1, 2, 3, 4, 5]
    assert read_values(save("parts", "PAR1\nPAR2\n")).texts == ["PAR1", "PAR2"]


@pytest.mark.parametrize(
    ("array", "text"),
    [
        (pa.array(["é"]).dictionary_encode(), "é"),
        (pa.array(["é"], pa.large_string()), "é"),
        (pa.array(["é".encode()]), "é"),
        (pa.array([decimal.Decimal("1.50")]), "1.50"),
        (pa.array([datetime.date(2024, 2, 1)]), "2024-02-01"),
        (pa.array([True]), "true"),
        (pa.array([None]), None),
    ],
)
def test_the_text_of_each_type(parquet, array, text):
    assert read_values(parquet({"a.b": array})).texts == [text]


@pytest.mark.parametrize(
    ("columns", "chosen", "message"),
    [
        (PEOPLE, "tags", "column 'tags' holds list"),
        (PEOPLE, (), "has 3 columns"),
        ({"a": [b"\xff"]}, "a", "not UTF-8"),
    ],
)
def test_what_is_no_text_is_refused(parquet, columns, chosen, message):
    with pytest.raises(InputError, match=message):
        read_values(parquet(columns), columns=chosen)


def test_a_damaged_file(parquet, save):
    whole = parquet(PEOPLE).read_bytes()
    for data in (b"", whole[:-20], whole[:5] + b"\xff" * 40 + whole[45:]):
        with pytest.raises(InputError, match="cannot be read as Parquet"):
            read_values(save("b.parquet", data), columns=1)


def test_without_the_extra(parquet, monkeypatch):
    path = parquet(PEOPLE)
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    monkeypatch.delitem(sys.modules, "nlscore.files.parquet", raising=False)
    with pytest.raises(MissingExtraError, match="arrow"):
        read_values(path, columns=1)


def test_sort_writes_parquet_with_its_types_metadata_and_compression(parquet):
    path = parquet(pa.table(PEOPLE, metadata={"made by": "me"}), compression="zstd")
    before = pq.read_table(path)
    result = run("sort", "-k", "name", "-i", path, "-o", path)
    assert (result.returncode, result.stderr) == (0, b"")
    assert pq.read_table(path).equals(before.take([1, 3, 2, 4, 0]), check_metadata=True)
    assert pq.read_metadata(path).row_group(0).column(0).compression == "ZSTD"


def test_sort_keeps_a_column_of_views(parquet):
    pytest.importorskip("pyarrow", minversion="21", reason="earlier ones write no views")
    path = parquet({"name": pa.array(["b", "é", "a"], pa.string_view())})
    assert run("sort", path, "-o", path).returncode == 0
    assert pq.read_table(path)["name"].to_pylist() == ["a", "b", "é"]


def test_sort_keeps_the_timestamps_of_spark(parquet):
    far = pa.array([datetime.datetime(9999, 12, 31), datetime.datetime(1, 1, 1)])
    fine = pa.array([1, 2], pa.timestamp("ns"))
    path = parquet({"name": ["b", "a"], "far": far, "fine": fine}, use_deprecated_int96_timestamps=True)
    assert run("sort", "-k", "name", path, "-o", path).returncode == 0
    assert pq.read_table(path, coerce_int96_timestamp_unit="us")["far"].to_pylist() == far.to_pylist()[::-1]
    assert pq.read_table(path)["fine"].cast(pa.int64()).to_pylist() == [2, 1]


def test_json_from_standard_input(parquet):
    result = run("sort", "--numeric", "n", "--format", "json", stdin=parquet(PEOPLE).read_bytes())
    assert json.loads(result.stdout)[:2] == [
        {"Name": "anna", "n": None, "tags": None},
        {"Name": "", "n": -1, "tags": [2]},
    ]


def test_a_name_for_another_format_is_refused(parquet, save, tmp_path):
    for source, target in ((parquet(PEOPLE), "b.csv"), (save("a.csv", "name\na\n"), "b.parquet")):
        assert b"is no name for that" in run("sort", "-k", "name", source, "-o", tmp_path / target).stderr
        assert not (tmp_path / target).exists()


def sort(source, target, *options):
    """In this process, which has imported pyarrow already. A refusal is raised."""
    command.main(["-k", "name", str(source), "-o", str(target), *options], standalone_mode=False)
    return target


def sorted_rows(source, tmp_path):
    return json.loads(sort(source, tmp_path / "_rows.json", "--format", "json").read_bytes())


def test_the_ids_of_pandas_stay_with_their_rows(tmp_path):
    pandas = pytest.importorskip("pandas")
    frame = pandas.read_parquet(sort(CASES / "pandas-index.parquet", tmp_path / "a"))
    assert (frame.index.name, list(frame["name"].items())) == (
        "id",
        [(102, "Bo"), (103, "Mia"), (101, "Zoe")],
    )


@pytest.mark.parametrize(
    ("bounds", "name", "ids"),
    [((0, 2), None, [0, 1]), ((0, 2), "name", [1, 0]), ((0, 4, 2), None, [2, 0]), ((5, 7), None, [6, 5])],
)
def test_only_the_default_index_counts_the_rows_afresh(tmp_path, bounds, name, ids):
    pandas, path = pytest.importorskip("pandas"), tmp_path / "a.parquet"
    pandas.DataFrame({"name": ["b", "a"]}, pandas.RangeIndex(*bounds, name=name)).to_parquet(path)
    frame = pandas.read_parquet(sort(path, path))
    assert (list(frame.index), frame.index.name, frame.to_dict("list")) == (ids, name, {"name": ["a", "b"]})


def test_a_time_keeps_its_zone_or_is_refused(tmp_path):
    path = CASES / "timetz.parquet"
    assert sorted_rows(path, tmp_path)[0] == {"name": "a", "tz": "09:00:00.000000Z"}
    # An older pyarrow cannot write it.
    with suppress(UnsupportedError):
        assert "isAdjustedToUTC=true" in str(
            pq.read_metadata(sort(path, tmp_path / "a")).schema.column(1).logical_type
        )


def test_times_with_and_without_a_zone_cannot_both_be_written(tmp_path):
    duckdb, path = pytest.importorskip("duckdb"), tmp_path / "a.parquet"
    duckdb.sql("SELECT 'a' AS name, TIME '10:00:00' AS t, TIMETZ '10:00:00+02' AS tz").write_parquet(
        str(path)
    )
    with pytest.raises(UnsupportedError, match="would lose its type"):
        sort(path, path)


def test_a_column_that_is_not_chosen_is_not_read(tmp_path):
    path = CASES / "polars-int128.parquet"
    assert read_values(path, columns="name").texts == ["b", "a"]
    with pytest.raises(InputError, match=r"column 'i' holds .*, not text"):
        read_values(path, columns="i")
    with pytest.raises(UnsupportedError, match="a type that pyarrow cannot write"):
        sort(path, tmp_path / "a")


def test_columns_of_one_name(parquet):
    path = parquet(pa.table([["a"], ["b"], ["c"]], names=["x", "y", "x"]))
    assert read_values(path, columns=[3, 1]).rows == [("c", "a")]


@pytest.fixture
def folder(parquet, save, tmp_path):
    for city, columns in [
        ("Bad%20Ems", {"name": ["Zoe", "Bo"], "n": [1, 2]}),
        ("__HIVE_DEFAULT_PARTITION__", {"n": [3], "name": ["zoe"]}),
    ]:
        (tmp_path / f"city={city}").mkdir()
        parquet(columns, f"city={city}/part-00000.snappy.parquet")
        save(f"city={city}/.part-00000.snappy.parquet.crc", "crc")
    save("_SUCCESS", "")
    return tmp_path


def test_a_folder_of_parts_is_one_table(folder):
    values = read_values(folder, columns=[1, "city"])
    assert (values.rows, list(values.lines)) == (
        [("Zoe", "Bad Ems"), ("Bo", "Bad Ems"), ("zoe", None)],
        [1, 2, 3],
    )
    assert read_values(folder, columns="city").texts == ["Bad Ems", "Bad Ems", None]
    assert run("duplicates", "-i", "-k", "name", folder).returncode == 1
    assert sorted_rows(folder, folder)[0] == {"name": "Bo", "n": 2, "city": "Bad Ems"}
    with pytest.raises(UnsupportedError, match="is a folder, and is only read"):
        sort(folder, folder / "_a")


def test_no_part_of_a_folder_is_passed_over(folder, parquet, save):
    parquet({"other": ["a"]}, "part-1.parquet")
    with pytest.raises(InputError, match=r"part-1\.parquet has no column 'name'"):
        read_values(folder, columns="name")
    save("part-1.parquet", "cut short")
    with pytest.raises(InputError, match=r"part-1\.parquet cannot be read as Parquet"):
        read_values(folder, columns="name")


def test_the_old_files_of_a_delta_table_are_not_taken_for_rows(folder):
    (folder / "_delta_log").mkdir()
    with pytest.raises(InputError, match="Delta"):
        read_values(folder, columns="name")
