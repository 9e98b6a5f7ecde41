"""Each kind of `spark:` side against real Spark."""

import random
from contextlib import suppress
from itertools import pairwise

import pytest

from nlscore.errors import UnknownNameError, UnsupportedError
from nlscore.sides import collator_for
from support.names import mixed_names

LETTERS = [
    *"aAbBiIıİsSſßẞσςΣéÉeEäåzK\u212a  -'’_%\\01\0ａあアｱ😀\uffff\U00010400\U00010428",
    "\u0301",
    "i\u0307",
    "ch",
]
SUFFIXES = ["", "_CI", "_AI", "_CI_AI", "_CI_RTRIM"]
NAMES = [
    *(f"UTF8_{kind}{trim}" for kind in ("BINARY", "LCASE") for trim in ("", "_RTRIM")),
    *(f"UNICODE{suffix}" for suffix in SUFFIXES),
    *["de_CI_AI", "de_AUT", "sv_CI", "cs", "tr_CI", "da", "fr_CAN", "ja_CI", "sr_Cyrl_SRB_AI"],
]


def texts(seed, pieces, count):
    chance = random.Random(seed)
    return ["".join(chance.choices(pieces, k=chance.randint(0, 4))) for _ in range(count)]


def load(spark, values):
    spark.createDataFrame(list(enumerate(values)), "id int, v string").createOrReplaceTempView("collated")


@pytest.mark.parametrize("name", NAMES)
def test_order_and_equality(spark, name):
    if not name.startswith("UTF8"):
        pytest.importorskip("icu")
    side, names = collator_for(f"spark:{name}"), mixed_names(3000)
    values = [
        v for v in (*names, *map(str.upper, names[:500]), *texts(1, LETTERS, 6000)) if not side.doubts([v])
    ]
    if not name.startswith("UTF8") and "_AI" not in name:
        # Spark's comparison weighs the accent level of ß against its own keys, as `spark` says.
        values = [value for value in values if "ß" not in value]
    load(spark, values)
    rows = spark.sql(f"SELECT id, dense_rank() OVER (ORDER BY v COLLATE {name}) FROM collated ORDER BY 2, 1")
    keys = side.sort_keys(values)
    wrong = [
        (values[a], values[b])
        for (a, rank), (b, next_rank) in pairwise(rows.collect())
        if not (keys[a] == keys[b] if rank == next_rank else keys[a] < keys[b])
    ]
    assert (len(values) > 5000, len(wrong), wrong[:10]) == (True, 0, [])


def test_the_names_are_sparks_own(spark):
    pytest.importorskip("icu")
    names, labels = [row.NAME for row in spark.sql("SELECT * FROM collations()").collect()], {}
    for name in names:
        with suppress(UnknownNameError):  # Spark's ICU may have more locales than the installed one.
            labels[name] = collator_for(f"spark:{name.lower()}").label.split()[1]
    assert list(labels) == list(labels.values())
    assert len(labels) > 0.9 * len(names)


@pytest.mark.parametrize("name", ["UTF8_BINARY", "UTF8_LCASE"])
def test_like(spark, name):
    side, letters = collator_for(f"spark:{name}"), [*"aAéÉσΣßẞK\u212a😀\U00010400\U00010428 \n["]
    values = texts(2, [*letters, *"%_\\ıİſς"], 1500)
    patterns = texts(3, [*letters, *"%%%%%%__", "\\%", "\\_", "\\\\"], 80)
    load(spark, values)
    tests = ", ".join(f"v COLLATE {name} LIKE :p{index}" for index in range(len(patterns)))
    arguments = {f"p{index}": pattern for index, pattern in enumerate(patterns)}
    answered, wrong = 0, []
    for text, *found in spark.sql(f"SELECT v, {tests} FROM collated", arguments).collect():
        with suppress(UnsupportedError):
            wrong += [
                (text, p) for p, like in zip(patterns, found, strict=True) if side.like(text, p) != like
            ]
            answered += 1
    assert (answered > 1000, wrong[:10]) == (True, [])
