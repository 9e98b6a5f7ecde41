import datetime
import decimal
import json
import sys

import pytest

from nlscore.errors import InputError, MissingExtraError
from nlscore.files import read_values
from support import run

pa = pytest.importorskip("pyarrow")
pq = pytest.importorskip("pyarrow.parquet")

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
