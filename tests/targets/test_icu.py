import pickle
import random
import subprocess
import sys

import pytest

from nlscore import SortFlags
from nlscore.errors import LimitError, UnknownNameError, UnsupportedError
from nlscore.protocol import first_difference, sign
from nlscore.targets.icu.collator import IcuCollator
from nlscore.uca import UcaCollator


@pytest.fixture
def _icu():
    pytest.importorskip("icu")


needs_icu = pytest.mark.usefixtures("_icu")


def test_without_pyicu_the_error_says_what_to_install():
    code = "import sys; sys.modules['icu'] = None; import nlscore.targets.icu.collator as m; m.IcuCollator()"
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert "MissingExtraError: this needs the icu extra" in result.stderr
    assert 'pip install ".[icu]"' in result.stderr


@needs_icu
@pytest.mark.parametrize(
    ("name", "tag"),
    [
        ("", "und"),
        ("und-x-icu", "und"),
        ("de_DE.UTF-8", "de-DE"),
        (0x10407, "de-DE-u-co-phonebk"),
        ("de@collation=phonebook", "de-u-co-phonebk"),
        ("es-ES_tradnl", "es-ES-u-co-trad"),
        ("zh_Hant_TW", "zh-Hant-TW"),
        ("en-029-u-kn", "en-029-u-kn"),
        ("ca-ES-valencia", "ca-ES-valencia"),
    ],
)
def test_locale_names(name, tag):
    collator = IcuCollator(name)
    assert collator.label.removesuffix("-true").endswith(f", {tag}")
    assert {pickle.loads(pickle.dumps(collator))} == {collator}


@needs_icu
@pytest.mark.parametrize(
    "name",
    ["xx", "en-XX", "de-Abcd", "de-DE-nonsense", "qps-ploc", "en-u-co-phonebk", "de-u-zz-abc", 0x9999, "é"],
)
def test_an_unknown_locale_does_not_become_root(name):
    with pytest.raises(UnknownNameError):
        IcuCollator(name)


@needs_icu
@pytest.mark.parametrize(
    ("name", "flags"), [("hu-HU_technl", 0), ("en-u-ks-nonsense", 0), ("en-US", SortFlags.IGNORE_WIDTH)]
)
def test_what_has_no_counterpart_is_refused(name, flags):
    with pytest.raises(UnsupportedError):
        IcuCollator.from_sort_flags(name, flags)


@needs_icu
def test_a_language_without_an_order_of_its_own_says_so():
    assert "root order" in IcuCollator("mas-KE").caveats[0]
    assert IcuCollator("en-US").caveats == IcuCollator().caveats == ()


@needs_icu
@pytest.mark.parametrize(
    ("flags", "a", "b", "result"),
    [
        (0, "ä", "z", 1),
        (SortFlags.IGNORE_CASE, "é", "É", 0),
        (SortFlags.IGNORE_CASE, "e", "É", -1),
        (SortFlags.IGNORE_NONSPACE, "e", "é", 0),
        (SortFlags.IGNORE_NONSPACE, "é", "E", -1),
        (SortFlags.IGNORE_SYMBOLS, "a+$-b", "ab", 0),
        (SortFlags.DIGITS_AS_NUMBERS, "2", "10", -1),
        (0, "𝒜\ud800", "𝒜\ud801", -1),
    ],
)
def test_from_sort_flags(flags, a, b, result):
    assert IcuCollator.from_sort_flags("sv-SE", flags).compare(a, b) == result


@needs_icu
def test_a_run_of_marks_that_would_stall_icu_is_refused():
    collator = IcuCollator("vi")
    assert collator.compare("a" + "\u0301\u0323" * 500, "b" * 5000) == -1
    with pytest.raises(LimitError, match="1,002 combining marks"):
        collator.sort_key("\u0f73" * 501)


def near_pairs(alphabet, count):
    chance = random.Random(1)
    for _ in range(count):
        a = "".join(chance.choices(alphabet, k=chance.randrange(6)))
        cut = chance.randint(0, len(a))
        yield a, chance.choice([a[:cut] + chance.choice(alphabet) + a[cut + 1 :], a.swapcase(), a[::-1]])


@needs_icu
@pytest.mark.parametrize(
    "tag",
    [
        *(
            "und",
            "ru",
            "ja",
            "zh",
            "da",
            "cs",
            "fr-CA",
            "th",
            "vi",
            "en-u-kn",
            "en-u-ks-level1-kc",
            "da-u-kc",
        ),
        *("en-u-ka-shifted-ks-identic", "ja-u-ka-shifted-ks-level4"),
    ],
)
def test_traces_order_as_keys_do(tag):
    collator = IcuCollator(tag)
    for a, b in near_pairs("aAcChHl·éeÉ\u0301\u0323\u0306иЙя- 019ßå\0カかーァｶ漢한เก𝒜\ud800\udc00$", 250):
        traces = collator.trace(a), collator.trace(b)
        assert sign(*([level.weights for level in trace.levels] for trace in traces)) == collator.compare(
            a, b
        )
        assert "".join(a[step.start : step.end] for step in traces[0].steps) == a


@needs_icu
@pytest.mark.parametrize(
    ("tag", "a", "b", "level", "characters"),
    [
        ("cs", "𝒜had", "𝒜chata", "primary", "ch"),
        ("en", "résumé", "resume", "diacritic", "e"),
        ("ru", "молоко", "молоток", "primary", "т"),
        ("en", "resumes", "resumés", "diacritic", "é"),
        ("en", "macdonald", "macDonald", "case", "D"),
        ("en-u-ka-shifted-ks-level4", "coop", "co-op", "quaternary", "-"),
        ("en-u-ks-identic", "abc", "ab\1c", "identical", "\1"),
    ],
)
def test_a_trace_names_the_level_and_the_characters(tag, a, b, level, characters):
    collator = IcuCollator(tag)
    found = first_difference(collator.trace(a), collator.trace(b))
    assert (found.level, b[found.b.start : found.b.end]) == (level, characters)


@needs_icu
def test_search():
    czech = IcuCollator("cs-u-ks-level1")
    assert (czech.find("𝒜chata cíl CÍL", "cil"), czech.rfind("𝒜chata cíl CÍL", "cil")) == ((7, 10), (11, 14))
    assert not czech.startswith("chata", "c")
    assert czech.endswith("chatá\0", "TA")
    assert IcuCollator("ja-u-ks-level4").find("カか", "か") == (1, 2)
    assert czech.find("a" * 20_000, "a" * 10_000 + "b") is None


@needs_icu
@pytest.mark.parametrize(
    ("keywords", "settings"),
    [
        ("kn", {"numeric": True}),
        ("kb", {"backwards": True}),
        ("kf-upper", {"upper_first": True}),
        ("kc-ks-level1", {"strength": 1, "case_level": True}),
        ("kc-kf-upper", {"case_level": True, "upper_first": True}),
        ("ka-shifted-ks-level4", {"strength": 4, "variable": "shifted"}),
    ],
)
def test_our_settings_mean_what_icus_do(keywords, settings):
    ours, theirs = UcaCollator(**settings), IcuCollator(f"und-u-{keywords}")
    pairs = near_pairs("aAａeéÉè\u0301ß- 0019２あぁアｱ一", 1500)
    assert [pair for pair in pairs if ours.compare(*pair) != theirs.compare(*pair)] == []
