"""Finding the doubtful characters among values, and saying so."""

import warnings
from pathlib import PurePath

import pytest

from nlscore import Collator, WindowsProfile, presets, reports
from nlscore.collation.doubts import watch as watching
from nlscore.collation.doubts.watch import Watch
from nlscore.errors import DoubtfulValueError

XP = Collator("xp")
FETCH = "`nlscore tables fetch xp` installs Microsoft's table."


@pytest.fixture(autouse=True, params=["kernel", "python"])
def _either_scan(request, monkeypatch):
    if request.param == "python":
        monkeypatch.setattr(watching, "_USE_KERNEL", False)


def said(collator, *batches):
    watch = Watch(collator)
    for number, batch in enumerate(batches):
        watch.see(batch, lambda index, number=number: f"line {10 * number + index}")
    return watch.sentences()


def test_each_character_is_named_once_with_its_first_line():
    assert said(XP, ["a", None, "پک"], ["ک", "", "گ"]) == [
        "Under Windows XP, U+067E ARABIC LETTER PEH, U+06A9 ARABIC LETTER KEHEH on line 2 and "
        f"U+06AF ARABIC LETTER GAF on line 12 may sort wrongly; {FETCH}"
    ]


@pytest.mark.parametrize(("count", "has_more"), [(4, False), (5, True), (99, True)])
def test_a_warning_names_four_characters(count, has_more):
    (sentence,) = said(XP, [chr(0x1100 + number) for number in range(count)])
    assert sentence.count("U+") == 4
    assert ("on line 3 and other characters" in sentence) == has_more


def test_a_full_sentence_does_not_hide_a_doubt_with_another_remedy():
    jamo = [chr(0x1100 + number) for number in range(9)]
    first, second = said(presets.sql_server("Latin1_General_CI_AS"), jamo, ["\uffff"])
    assert "tables fetch" in first
    assert "U+FFFF on line 10" in second
    assert second.endswith("check the result on your server.")


def test_a_character_above_the_basic_plane_is_named_whole():
    assert "U+1F600 GRINNING FACE, U+1F601" in Collator("2022").doubts(["😀😁", "か"])[0]


@pytest.mark.parametrize("values", [iter, tuple, set, dict.fromkeys, "".join])
def test_values_are_any_iterable_or_one_text(values):
    assert XP.doubts(values(["a", "ک"])) == [
        f"Under Windows XP, U+06A9 ARABIC LETTER KEHEH may sort wrongly; {FETCH}"
    ]


def test_the_end_of_a_long_stream_is_looked_at():
    assert XP.doubts("ک" if number == 40_000 else "a" for number in range(40_001))


def test_paths_are_looked_at_and_other_things_are_refused():
    assert presets.explorer("2022").doubts([PurePath("a/か")])
    assert presets.explorer("2022").doubts([PurePath("a/b")]) == []
    with pytest.raises(TypeError, match="not bytes"):
        XP.doubts(["a", b"b"])


def test_under_exact_values_a_watch_raises_with_the_place_and_doubts_only_tells():
    collator = Collator(WindowsProfile("xp", exact="values"))
    assert collator.doubts(["ک"]) == XP.doubts(["ک"])
    with pytest.raises(DoubtfulValueError, match='KEHEH in "aک" on line 1 may sort'):
        said(collator, ["a", "aک"])


def test_a_collator_of_another_kind_is_in_doubt_by_its_caveats(monkeypatch):
    collator = presets.ordinal()
    monkeypatch.setattr(type(collator), "caveats", ("It is a guess.",))
    assert Watch(collator).is_looking
    assert said(collator, ["a"], ["b"]) == ["It is a guess."]
    assert said(collator, [None]) == []


@pytest.mark.parametrize(
    "report", [lambda values: reports.duplicates(values, "xp"), lambda values: reports.diff(values, "xp,11")]
)
def test_a_report_warns_only_of_what_its_values_meet(report):
    with warnings.catch_warnings(record=True) as given:
        warnings.simplefilter("always")
        assert report(["a"]).notes == ()
        assert given == []
        notes = report(["a", "ک"]).notes
    assert [(str(warning.message), warning.filename) for warning in given] == [(notes[0], __file__)]
    assert "on line 2" in notes[0]
