"""Plugins' answers are checked in full, and a version covers what a plugin's function holds."""

import subprocess
import sys
from functools import lru_cache, partial

import pytest

from nlscore import Collator, WindowsProfile, hooks
from nlscore.errors import PluginError
from nlscore.hooks import Jamo, JamoWeights, hookimpl
from support import heavy, plugins
from support.tables import release_plugin


@pytest.mark.parametrize(
    ("hook", "answer", "cause"),
    [
        ("korean_remap", lambda: hooks.KoreanRemap(0x412, range(128, 242)), "a set of LCIDs"),
        ("korean_remap", lambda: hooks.KoreanRemap(frozenset({"ko-KR"})), "a set of LCIDs"),
        ("three_byte_weights", lambda: hooks.ThreeByteWeights(lcids={"zh-CN"}), "a set of LCIDs"),
        ("three_byte_weights", lambda: hooks.ThreeByteWeights(lcids="zh-CN"), "a set of LCIDs"),
        ("jamo", lambda: lambda units, at, order: "ab", "JamoWeights of bytes"),
        ("jamo", lambda: lambda units, at, order: JamoWeights(at + 1, "ab"), "JamoWeights of bytes"),
        ("jamo", lambda: lambda units, at, order: JamoWeights(at, b"ab"), "at least one unit"),
        ("jamo", lambda: lambda units, at, order: JamoWeights(at + 9, b"ab"), "past the text's end"),
        ("idn_rules", lambda: hooks.IdnRules(hooks.IdnStandard.UTS46), "maps by a table"),
        ("idn_rules", lambda: hooks.IdnRules("UTS46"), "IdnStandard"),
        ("idn_rules", lambda: hooks.IdnRules(hooks.IdnStandard.IDNA2003, flags="3"), "IDN flags"),
        ("sort_flags", lambda: 0x40, "members of SortFlags"),
        ("max_special_case", lambda: 12.0, "a script from"),
        ("code_pages", lambda: {"1252": hooks.bundled("codepages/1252.nls")}, "paths by number"),
        ("lower_case_additions", lambda: {"A": "a"}, "pairs of units"),
    ],
)
def test_a_wrong_answer_names_its_plugin(hook, answer, cause):
    plugin = release_plugin("x")
    setattr(plugin, f"nlscore_{hook}", hookimpl(answer))
    with plugins(plugin), pytest.raises(PluginError, match=f"extra0.* is broken.*{cause}"):
        Collator("x").sort_key("\u1100")


@pytest.mark.parametrize("release", ["xp", "2003", "7", "10"])
@pytest.mark.parametrize("strategy", Jamo)
def test_a_jamo_strategy_must_suit_the_table(release, strategy):
    with plugins(release_plugin("x", extends=release, jamo=strategy)):
        if strategy is WindowsProfile(release).rules.jamo:
            assert Collator("x").sort_key("\u1100") == Collator(release).sort_key("\u1100")
        else:
            with pytest.raises(PluginError, match=r"extra0.* does not suit the table's fields"):
                Collator("x")


def entry(byte, position, weight):
    return bytes([byte])


class Entries:
    __slots__ = ("table",)

    def __init__(self, byte):
        self.table = {"hyphen": [byte]}

    def __call__(self, position, weight):
        return bytes(self.table["hyphen"])


def by_global(byte):
    scope = {"BYTE": byte, "__name__": "plugin"}
    exec("def helper(): return bytes([BYTE])\ndef entry(position, weight): return helper()", scope)
    return scope["entry"]


@pytest.mark.parametrize(
    "giving",
    [
        lambda byte: lambda position, weight: bytes([byte]),
        lambda byte: lambda position, weight, byte=byte: bytes([byte]),
        lambda byte: partial(entry, byte),
        lambda byte: lru_cache(partial(entry, byte)),
        lambda byte: {3: lambda *_: b"\3", 4: lambda *_: b"\4"}[byte],
        lambda byte: Entries(byte).__call__,
        Entries,
        by_global,
    ],
)
@heavy
def test_the_version_follows_the_values_that_a_function_holds(giving):
    def version(byte):
        with plugins(release_plugin("x", punctuation=giving(byte))):
            assert Collator("x").sort_key("-")[-2] == byte
            return Collator("x").version

    assert version(3) == version(3) != version(4)


@heavy
def test_a_fingerprint_is_the_same_in_every_process():
    script = """
import logging, threading
from nlscore.hooks.fingerprints import fingerprint
held = {"a", "b", "c"}, object(), threading.Lock(), logging.getLogger("x")
print(fingerprint(lambda: held))
"""
    assert len({subprocess.check_output([sys.executable, "-R", "-c", script]) for _ in range(2)}) == 1
