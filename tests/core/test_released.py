"""What the programs of earlier releases hold still works. The commits that they name wrote `released/`."""

import json
import pickle
from functools import partial
from importlib import import_module
from pathlib import Path

import pytest

import nlscore
from nlscore import presets, reports
from nlscore.sides import collator_for
from nlscore.uca.icu import IcuCollator
from support import heavy, needs_kernel, plugins
from support.versions import version_and_keys

RELEASED = Path(__file__).parent / "released"


def read(name):
    return json.loads((RELEASED / name).read_text(encoding="utf-8"))


PICKLES = {commit: read(f"pickles-{commit}.json") for commit in ("00d77b4", "b15b109")}
VERSIONS = read("versions.json")
"""Written by b15b109, with `tests/support/versions.py`."""
CORRECTED = ("2003:zh-CN", "Chinese_PRC_CI_AS", "7", "8.1:mn-Mong-CN", "10", "2022", "explorer:11")
SPARED = (
    *("2003:de-DE", "2003:zh-TW", "xp:zh-CN_stroke", "2008", "8.1:ru-RU", "2019", "ntfs:10", "explorer:2019"),
    *("SQL_Latin1_General_CP1_CI_AS", "varchar:SQL_Latin1_General_CP1_CI_AS", "Latin1_General_100_CI_AS"),
)


def changes(name):
    """Whether the version has changed since the release, and whether the keys have."""
    return [now != then for now, then in zip(version_and_keys(name), VERSIONS[name], strict=True)]


@needs_kernel
@pytest.mark.parametrize("side", CORRECTED + SPARED)
def test_a_correction_changes_the_version_of_the_orders_that_it_touches(side):
    assert changes(f"{side} 0x0") == [side in CORRECTED] * 2


@heavy
@needs_kernel
def test_the_same_keys_have_the_same_version_and_other_keys_another():
    assert [name for name in VERSIONS if len(set(changes(name))) > 1] == []


def test_the_released_example_plugin_works_and_keeps_its_version(monkeypatch):
    # Both commits had this very example.
    monkeypatch.syspath_prepend(RELEASED)
    with plugins(import_module("nlscore_example")):
        collator = nlscore.Collator(nlscore.WindowsProfile("demo", exact=True))
        assert collator.sorted(["1", "b", "A"]) == ["A", "b", "1"]
        assert collator.sort_key("a-").hex() == "0e0201010101800b068200"
        assert collator.version == "2-62973d71ae2fe1f3"


@pytest.mark.parametrize(
    ("commit", "call"), [(commit, call) for commit in PICKLES for call in PICKLES[commit]]
)
def test_a_pickle_opens_as_what_its_call_builds_today(commit, call):
    if "icu" in call.lower():
        pytest.importorskip("icu")
    names = {name: getattr(nlscore, name) for name in nlscore.__all__}
    opened = pickle.loads(PICKLES[commit][call].encode("latin-1"))
    built = eval(
        call, {**names, "IcuCollator": IcuCollator, "partial": partial, "collator_for": collator_for}
    )
    if callable(built):
        texts = ("Müller 10", "xp")[: 1 + call.endswith(("compare", "like", "to_upper"))]
        assert opened(*texts) == built(*texts)
    else:
        assert opened == built


@pytest.mark.parametrize(
    ("side", "label"),
    [
        ("Windows XP:de_DE.UTF-8", "Windows XP, de-DE"),
        ("10:", "Windows 10, invariant"),
        ("Explorer", "Explorer on Windows 10, sv-SE"),
        ("explorer:7:cs-CZ", "Explorer on Windows 7, cs-CZ"),
        ("explorer::", "Explorer on Windows 10, invariant"),
        ("Greek_100_CI_AS", "Greek_100_CI_AS"),
        ("UCA", "UCA 17.0.0"),
        ("uca-shifted", "UCA 17.0.0, strength 4, shifted"),
    ],
)
def test_each_form_of_side(side, label):
    assert collator_for(side, locale="sv-SE").label == label


def test_presets_are_still_collators():
    for preset in (presets.explorer("10"), presets.sql_server("Greek_100_CI_AS")):
        assert isinstance(preset, nlscore.Collator)
        assert preset.flags & nlscore.SortFlags.IGNORE_CASE


def test_the_report_functions_are_not_hidden_by_their_modules():
    assert all(map(callable, (reports.diff, reports.duplicates, reports.identify)))
