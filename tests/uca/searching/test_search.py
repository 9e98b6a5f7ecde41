import random
from itertools import combinations

import pytest

from nlscore.errors import UnsupportedError
from nlscore.uca import UcaCollator
from nlscore.uca.data.characters import bundled_characters
from support import heavy


def found(collator, text, needle, **options):
    match = collator.find(text, needle, **options)
    return match and text[match.start : match.end]


@pytest.mark.parametrize(
    ("settings", "text", "needle", "expected"),
    [
        ({"strength": 1}, "𝒜 Straße", "STRASSE", "Straße"),
        ({"strength": 1}, "ß", "s", None),
        ({}, "abc\u0327", "abc", None),
        ({"strength": 1}, "abc\u0327-\u030ad", "abc", "abc\u0327"),
        ({}, "xe\u0301y", "é", "e\u0301"),
        ({}, "한", "하", None),
        ({}, "\u1112\u1161\u11ab", "하", None),
        ({}, "col·la", "col", None),
        ({"numeric": True}, "a12 02", "2", "02"),
        ({"strength": "identical"}, "a\0b ab", "ab", "ab"),
        ({"variable": "shifted"}, "-\0\u0301\u093e", "\u093e", None),
    ],
)
def test_find(settings, text, needle, expected):
    assert found(UcaCollator(**settings), text, needle) == expected


@pytest.mark.parametrize(
    ("extent", "expected"), [("minimal", "Abc"), ("medial", "!Abc"), ("maximal", "#!Abc%#")]
)
def test_extents_of_section_11(extent, expected):
    # Figure 5 has a dollar sign for the number sign, but that is not variable in DUCET.
    assert found(UcaCollator(1, "shifted"), "def#!Abc%#ghi", "*!abc!*", extent=extent) == expected


def test_a_needle_without_weights_matches_at_each_end():
    collator = UcaCollator()
    assert (collator.find("ab", "\0"), collator.rfind("ab", "")) == ((0, 0), (2, 2))
    assert collator.startswith("", "")
    assert collator.endswith("a", "\0")


@pytest.mark.parametrize(
    "settings", [(1,), (2, "shifted", True), (3,), (4, "shifted"), ("identical", "blanked")], ids=str
)
def test_search_agrees_with_comparing_every_span(settings):
    collator, chance = UcaCollator(*settings), random.Random(1)
    for _ in range(400):
        text, needle = (
            "".join(chance.choices("aAásß-\0\u0301\u0323", k=k)) for k in (7, chance.randint(1, 2))
        )
        if collator.compare(needle, "") == 0:
            continue
        cuts = [i for i in range(8) if i in (0, 7) or not bundled_characters().attaches(text[i])]
        equal = [(s, e) for s, e in combinations(cuts, 2) if collator.compare(text[s:e], needle) == 0]
        # An accent that a variable has silenced starts no match.
        if settings[1:] and settings[0] != "identical" and needle.strip("\0")[0] in "\u0301\u0323":
            continue
        minimal = [a for a in equal if not any(a != b and a[0] <= b[0] and b[1] <= a[1] for b in equal)]
        assert collator.find(text, needle) == min(minimal, default=None)
        assert collator.rfind(text, needle) == max(minimal, default=None)
        assert collator.startswith(text, needle) == any(start == 0 for start, _ in equal)
        assert collator.endswith(text, needle) == any(end == 7 for _, end in equal)


RESUMES = "resume Resume RESUME résumé rèsumè Résumé RÉSUMÉ"
KENKO = "けんこ ケンコ げんこ けんご げんご ゲンゴ"


@pytest.mark.parametrize(
    ("settings", "targets", "needle", "expected"),
    [
        ({}, RESUMES, "resume", RESUMES),
        ({}, RESUMES, "Resume", "Resume RESUME Résumé RÉSUMÉ"),
        ({}, RESUMES, "résumé", "résumé Résumé RÉSUMÉ"),
        ({}, RESUMES, "Résumé", "Résumé RÉSUMÉ"),
        ({"upper_first": True}, RESUMES, "Résumé", "Résumé RÉSUMÉ"),
        ({"strength": 2}, RESUMES, "Resume", RESUMES),
        ({"strength": 2}, RESUMES, "Résumé", "résumé Résumé RÉSUMÉ"),
        ({"strength": 1, "case_level": True}, RESUMES, "Résume", "Resume RESUME Résumé RÉSUMÉ"),
        ({"strength": 2}, KENKO, "けんこ", KENKO),
        ({"strength": 2}, KENKO, "げんご", "げんご ゲンゴ"),
        ({"strength": 4, "variable": "shifted"}, "a-b Á-b ab a_b", "a-b", "a-b Á-b"),
    ],
)
def test_asymmetric_search_of_section_11_2(settings, targets, needle, expected):
    collator = UcaCollator(**settings)
    matches = (found(collator, f"x{target}y", needle, asymmetric=True) for target in targets.split())
    assert " ".join(filter(None, matches)) == expected


def test_the_other_searches_are_asymmetric_too():
    collator = UcaCollator()
    assert collator.rfind("é É è", "é", asymmetric=True) == (2, 3)
    assert collator.startswith("Été", "et", asymmetric=True)
    assert not collator.endswith("ete", "té", asymmetric=True)


@pytest.mark.parametrize("asymmetric", [False, True])
@heavy
def test_a_long_needle_that_nearly_matches_finishes(asymmetric):
    assert UcaCollator().find("á" * 20_000, "á" * 10_000 + "à", asymmetric=asymmetric) is None


def test_wrong_options_are_refused():
    with pytest.raises(UnsupportedError, match="extent must be"):
        UcaCollator().find("a", "a", extent="widest")
    with pytest.raises(UnsupportedError, match="strength of 1 to 4"):
        UcaCollator("identical").find("a", "a", asymmetric=True)
