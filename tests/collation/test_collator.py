import copy
import multiprocessing
import pickle
import warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest

from nlscore import ApproximateTableWarning, Collator, NlsError, SortFlags, WindowsProfile, limits, presets
from nlscore.collation import distinct_orders
from nlscore.errors import LimitError
from support import heavy


@pytest.mark.parametrize("locale", ["cs-CZ", "CS-cz", "cs_CZ.UTF-8", "cs_CZ@euro", 0x405, "0x405", "1029"])
def test_spellings_of_a_locale(locale):
    assert Collator("10", locale) == Collator("10", "cs-CZ")


@pytest.mark.parametrize(
    ("given", "name"),
    [
        ("", ""),
        (0x7F, ""),
        ("de_DE_PHONEB", "de-DE_phoneb"),
        (0x10407, "de-DE_phoneb"),
        ("sr_RS@latin", "sr-Latn-RS"),
    ],
)
def test_locale_names(given, name):
    assert Collator("10", given).locale == name


@pytest.mark.parametrize("release", ["xp", "7", "10"])
@pytest.mark.parametrize(
    ("locale", "like"),
    [("cs", "cs-CZ"), ("es", "es-ES"), ("fr-CA", "fr-FR"), ("zh-Hant", "zh-TW"), ("nb-SJ", "nb-NO")],
)
def test_a_language_or_an_unlisted_locale_takes_its_familys_order(release, locale, like):
    text = "chñllé中aaå"
    assert Collator(release, locale).sort_key(text) == Collator(release, like).sort_key(text)
    assert Collator(release, locale).sort_key(text) != Collator(release).sort_key(text)


def test_distinct_orders_start_with_the_default():
    groups = distinct_orders("10")
    assert groups[0][0] == "en-US"
    assert ("cs-CZ", "cs") in groups


@pytest.mark.parametrize(
    ("arguments", "builtin", "message"),
    [
        (("10", "de-DX"), LookupError, "did you mean de-DE"),
        (("10", "klingon"), ValueError, "unknown locale 'klingon'"),
        (("10", 0x9999), LookupError, "unknown LCID '0x9999'"),
        (("10", "", 0x40), ValueError, "unknown sort flag 0x40"),
        (("10", "", -1), ValueError, "unknown sort flag"),
        (("vsta",), LookupError, "did you mean vista"),
    ],
)
def test_bad_arguments(arguments, builtin, message):
    with pytest.raises(builtin, match=message) as caught:
        Collator(*arguments)
    assert isinstance(caught.value, NlsError)


@pytest.mark.parametrize("wrong", [b"a", None, 1])
def test_only_text_is_weighed(wrong):
    collator = Collator("10")
    calls = [collator.sort_key, lambda x: collator.compare("a", x), lambda x: collator.sorted(["a", x])]
    for call in [*calls, lambda x: collator.sort_keys([x]), lambda x: collator.find(x, "a")]:
        with pytest.raises(TypeError, match="expected str"):
            call(wrong)


def test_a_value_past_the_limit_is_refused():
    collator, text = Collator("10"), "a" * (limits.VALUE_LENGTH + 1)
    for call in (collator.sort_key, lambda x: collator.compare(x, "b"), lambda x: collator.sorted([x])):
        with pytest.raises(LimitError, match="past the limit"):
            call(text)


def test_arguments_may_be_named():
    collator = Collator(profile=WindowsProfile("10"), locale="", flags=1)
    assert collator.sort_keys(texts=iter(["a"])) == [collator.sort_key(text="A")]
    assert collator.compare(b="a", a="b") == collator.compare("b", b="a") == 1
    for call in (
        collator.sort_key,
        lambda: collator.sort_key(word="a"),
        lambda: collator.compare("a", a="b"),
    ):
        with pytest.raises(TypeError):
            call()


def test_sorted_is_stable_both_ways_and_leaves_its_input():
    collator = Collator("10", flags=SortFlags.IGNORE_CASE)
    rows = list(enumerate(["b", "A", "B", "a"] * 200))
    for reverse in (False, True):
        expected = sorted(rows, key=lambda row: row[1].lower(), reverse=reverse)
        assert collator.sorted(rows, key=lambda row: row[1], reverse=reverse) == expected
    assert rows[0] == (0, "b")


