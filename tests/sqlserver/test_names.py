import json
import pickle

import pytest

from nlscore import Collator, NlsError, SortFlags, presets
from nlscore.errors import ApproximateTableError, UnknownNameError
from nlscore.locales import find_locale
from nlscore.sides import collator_for
from nlscore.sqlserver.names import all_collations
from support import run

F = SortFlags
LOOSE = F.IGNORE_KANA_TYPE | F.IGNORE_WIDTH


@pytest.mark.parametrize(
    ("name", "release", "locale", "flags"),
    [
        ("Latin1_General_100_CI_AS", "2008", "en-US", F.IGNORE_CASE | LOOSE),
        ("latin1_general_100_cs_as_ks_ws_sc_utf8", "2008", "en-US", 0),
        ("German_PhoneBook_CS_AI_KS_WS", "2003", "de-DE_phoneb", F.IGNORE_NONSPACE),
        ("Chinese_PRC_Stroke_90_CS_AS_KS", "2003", "zh-CN_stroke", F.IGNORE_WIDTH),
        ("Japanese_XJIS_140_CS_AS_KS_WS", "8", "ja-JP", 0),
        ("SQL_Czech_CP1250_CS_AS", "2003", "cs-CZ", LOOSE),
        ("SQL_EBCDIC273_CP1_CS_AS", "2003", "de-DE_phoneb", LOOSE),
        ("SQL_Latin1_General_CP1254_CS_AS", "2003", "tr-TR", LOOSE),
    ],
)
def test_a_name_settles_release_locale_and_flags(name, release, locale, flags):
    c = presets.sql_server(name)
    assert isinstance(c, Collator)
    assert (c.profile.name, c.locale, c.flags, c.label) == (release, locale, flags, name)


def test_there_are_5540_names_and_each_has_a_locale():
    collations = all_collations()
    assert len({collation.name.lower() for collation in collations}) == len(collations) == 5540
    assert all(find_locale(lcid).lcid == lcid for lcid in {c.lcid for c in collations} - {0x10411})


@pytest.mark.parametrize(
    ("name", "nearest"),
    [
        ("Latin_General_CI_AS", "Latin1_General_CI_AS"),
        ("Japanese_100_CI_AS", "Japanese_XJIS_100_CI_AS"),
        ("Greek_CI_AS_SC", "Greek_CI_AS"),
        ("\u212aorean_90_CI_AS", "Korean_90_CI_AS"),
    ],
)
def test_a_false_name_gets_the_nearest_real_ones(name, nearest):
    with pytest.raises(UnknownNameError, match=rf"did you mean.* {nearest}\b"):
        presets.sql_server(name)


@pytest.mark.parametrize(
    ("name", "varchar", "message"),
    [
        ("Chinese_Simplified_Pinyin_160_CI_AS_SC_UTF8", False, "_160 collations is not known"),
        ("Japanese_XJIS_140_CI_AS_VSS", False, "variation selectors"),
        ("Japanese_Unicode_CI_AS", True, "Japanese_Unicode is not known"),
        ("SQL_Czech_CP1250_CI_AS", True, "sort order 84, whose table is not known"),
        ("SQL_Danish_Pref_CP1_CI_AS", True, "sort order 183"),
        ("Khmer_100_CI_AS", True, "no code page"),
        ("Khmer_100_BIN2", True, "no code page"),
    ],
)
def test_what_is_unknown_is_refused(name, varchar, message):
    with pytest.raises(NlsError, match=message):
        presets.sql_server(name, varchar=varchar)


def test_only_a_stand_in_is_approximate():
    with pytest.raises(ApproximateTableError):
        presets.sql_server("SQL_Latin1_General_CP1_CI_AS", exact=True)
    assert presets.sql_server("SQL_Latin1_General_CP1_CI_AS", exact=True, varchar=True).caveats == ()
    assert "Version 140" in presets.sql_server("Japanese_XJIS_140_CI_AS").caveats[-1]


@pytest.mark.parametrize("name", ["Greek_CI_AS", "Greek_BIN2", "SQL_Latin1_General_Pref_CP1_CI_AS"])
def test_the_type_is_part_of_a_collators_identity(name):
    wide, narrow = presets.sql_server(name), collator_for(f"varchar:{name}")
    assert pickle.loads(pickle.dumps(narrow)) == narrow == presets.sql_server(name, varchar=True) != wide
    assert (narrow.label, wide.code_page) == (f"varchar:{name}", None)
    assert narrow.version != wide.version
    assert pickle.loads(pickle.dumps(narrow.like))("a ", "a")


@pytest.mark.parametrize(
    ("name", "is_inferred"),
    [
        ("Turkish_CI_AS", False),
        ("Turkmen_100_CI_AS", False),
        ("Turkish_100_BIN2", False),
        ("Turkish_100_CI_AS", True),
        ("Azeri_Latin_100_CS_AS", True),
        ("SQL_Latin1_General_CP1254_CI_AS", True),
    ],
)
def test_turkish_casing_that_nobody_recorded_has_a_caveat(name, is_inferred):
    assert any("dotless" in caveat for caveat in presets.sql_server(name).caveats) == is_inferred


@pytest.mark.parametrize("name", ["Vietnamese_CI_AS", "Turkish_100_CI_AS"])
def test_the_command_gives_every_caveat_of_one_collation(name):
    (row,) = json.loads(run("collations", name, "--format", "json").stdout)
    assert row["nvarchar_caveat"] == " ".join(presets.sql_server(name).caveats)
    assert "The order for" in row["nvarchar_caveat"]


def test_the_command_lists_and_filters():
    listed = json.loads(run("collations", "sql_*_ci_as", "--code-page", 1252, "--format", "json").stdout)
    assert {
        row["name"]: row["varchar"] for row in listed if "Latin1" in row["name"] or "Danish" in row["name"]
    } == {
        "SQL_Danish_Pref_CP1_CI_AS": "unknown",
        "SQL_Latin1_General_CP1_CI_AS": "exact",
        "SQL_Latin1_General_Pref_CP1_CI_AS": "exact",
    }
    one = run("collations", "khmer_100_ci_as")
    assert one.stdout.splitlines()[2].split() == b"Khmer_100_CI_AS 100 0x0453 stand-in none".split()
    assert b"no code page" in one.stderr
    assert run("collations", "greek", "--version", 90).returncode == 2
