"""What the first release's programs hold still works. `released/pickles.json` was written by that release."""

import json
import pickle
from functools import partial
from pathlib import Path

import pytest

import nlscore
from nlscore import presets, reports
from nlscore.sides import collator_for
from nlscore.uca.icu import IcuCollator

PICKLES = json.loads((Path(__file__).parent / "released" / "pickles.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("call", PICKLES)
def test_a_pickle_opens_as_what_its_call_builds_today(call):
    if "Icu" in call:
        pytest.importorskip("icu")
    names = {name: getattr(nlscore, name) for name in nlscore.__all__}
    opened = pickle.loads(PICKLES[call].encode("latin-1"))
    built = eval(call, {**names, "IcuCollator": IcuCollator, "partial": partial})
    if callable(built):
        texts = ("Müller 10", "mueller 9")[: 1 + call.endswith("compare")]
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
