import pickle
from types import SimpleNamespace

import pytest

from nlscore import Collator, NlsError, WindowsProfile, presets
from nlscore.errors import PluginError
from nlscore.hooks import KoreanRemap, Release, SortTableSource, hookimpl
from nlscore.hooks.registry import Registry
from support import plugins
from support.tables import release_plugin, write_table

RELEASES = "nt4 2000 xp 2003 vista 2008 7 2008r2 8 2012 8.1 2012r2 2016 2019 10 2022 11 2025".split()  # noqa: SIM905


def test_the_releases_come_era_by_era():
    assert WindowsProfile.names()[:18] == RELEASES


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("Windows 10", "10"),
        ("win10", "10"),
        (10, "10"),
        ("XP", "xp"),
        ("Server 2008 R2", "2008r2"),
        ("Microsoft Windows Server 2012 R2", "2012r2"),
        ("Windows NT 4.0", "nt4"),
        ("win2k", "2000"),
        ("10-1607", "2016"),
        ("10-1809", "2019"),
    ],
)
def test_names_that_people_type(typed, name):
    assert WindowsProfile(typed) == WindowsProfile(name)
    assert WindowsProfile(typed).name == name


@pytest.mark.parametrize("name", RELEASES)
def test_only_windows_10_is_exact(name):
    if name == "10":
        assert WindowsProfile(name, exact=True).table.fidelity == "exact"
        return
    assert WindowsProfile(name).table.fidelity == "stand-in"
    with pytest.raises(NlsError, match=r"exact results were asked for.*nlscore tables"):
        WindowsProfile(name, exact=True)


def test_a_profile_is_frozen_hashable_and_picklable(tmp_path):
    for profile in (WindowsProfile("xp"), WindowsProfile("xp", exact=True, table=write_table(tmp_path))):
        twin = pickle.loads(pickle.dumps(profile))
        assert (twin, hash(twin), repr(twin)) == (profile, hash(profile), repr(profile))
        with pytest.raises(AttributeError):
            profile.name = "7"
    assert WindowsProfile("xp") != WindowsProfile("2003")


def test_hooks_are_asked_once():
    asked = []
    plugin = release_plugin("x")
    plugin.nlscore_script5_prefix = hookimpl(lambda release: asked.append(release) or b"ab")
    with plugins(plugin):
        for _ in range(2):
            Collator("x").sort_keys(["中", "中"])
            Collator("10")
    assert asked == ["x"]


def test_a_plugin_cannot_answer_for_anothers_release():
    with plugins(release_plugin("x", script5_prefix=b"ab")):
        assert Collator("10").sort_key("中").startswith(b"\xfd\xff")


def test_two_claims_on_a_name_are_an_error_for_that_name():
    with plugins(release_plugin("Windows XP", extends="7")):
        with pytest.raises(PluginError, match=r"'extra0.*'nt4_2003.* both claim"):
            WindowsProfile("xp")
        assert WindowsProfile("2000").title == "Windows 2000"


def failing(release):
    raise OSError("disk on fire")


def with_hook(name, function):
    plugin = release_plugin("x")
    setattr(plugin, name, hookimpl(function))
    return plugin


@pytest.mark.parametrize(
    ("plugin", "cause"),
    [
        (with_hook("nlscore_jamo", failing), "disk on fire"),
        (with_hook("nlscore_jammo", lambda: 1), "unknown hook"),
        (with_hook("nlscore_jamo", lambda version: 1), "version"),
        (release_plugin("x", script5_prefix="ab"), "script5_prefix must be two bytes"),
        (release_plugin("x", contraction_masks={9: 0x40}), "lengths of 2 to 8"),
        (
            with_hook("nlscore_releases", lambda: [Release("x", "X", aliases="x-107")]),
            "aliases must be a tuple",
        ),
        (with_hook("nlscore_releases", lambda: [Release("x", "X", year="2027")]), "year must be int"),
        (with_hook("nlscore_sort_table", lambda: SortTableSource("table.txt")), "file must be a path object"),
        (with_hook("nlscore_korean_remap", lambda: KoreanRemap(scripts=range(242))), "a range of scripts"),
        (release_plugin("x", extends=None), "nlscore_sort_table has no answer"),
        (release_plugin("x", extends="x"), "extends itself"),
        (release_plugin("x", extends="95"), "unknown Windows release '95'"),
        (SimpleNamespace(nlscore_releases=hookimpl(lambda: [Release("x", "X"), "y"])), "a list of Release"),
    ],
)
def test_a_broken_plugin_is_named_and_spoils_nothing_else(plugin, cause):
    with plugins(plugin):
        with pytest.raises(NlsError, match=rf"(?s)plugin 'extra0.* is broken.*{cause}"):
            WindowsProfile("x")
        assert Collator("10").compare("a", "b") == -1


def test_a_broken_plugin_does_not_spoil_the_sql_server_presets():
    with plugins(with_hook("nlscore_sql_server_versions", lambda: 1 / 0)):
        assert presets.sql_server("Greek_100_CI_AS").profile.name == "2008"
        with pytest.raises(PluginError, match="extra0"):
            presets.sql_server("Chinese_Simplified_Pinyin_160_CI_AS_SC_UTF8")


def test_a_plugin_that_cannot_be_imported():
    registry = Registry({"bad": lambda: __import__("no_such_module"), "good": lambda: release_plugin("x")})
    assert [release.name for release in registry.releases()] == ["x"]
    assert "'bad' is broken: ModuleNotFoundError" in str(registry.failures[0])


@pytest.mark.parametrize(("hook", "text"), [("punctuation", "-"), ("jamo", "\u1100")])
@pytest.mark.parametrize("function", [lambda *_: "wrong", lambda *_: 1 / 0])
def test_a_plugins_failing_function_names_it(hook, text, function):
    with plugins(release_plugin("x", **{hook: function})), pytest.raises(PluginError, match="extra0"):
        Collator("x").sort_key(text)


def test_files_given_by_relative_paths_unpickle_elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(write_table(tmp_path).parent)
    profile = WindowsProfile("10", table="table.txt", overlays="table.txt")
    monkeypatch.chdir(tmp_path.parent)
    assert pickle.loads(pickle.dumps(profile)) == profile


def test_answers_are_frozen_values():
    remap = WindowsProfile("10").rules.korean_remap
    assert (remap, hash(remap)) == (KoreanRemap(), hash(KoreanRemap()))
    assert remap != WindowsProfile("xp").rules.korean_remap
    assert repr(remap) == "KoreanRemap(lcids=frozenset(), scripts=range(0, 0))"
    with pytest.raises(AttributeError):
        remap.scripts = range(14, 20)
