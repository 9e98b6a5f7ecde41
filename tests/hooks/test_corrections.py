"""A plugin's corrections to the table of the release that it extends, and what they do to versions."""

import sys
from importlib.util import module_from_spec, spec_from_file_location

import pytest
from attrs import fields

from nlscore import Collator, NlsError, SortFlags, WindowsProfile
from nlscore.collation.settings import make_settings
from nlscore.errors import PluginError
from nlscore.hooks import Doubt, KoreanRemap, SortTableSource, bundled, specs
from nlscore.hooks.rules import DECIDES_KEYS, Rules
from nlscore.installing import add_table
from support import ROOT, plugins
from support.tables import BACKWARDS, release_plugin, write_table


@pytest.fixture
def correcting(tmp_path):
    overlay = write_table(tmp_path, "0x0061 14 200 2 2\n", name="overlay.txt")
    return lambda extends, **more: release_plugin(
        "x", extends, sort_table=SortTableSource(None, "Mine", overlays=[overlay], **more)
    )


def test_the_example_plugin(monkeypatch):
    folder = ROOT / "examples" / "plugin" / "nlscore_example"
    spec = spec_from_file_location("example_plugin", folder / "__init__.py")
    monkeypatch.setitem(sys.modules, spec.name, module := module_from_spec(spec))
    spec.loader.exec_module(module)
    with plugins(module):
        collator = Collator("demo")
        assert collator.sorted(["vb", "wa", "Bob", "é"]) == ["Bob", "é", "wa", "vb"]
        assert collator.sort_key("a-").hex() == "0e0201010101800b068200"
        assert [len(collator.doubts([value])) for value in ("wa", "ŵ")] == [0, 1]


@pytest.mark.parametrize("parent", ["10", "7", "xp"])
def test_corrections_are_as_exact_as_the_table_beneath(correcting, parent):
    with plugins(correcting(parent), release_plugin("y", extends="x")):
        for release in "xy":
            ours, theirs = Collator(release), Collator(parent)
            assert ours.sorted("abz") == list("bza")
            assert ours.sort_key("0가") == theirs.sort_key("0가")
            assert ours.version != theirs.version
            assert (ours.table_title, ours.profile.table.fidelity) == ("Mine", theirs.profile.table.fidelity)
            for value in ("b", "\u06a9"):
                assert bool(ours.doubts([value])) == bool(theirs.doubts([value]))


def test_corrections_may_add_doubts_but_take_none_away(correcting):
    measured = {"stand_in": "a guess", "doubts": (Doubt("0061"),)}
    for parent, more, doubted in (
        ("10", {"stand_in": "a guess"}, "ab"),
        ("10", measured, "a"),
        ("7", measured, "ab"),
    ):
        with plugins(correcting(parent, **more)):
            assert "".join(value for value in "ab" if Collator("x").doubts([value])) == doubted
            with pytest.raises(NlsError, match="a guess"):
                WindowsProfile("x", exact=True)


def test_corrections_lie_over_the_table_that_is_installed(correcting, tmp_path, monkeypatch):
    monkeypatch.setenv("NLSCORE_HOME", str(tmp_path / "home"))
    add_table("7", write_table(tmp_path, BACKWARDS + "0x0064 14 210 2 2\n"))
    with plugins(correcting("7")):
        collator = Collator("x")
        assert (collator.sorted("abcd"), collator.profile.table.fidelity) == (list("cbad"), "custom")


def test_corrections_need_a_release_to_correct():
    rules = WindowsProfile("10").rules
    answers = {field.name: getattr(rules, field.name) for field in fields(Rules)}
    plugin = release_plugin("x", None, **answers | {"sort_table": SortTableSource(None)})
    with plugins(plugin), pytest.raises(PluginError, match="without a file needs a release"):
        WindowsProfile("x")


def test_a_plugins_partial_table_doubts_what_it_lacks(tmp_path):
    with plugins(release_plugin("x", "11", sort_table=SortTableSource(write_table(tmp_path)))):
        collator = Collator(WindowsProfile("x", exact=True))
        assert [len(collator.doubts([value])) for value in ("cab", "Bob")] == [0, 1]


@pytest.mark.parametrize(
    "rows",
    [
        "EXCEPTION\nLCID 0x405\n0x0061 14 2 2 3\n",
        "COMPRESSION\nLCID 0x405\n0x0061 0x0062 14 2 2 2\n",
        "COMPRESSION\nLCID 0x405\n0x0063 0x0068 -\n",
        "REVERSEDIACRITICS\n0x405\n",
    ],
)
def test_an_amendment_counts_only_in_the_order_that_it_changes(tmp_path, rows):
    source = SortTableSource(bundled("sort/windows-10.nls"), amendments=(write_table(tmp_path, "", rows),))
    with plugins(release_plugin("x", sort_table=source)):
        same = [Collator("x", locale).version == Collator("10", locale).version for locale in ("de", "cs")]
    assert same == [True, False]


def test_weightless_characters_change_keys_and_version():
    with plugins(release_plugin("x", weightless_characters=[range(0x1F600, 0x1F602)])):
        ours, theirs = Collator("x"), Collator("10")
        assert [ours.compare(chr(point), "") for point in range(0x1F5FF, 0x1F603)] == [1, 0, 0, 1]
        assert ours.version != theirs.version


@pytest.mark.parametrize(
    "span", [range(0xFFFF, 0x10001), range(0x10FFFF, 0x110001), range(0x10000, 0x10004, 2), 1]
)
def test_weightless_characters_lie_above_the_basic_plane(span):
    with (
        plugins(release_plugin("x", weightless_characters=[span])),
        pytest.raises(PluginError, match="above U"),
    ):
        WindowsProfile("x")


def test_lcids_count_the_same_in_any_collection():
    versions = set()
    for lcids in ([2, 1], {1, 2}, range(1, 3)):
        with plugins(release_plugin("x", korean_remap=KoreanRemap(lcids, range(20, 22)))):
            versions.add(Collator("x").version)
    assert len(versions) == 1


def test_the_version_covers_every_answer_that_the_algorithm_reads():
    collator, read = Collator("xp", "ko"), set()

    class Spy:
        def __getattr__(self, name):
            read.add(name)
            return getattr(collator.profile.rules, name)

    make_settings(collator._order.settings.order, SortFlags(0), Spy(), 0x412)
    assert read == {*collator.profile.rules.marked(DECIDES_KEYS), "weightless_characters"}


def test_each_hook_of_a_release_has_its_field():
    hooks = {
        name for name, spec in vars(specs).items() if getattr(spec, "nlscore_spec", {}).get("firstresult")
    }
    assert hooks == {f"nlscore_{field.name}" for field in fields(Rules)}
