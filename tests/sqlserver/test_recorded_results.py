"""What SQL Server itself answered."""

import csv
import gzip
from functools import cache
from itertools import pairwise

import pytest

from nlscore import presets
from nlscore.protocol import sign
from nlscore.sqlserver.names import all_collations
from support import TRUTH, needs_truth
from support.recorded import failures, outcomes

pytestmark = needs_truth
sql_server = cache(presets.sql_server)


def table(name):
    with (TRUTH / "sql-server" / name).open(encoding="utf-8") as lines:
        return list(csv.DictReader(lines))


def orders(collator, a, b):
    """By comparison and by keys."""
    return {collator.compare(a, b), sign(collator.sort_key(a), collator.sort_key(b))}


def test_every_result_holds():
    assert failures("sql-server/*") == []


def test_open_results_on_varchar_are_refused():
    known = [outcome for _, is_open, outcome in outcomes("sql-server/*") if is_open]
    refusals = [outcome.ours for outcome in known if outcome.row["via"]["type"] == "varchar"]
    assert refusals
    assert all("not known" in refusal.reason for refusal in refusals)


def test_the_names_are_the_servers():
    with gzip.open(TRUTH / "sql-server/all-names.csv.gz", "rt", encoding="utf-8") as lines:
        recorded = sorted(map(tuple, list(csv.reader(lines))[1:]))
    ours = [
        (c.name, f"{c.lcid:X}", str(c.code_page), str(c.version), str(c.sort_order or ""))
        for c in all_collations()
    ]
    assert sorted(ours) == recorded


def misranked(collator, ranks):
    """The neighbours, among texts with a recorded rank, whose order is not that of their ranks."""
    ranked = sorted(ranks, key=ranks.get)
    return [(a, b) for a, b in pairwise(ranked) if orders(collator, a, b) != {sign(ranks[a], ranks[b])}]


@pytest.mark.parametrize(("tens", "page"), [(50, "1"), (40, "850"), (30, "437")])
@pytest.mark.parametrize(("ones", "style"), [(1, "CS_AS"), (2, "CI_AS"), (4, "CI_AI")])
def test_the_ranks_of_the_byte_orders(tens, page, ones, style):
    from nlscore import CodePage

    collator = sql_server(f"SQL_Latin1_General_CP{page}_{style}", varchar=True)
    decode, number = CodePage("10", collator.code_page).decode, tens + ones
    ranks = {
        decode(bytes.fromhex(row["byte"])) + "a" * (number != 52): int(row[f"order_{number}"])
        for row in table("varchar-ranks.csv")
    }
    assert len(ranks) == 256
    assert misranked(collator, ranks) == []


@pytest.mark.parametrize(
    ("file", "suffix", "style"),
    [
        *(("cp1252-thai", "", style) for style in ("ci_ai", "ci_as")),
        *(("latin-extended", "a", style) for style in ("ci_ai", "ci_as", "cs_ai")),
    ],
)
def test_the_ranks_of_version_80(file, suffix, style):
    ranks = {
        chr(int(row["unit"], 16)) + suffix: int(row[style])
        for row in table(f"nvarchar-80-ranks-{file}.csv")
        if row["unit"] not in ("0E47", "0E4C")
    }
    assert misranked(sql_server(f"Latin1_General_{style}"), ranks) == []


@pytest.mark.parametrize(
    ("stem", "column"), [("Latin1_General", "rank_80"), ("Latin1_General_100", "rank_100")]
)
def test_the_ranks_of_accents(stem, column):
    ranks = {"a" + chr(int(row["mark"], 16)): int(row[column]) for row in table("accent-ranks.csv")}
    assert misranked(sql_server(f"{stem}_CI_AS"), ranks) == []


@pytest.mark.parametrize(
    ("stem", "version", "accents", "wrong"),
    [
        ("Latin1_General", "80", "AS", 0),
        ("Latin1_General", "80", "AI", 0),
        ("Turkmen_100", "100", "AS", 2),
        ("Japanese_90", "90", "AS", 8),
        ("Latin1_General_100", "100", "AS", 2),
        ("Latin1_General_100", "100", "AI", 14),
        ("Japanese_XJIS_140", "140", "AS", 3),
        ("Japanese_XJIS_140", "140", "AI", 0),
    ],
)
def test_the_weightless_units(stem, version, accents, wrong):
    recorded = {
        unit
        for row in table("weightless.csv")
        if row["version"] == version and (row["when"] == "always" or accents == "AI")
        for unit in range(int(row["first"], 16), int(row["last"], 16) + 1)
    }
    collator = sql_server(f"{stem}_CI_{accents}")
    bare, keys = collator.sort_key("ab"), collator.sort_keys(f"a{chr(unit)}b" for unit in range(0x10000))
    assert len(recorded ^ {unit for unit, key in enumerate(keys) if key == bare}) <= wrong