def test_an_error_in_the_key_function_comes_through():
    with pytest.raises(ZeroDivisionError):
        Collator("10").sorted([1, 0], key=lambda number: str(1 / number))


def test_a_subclass_may_override_the_key():
    class Backwards(Collator):
        def sort_key(self, text):
            return super().sort_key(text[::-1])

    assert Backwards("10").sorted(["ab", "ba"]) == ["ba", "ab"]
    assert Backwards("10").sort_keys(["ab"]) == [Collator("10").sort_key("ba")]


def test_the_version_follows_table_locale_flags_and_rules():
    differing = [
        Collator("10"),
        Collator("8"),
        Collator("10", "cs"),
        Collator("10", flags=1),
        Collator("vista"),
    ]
    differing += [
        Collator("7"),
        presets.explorer("10"),
        Collator("10", flags=9),
        presets.sql_server("Greek_BIN"),
    ]
    assert len({collator.version for collator in differing}) == len(differing)
    assert Collator("win10", "EN_us").version == Collator("10").version


def test_a_stand_in_warns_once_at_the_callers_line():
    with pytest.warns(ApproximateTableWarning, match="nlscore tables fetch 7") as caught:
        Collator("7").sort_key("a")
    assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert Collator("10").caveats == ()


@pytest.mark.parametrize(
    ("locale", "used"), [("kk-KZ", "the default order"), ("ja-JP_radstr", "that of ja-JP")]
)
def test_a_stand_in_says_when_it_lacks_an_order(locale, used):
    with pytest.warns(ApproximateTableWarning, match=f"no order for {locale}, and uses {used}"):
        Collator("xp", locale)
    assert "no order" not in " ".join(Collator("xp", "de-DE").caveats + Collator("xp", "cs").caveats)


def test_latvian_says_what_is_unknown():
    assert "INVERSECASING" in Collator("10", "lv-LV").caveats[0]


EVERY_KIND = [
    lambda: Collator("xp", "cs-CZ", 1),
    lambda: presets.explorer("10"),
    lambda: presets.sql_server("Czech_CI_AS"),
    lambda: presets.sql_server("Czech_BIN"),
]


@pytest.mark.parametrize("make", EVERY_KIND)
def test_collators_are_immutable_and_pickle_by_name(make):
    collator = make()
    with pytest.raises(AttributeError):
        collator.sort_key = len
    with pytest.raises(AttributeError):
        del collator.locale
    assert len(pickle.dumps(collator)) < 600
    for twin in (pickle.loads(pickle.dumps(collator)), copy.deepcopy(collator)):
        assert (twin, hash(twin), twin.version, repr(twin)) == (
            collator,
            hash(collator),
            collator.version,
            repr(collator),
        )
    assert pickle.loads(pickle.dumps(collator.sort_key))("ch 1 ") == collator.sort_key("ch 1 ")


WORDS = [
    f"{first}{second}-{number}" for first in "chčкか中" for second in "héゝ\u1100" for number in range(40)
]


def test_threads_share_a_collator():
    collator, expected = Collator("10", "cs-CZ"), Collator("10", "cs-CZ").sorted(WORDS)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(collator.sorted, [WORDS] * 8)) == [expected] * 8


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods()[:2])
@heavy
def test_processes_share_a_collator(method):
    collator = Collator("10", "cs-CZ")
    with ProcessPoolExecutor(2, multiprocessing.get_context(method)) as pool:
        assert list(pool.map(collator.sort_key, WORDS, chunksize=500)) == collator.sort_keys(WORDS)


@pytest.mark.parametrize("misplaced", [SortFlags.IGNORE_CASE, True])
def test_a_flag_is_not_taken_for_an_lcid(misplaced):
    with pytest.raises(TypeError, match="locale"):
        Collator("10", misplaced)


def test_a_stand_in_says_when_its_three_byte_order_is_read_as_two():
    def says_so(release, locale):
        return "three-byte" in " ".join(Collator(release, locale).caveats)

    assert all(
        says_so(*case) for case in [("2008", "zh-CN"), ("vista", "ja-JP_radstr"), ("7", "zh-TW_radstr")]
    )
    assert not any(
        says_so(*case) for case in [("7", "zh-CN"), ("xp", "zh-CN"), ("2008", "ko"), ("11", "zh-TW")]
    )
