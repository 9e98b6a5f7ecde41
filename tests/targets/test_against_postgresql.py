"""Each `postgresql:` side against a real server."""

import random
from itertools import pairwise

import pytest

from nlscore.sides import collator_for
from support.names import mixed_names
from support.postgresql import load
from support.texts import PIECES


@pytest.fixture(scope="module")
def values():
    chance = random.Random(3)
    pieces = [piece for piece in PIECES if piece not in ("\0", "\ud840", "\udc00", "\ud800")]
    anything = [*map(chr, range(1, 0xD800)), *map(chr, range(0x1F300, 0x1F700)), "\U000e0100", "\U0010ffff"]
    names = mixed_names(60_000)
    found = [*names, *map(str.upper, names[:10_000])]
    found += ["".join(chance.choices(pieces, k=chance.randint(0, 4))) for _ in range(20_000)]
    return found + ["".join(chance.choices(anything, k=chance.randint(1, 3))) for _ in range(10_000)]


def assert_ranks_alike(connection, side, expression, values):
    rows = connection.execute(
        f"SELECT id, dense_rank() OVER (ORDER BY {expression}) FROM t ORDER BY 2, 1"
    ).fetchall()
    keys = collator_for(side).sort_keys(values)
    assert keys[::7] == list(map(collator_for(side).sort_key, values[::7]))
    wrong = [
        (values[a], values[b])
        for (a, rank), (b, next_rank) in pairwise(rows)
        if not (keys[a] == keys[b] if rank == next_rank else keys[a] < keys[b])
    ]
    assert (len(rows), len(wrong), wrong[:10]) == (100_000, 0, [])


@pytest.mark.parametrize(
    "name", ["C", "C.UTF-8", "en_US.UTF-8", "sv_SE.UTF-8", "cs_CZ.UTF-8", "fr_CA.UTF-8", "es_ES.UTF-8"]
)
def test_a_locale_of_the_c_library(cluster, values, name):
    with cluster.connect() as connection:
        load(connection, values)
        connection.execute(f"CREATE COLLATION pg_temp.tested (provider = libc, locale = '{name}')")
        assert_ranks_alike(connection, f"postgresql:{name}", "v COLLATE pg_temp.tested", values)


def need_the_servers_icu(connection):
    icu = pytest.importorskip("icu")
    (unicode,) = connection.execute(
        "SELECT collversion FROM pg_collation WHERE collname = 'und-x-icu'"
    ).fetchone()
    major, minor = map(int, icu.UNICODE_VERSION.split(".")[:2])
    if int(unicode.split(".")[1]) != major << 3 | minor:
        pytest.skip("PyICU and the server were built with different versions of ICU")


@pytest.mark.parametrize(
    "locale", ["und-u-ks-level2", "de-u-co-phonebk-ks-level1", "und-u-ka-shifted-kn", "sv"]
)
def test_a_nondeterministic_collation(cluster, values, locale):
    with cluster.connect() as connection:
        need_the_servers_icu(connection)
        load(connection, values)
        connection.execute(
            f"CREATE COLLATION pg_temp.tested (provider = icu, locale = '{locale}', deterministic = false)"
        )
        assert_ranks_alike(
            connection, f"postgresql:nondeterministic:{locale}", "v COLLATE pg_temp.tested", values
        )


@pytest.mark.parametrize("name", ["en-US-x-icu", "und-x-icu", "sv-x-icu", "zh-Hant-TW-x-icu"])
def test_a_locale_of_icu(cluster, values, name):
    with cluster.connect() as connection:
        need_the_servers_icu(connection)
        load(connection, values)
        assert_ranks_alike(connection, f"postgresql:{name}", f'v COLLATE "{name}"', values)


@pytest.mark.parametrize(("side", "locale"), [("", "en_US.UTF-8"), (":C", "C"), (":tr_TR", "tr_TR.UTF-8")])
def test_citext(cluster, values, side, locale):
    with cluster.connect() as connection:
        connection.execute(f"CREATE DATABASE \"{locale}\" TEMPLATE template0 ENCODING UTF8 LOCALE '{locale}'")
    with cluster.connect(locale) as connection:
        connection.execute("CREATE EXTENSION citext")
        load(connection, values, "citext")
        assert_ranks_alike(connection, f"postgresql:citext{side}", "v", values)


def test_like(cluster):
    chance = random.Random(5)
    texts = ["".join(chance.choices("ab%_\\[]é😀\n ", k=chance.randint(0, 4))) for _ in range(3000)]
    parts = [*"ab[]é😀 %%%__", "\\%", "\\_", "\\\\", "\\a"]
    side = collator_for("postgresql:C")
    with cluster.connect() as connection:
        load(connection, texts)
        for pattern in ("".join(chance.choices(parts, k=chance.randint(0, 4))) for _ in range(150)):
            rows = connection.execute('SELECT v COLLATE "C" LIKE %s FROM t ORDER BY id', [pattern])
            assert [side.like(text, pattern) for text in texts] == [found for (found,) in rows], pattern
