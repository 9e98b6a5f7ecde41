from pathlib import PurePosixPath, PureWindowsPath

import pytest

from nlscore import NlsError, SortFlags, WindowsProfile, presets
from nlscore.errors import ApproximateTableError
from nlscore.locales import find_locale
from nlscore.sqlserver.designators import DESIGNATORS

F = SortFlags


@pytest.mark.parametrize(
    ("name", "release", "locale", "flags"),
    [
        ("Latin1_General_100_CI_AS", "2008", "en-US", F.IGNORE_CASE | F.IGNORE_KANA_TYPE | F.IGNORE_WIDTH),
        ("latin1_general_100_cs_as_ks_ws_sc_utf8", "2008", "en-US", 0),
        ("German_PhoneBook_CS_AI_KS_WS", "2003", "de-DE_phoneb", F.IGNORE_NONSPACE),
        ("Chinese_PRC_Stroke_90_CS_AS_KS", "2003", "zh-CN_stroke", F.IGNORE_WIDTH),
        ("SQL_Latin1_General_Pref_CP850_CS_AS_KS_WS", "2003", "en-US", 0),
        ("SQL_Czech_CP1250_CS_AS_KS_WS", "2003", "cs-CZ", 0),
        ("SQL_Latin1_General_CP1254_CS_AS_KS_WS", "2003", "tr-TR", 0),
    ],
)
def test_a_name_settles_release_locale_and_flags(name, release, locale, flags):
    collator = presets.sql_server(name)
    assert (collator.profile.name, collator.locale, collator.flags, collator.label) == (
        release,
        locale,
        flags,
        name,
    )


def test_every_designator_has_a_locale():
    assert all(find_locale(lcid).lcid == lcid for lcid in DESIGNATORS.values())


@pytest.mark.parametrize("name", ["Greek_CS_AS", "Greek_100_CS_AS", "Greek_BIN", "Greek_BIN2"])
def test_only_trailing_spaces_are_ignored(name):
    collator = presets.sql_server(name)
    assert collator.sort_key("a  ") == collator.sort_key("a")
    assert [collator.compare("a", other) == 0 for other in ("a ", " a", "a\t")] == [True, False, False]
    assert [step.rule for step in collator.trace("a ").steps][1:] == ["trailing space"]
    assert (collator.find("ab a b", "a "), collator.rfind("a b ", " ")) == ((3, 5), (3, 4))


@pytest.mark.parametrize("character", ["😀", "\u3400"])
def test_collations_without_a_version_give_some_characters_no_weight(character):
    names = [
        "Latin1_General_CI_AS",
        "SQL_Latin1_General_CP1_CI_AS",
        "Japanese_90_CI_AS",
        "Latin1_General_100_CI_AS",
    ]
    assert [presets.sql_server(name).compare(character, "") for name in names] == [0, 0, 1, 1]


def test_the_two_binary_orders():
    words = ["Ā", "ÿ", "aĀ", "aÿ", "\U00010000", "\uffff"]
    assert presets.sql_server("Greek_BIN2").sorted(words) == ["aÿ", "aĀ", "ÿ", "Ā", "\U00010000", "\uffff"]
    assert presets.sql_server("Greek_BIN").sorted(words) == ["aĀ", "aÿ", "ÿ", "Ā", "\U00010000", "\uffff"]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("Latin_General_CI_AS", "did you mean Latin1_General_CI_AS"),
        ("Latin1_General_CI", "unknown SQL Server collation"),
        ("Latin1_General_77_CI_AS", "_77 collations is not known"),
        ("SQL_EBCDIC037_CP1_CS_AS", "EBCDIC collations take is not known"),
        ("Japanese_100_CI_AS_VSS", "variation selectors"),
    ],
)
def test_bad_names(name, message):
    with pytest.raises(NlsError, match=message):
        presets.sql_server(name)


def test_sql_server_says_what_is_approximate():
    assert "varchar" in presets.sql_server("SQL_Latin1_General_CP1_CI_AS").caveats[-1]
    with pytest.raises(ApproximateTableError):
        presets.sql_server("Greek_CI_AS", exact=True)


def test_explorer_orders_numbers_by_value_and_breaks_ties_without_case():
    explorer = presets.explorer(WindowsProfile("10"))
    assert explorer.sorted(["File10", "file2", "file02"]) == ["file02", "file2", "File10"]
    assert (explorer.compare("a", "A"), explorer.compare("ss", "ß")) == (0, -1)


@pytest.mark.parametrize("kind", [str, PurePosixPath, PureWindowsPath])
def test_explorer_keeps_a_folders_content_together(kind):
    explorer = presets.explorer("10")
    paths = [kind(path) for path in ("a", "a/2", "a/10", "a b/1", "a-b", "b")]
    backwards = paths[::-1]
    assert explorer.sorted(backwards) == sorted(backwards, key=explorer.sort_key) == paths
    assert explorer.compare(paths[1], paths[2]) == -1


@pytest.mark.parametrize("release", ["xp", "vista"])
def test_explorer_is_refused_before_windows_7(release):
    with pytest.raises(ValueError, match="not available"):
        presets.explorer(release)
