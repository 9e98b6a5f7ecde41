"""`exact="values"`: no warning, the same results, and an error at a doubtful value in every call."""

import pickle
import warnings
from pathlib import PurePath

import pytest

from nlscore import ApproximateTableWarning, Collator, WindowsProfile, presets
from nlscore.collation import accelerated
from nlscore.errors import ApproximateTableError, DoubtfulValueError, UnsupportedError
from nlscore.sides import collator_for

DEFAULT = "SQL_Latin1_General_CP1_CI_AS"

CALLS = {
    "sort_key": lambda c, text: c.sort_key(text),
    "sort_keys": lambda c, text: c.sort_keys(["a", text]),
    "compare": lambda c, text: c.compare("a", text),
    "compare, turned": lambda c, text: c.compare(text, "a"),
    "compare with itself": lambda c, text: c.compare(text, text),
    "sorted": lambda c, text: c.sorted([text]),
    "sorted by a key": lambda c, text: c.sorted([0, 1], key=["a", text].__getitem__, reverse=True),
    "trace": lambda c, text: c.trace(text),
    "is_defined": lambda c, text: c.is_defined(text),
    **{
        name: lambda c, text, name=name: getattr(c, name)(text, "z")
        for name in ("find", "rfind", "startswith", "endswith")
    },
    **{
        f"{name}, needle": lambda c, text, name=name: getattr(c, name)("", text)
        for name in ("find", "rfind", "startswith", "endswith")
    },
}
SQL_CALLS = {
    "like": lambda c, text: c.like(text, "z%"),
    "like anything": lambda c, text: c.like(text, "%"),
    "like, pattern": lambda c, text: c.like("", f"[{text}]"),
    "like_matcher": lambda c, text: c.like_matcher("a_")(text),
    "patindex": lambda c, text: c.patindex("%z%", text),
    "patindex, pattern": lambda c, text: c.patindex(text, ""),
    "charindex": lambda c, text: c.charindex("z", text),
    "charindex, needle": lambda c, text: c.charindex(text, ""),
    "replace": lambda c, text: c.replace(text, "z", "y"),
}


@pytest.fixture(params=["kernel", "python"])
def _either_engine(request, monkeypatch):
    if request.param == "python":
        monkeypatch.setattr(accelerated, "_USE_KERNEL", False)


def refused(call, *arguments):
    try:
        call(*arguments)
    except DoubtfulValueError:
        return True
    return False


@pytest.mark.usefixtures("_either_engine")
@pytest.mark.parametrize(
    ("side", "doubtful"),
    [
        ("xp", "zzک"),
        ("xp:cy-GB", "zzc"),
        ("explorer:2022", "zz/😀"),
        ("active-directory:2003", "zz\U00010000"),
        (DEFAULT, "zzک"),
        ("varchar:Arabic_CI_AS", "zzک"),
    ],
)
def test_every_call_refuses_a_doubtful_value_and_answers_for_others(side, doubtful):
    plain, guarded = collator_for(side), collator_for(side, exact="values")
    calls = CALLS | (SQL_CALLS if hasattr(plain, "like") else {})
    assert [name for name, call in calls.items() if not refused(call, guarded, doubtful)] == []
    for call in calls.values():
        assert call(guarded, "zЯé") == call(plain, "zЯé")
    assert guarded.version == plain.version


@pytest.mark.parametrize("preset", [presets.explorer, presets.active_directory])
@pytest.mark.parametrize("profile", ["2022", WindowsProfile("2022")])
def test_presets_take_exact(preset, profile):
    collator = pickle.loads(pickle.dumps(preset(profile, exact="values")))
    assert (refused(collator.sort_key, "a"), refused(collator.sort_key, "あ")) == (False, True)
    with pytest.raises(ApproximateTableError, match="exact results were asked for"):
        preset(profile, exact=True)


@pytest.mark.usefixtures("_either_engine")
def test_an_unmeasured_table_refuses_every_value_but_the_empty_one():
    collator = collator_for("7", exact="values")
    assert [name for name, call in CALLS.items() if not refused(call, collator, "a")] == []
    assert collator.sort_key("") == Collator("7").sort_key("")
    with pytest.raises(DoubtfulValueError, match=r'"x{40}…" may sort wrongly because it runs on a stand-in'):
        collator.sort_key("x" * 41)


@pytest.mark.usefixtures("_either_engine")
def test_a_mark_is_refused_where_no_letter_bears_it():
    collator = presets.sql_server(DEFAULT, exact="values")
    assert collator.like("e\u0301", "%e\u0301")
    assert refused(collator.sort_key, "\u0301e")
    assert refused(collator.like, "e", "%\u0301")


@pytest.mark.usefixtures("_either_engine")
@pytest.mark.parametrize("letter", ["я", "ӑ"], ids=["of a clean block", "of the doubtful one's block"])
def test_a_doubtful_character_is_found_at_any_place_in_a_word(letter):
    collator = collator_for(DEFAULT, exact="values")
    for length in range(1, 23):
        assert not refused(collator.sort_key, letter * length)
        words = (letter * at + "\u04d2" + letter * (length - at - 1) for at in range(length))
        assert [word for word in words if not refused(collator.sort_key, word)] == []


def test_a_path_is_checked_and_what_is_no_text_is_a_type_error():
    explorer = presets.explorer(WindowsProfile("2022", exact="values"))
    assert refused(explorer.sorted, [PurePath("a/か")])
    with pytest.raises(TypeError):
        explorer.sort_key(None)


def test_what_weighs_nothing_is_not_refused():
    collator = presets.sql_server(DEFAULT, exact="values")
    assert (collator.upper("aک"), collator.stored("ک"), collator.replace("a", "a", "ک")) == ("Aک", "ک", "ک")


@pytest.mark.parametrize("side", ["7", "10:lv-LV", DEFAULT, "explorer:2019", "active-directory:xp"])
def test_building_and_unpickling_give_no_warning_and_keep_the_choice(side):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        collator = collator_for(side, exact="values")
        copy, sort_key = pickle.loads(pickle.dumps((collator, collator.sort_key)))
    assert copy == collator != collator_for(side)
    assert "exact='values'" in repr(copy)
    assert refused(copy.sort_key, "ک")
    assert refused(sort_key, "ک")


def test_exact_true_still_refuses_the_table_and_names_the_way_out():
    with pytest.raises(ApproximateTableError, match='use exact="values"'):
        WindowsProfile("11", exact=True)
    with pytest.raises(
        ApproximateTableError, match=f'but {DEFAULT} runs on .*fetch 2003.*use exact="values"'
    ):
        presets.sql_server(DEFAULT, exact=True)


def test_latvian_does_not_pass_in_silence():
    with pytest.warns(ApproximateTableWarning, match="lv-LV"):
        Collator("10", "lv-LV")
    with pytest.raises(ApproximateTableError, match="capitals"):
        Collator(WindowsProfile("10", exact=True), "lv-LV")


def test_a_misspelt_choice_is_refused():
    with pytest.raises(UnsupportedError, match="not 'value'"):
        WindowsProfile("10", exact="value")
    with pytest.raises(UnsupportedError, match="not 'Values'"):
        presets.sql_server("Latin1_General_BIN2", exact="Values")
