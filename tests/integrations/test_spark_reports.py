"""What Spark computes, against the reports on the same values."""

import random
from collections import Counter

import pytest

from nlscore import NlsError, reports

nlscore_spark = pytest.importorskip("nlscore.integrations.spark", exc_type=ImportError)

# PySpark leaves sockets to the garbage collector, and warns of its own dependencies.
pytestmark = pytest.mark.filterwarnings("ignore")

PIECES = ["a", "A", "ß", "ss", " ", "Ș", "é", "e\u0301", "😀"]
# Each holds some values equal that the other does not.
SIDES = "Latin1_General_CS_AS", "Latin1_General_100_CI_AS"


def texts(seed, count):
    chance = random.Random(seed)
    return ["".join(chance.choices(PIECES, k=chance.randrange(3))) for _ in range(count)]


def findings(report, change):
    return {(finding.value, finding.other) for finding in report.findings if finding.change == change}


def test_merges_and_splits_are_those_of_diff(spark):
    values = texts(1, 300)
    frame = spark.createDataFrame([(value,) for value in [*values, None]], "`a.b` string")
    report = reports.diff(sorted(values), SIDES)
    for function, change in (nlscore_spark.merges, "merge"), (nlscore_spark.splits, "split"):
        rows = function(frame, "a.b", *SIDES).collect()
        assert {(row.value, row.other) for row in rows} == findings(report, change) != set()
        assert all(row.rows == values.count(row.value) for row in rows)


def test_a_composite_key_may_hold_numbers_nulls_and_strings_that_spark_collates(spark):
    rows = [(1, "a", None), (1, "A", None), (2, "A", None), (1, "a", ""), (1, "A", "NULL")]
    frame = spark.createDataFrame(rows, "tenant int, name string, city string")
    frame = frame.selectExpr("tenant", "name COLLATE UTF8_LCASE AS name", "city")
    (row,) = nlscore_spark.splits(frame, frame.columns, SIDES[1], "binary").collect()
    assert (row.value, row.other) == ((1, "a", None), (1, "A", None))
    assert row.value.name == "a"


def test_broken_joins_are_those_of_diff_join(spark):
    values, parents = texts(2, 200), texts(3, 12)
    child = spark.createDataFrame([(value, 1) for value in [*values, None]], "customer string, shop int")
    parent = spark.createDataFrame([(value, 1) for value in [*parents, None]], "code string, id long")
    rows = nlscore_spark.broken_joins(
        child, parent, ["customer", "shop"], *SIDES, parent_columns=["code", "id"]
    ).collect()
    expected = [(f.value, f.change.value) for f in reports.diff_join(values, parents, SIDES).findings]
    assert sorted((row.value.customer, row.change) for row in rows) == sorted(expected)
    assert len(Counter(row.change for row in rows)) == 3


def test_a_broken_join_counts_the_rows_on_each_side(spark):
    child = spark.createDataFrame([("ann",), ("ann",), ("Bo",), ("Cy",)], "name string")
    parent = spark.createDataFrame([("Ann",), ("ANN",), ("Bo",)], "name string")
    (row,) = nlscore_spark.broken_joins(child, parent, "name", SIDES[1], "postgresql:C").collect()
    assert row.asDict() == {
        "value": "ann",
        "rows": 2,
        "change": "lost-match",
        "matches_before": 2,
        "matches_after": 0,
        "parent_before": "ANN",
        "parent_after": None,
    }


def test_wrong_columns_are_refused_before_any_job(spark):
    frame = spark.createDataFrame([(1, "a")], "id int, name string")
    with pytest.raises(TypeError, match="a column of strings"):
        nlscore_spark.merges(frame, "id", *SIDES)
    with pytest.raises(NlsError, match="one column or more"):
        nlscore_spark.merges(frame, [], *SIDES)
    with pytest.raises(NlsError, match="as many columns"):
        nlscore_spark.broken_joins(frame, frame, ["name", "id"], *SIDES, parent_columns=["id", "name"])
