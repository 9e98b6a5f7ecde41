import inspect
import pickle
import shutil
import struct
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlscore import ApproximateTableWarning, WindowsProfile, compare_ordinal, presets, to_lower, to_upper
from nlscore._support.utf16 import to_units
from nlscore.collation import UpCase
from nlscore.collation.ordinal import upper_case_pairs
from nlscore.collation.ordinal.case_tables import case_tables
from nlscore.errors import TableError, UnknownNameError
from nlscore.installing import add_table, remove_table
from support import heavy, needs_kernel, run
from support.texts import texts

WINE_FILES = Path("/usr/share/wine/nls")
TEN = WindowsProfile("10")


def upcase(**changes):
    pairs = {ord(lower): ord(upper) for lower, upper in ({"a": "A"} | changes).items()}
    return struct.pack("<65536H", *(pairs.get(unit, unit) for unit in range(0x10000)))


def test_upper_casing_is_unit_by_unit():
    assert to_upper("straße ÿ \ud800 ı", TEN) == "STRAßE Ÿ \ud800 ı"


@pytest.mark.parametrize("spell", [str, to_units])
def test_deseret_alone_has_case_above_the_first_plane(spell):
    small, capitals = spell("é\U00010428\U0001044f"), spell("É\U00010400\U00010427")
    others = spell("\U000103ff\U00010450\U000104b0\U000104d8😀\ud801")
    for release in ("8", TEN):
        assert to_upper(small + others, release) == capitals + others
        assert to_lower(capitals + others, release) == small + others
    for table in ("7", UpCase(upcase())):
        assert (to_upper(small[1:], table), to_lower(capitals[1:], table)) == (small[1:], capitals[1:])


def test_ntfs_and_ordinal_comparison_know_no_deseret():
    small, capital, ntfs = "\U00010428", "\U00010400", presets.ntfs(TEN)
    assert compare_ordinal(small, capital, TEN, ignore_case=True) == ntfs.compare(small, capital) == 1
    assert (ntfs.upper(f"a{small}"), ntfs.lower(f"A{capital}")) == (f"A{small}", f"a{capital}")


@pytest.mark.parametrize(("release", "pairs"), [("xp", 636), ("vista", 874), ("7", 973), ("11", 973)])
def test_each_eras_table_is_whole(release, pairs):
    units = "".join(map(chr, range(0x10000)))
    assert sum(a != b for a, b in zip(units, to_upper(units, release), strict=True)) == pairs


@pytest.mark.parametrize(
    ("a", "b", "plain", "ignoring_case"),
    [
        ("a", "B", 1, -1),
        ("a", "A", 1, 0),
        ("\U00010000", "\uffff", -1, -1),
        ("a\0", "a", 1, 1),
        ("😀", "\ud83d\ude00", 0, 0),
    ],
)
def test_ordinal_comparison(a, b, plain, ignoring_case):
    assert (compare_ordinal(a, b, TEN), compare_ordinal(a, b, TEN, ignore_case=True)) == (
        plain,
        ignoring_case,
    )


def test_a_volumes_own_table(tmp_path):
    (tmp_path / "$UpCase").write_bytes(upcase(b="Q"))
    for table in (UpCase(upcase(b="Q")), UpCase(tmp_path / "$UpCase")):
        assert to_upper("abc", table) == "AQc"
        assert compare_ordinal("b", "Q", table, ignore_case=True) == 0


def exfat(*end):
    words = (0xFFFF, ord("a"), *range(ord("A"), ord("Z") + 1), *end)
    return struct.pack(f"<{len(words)}H", *words)


@pytest.mark.parametrize(
    "end", [(0xFFFF, 0xFF85), (0xFFFF, 0xFF84, 0xFFFF), (0x7B, 0xFFFF, 0, 0xFFFF, 0xFF84)]
)
def test_the_compressed_table_of_exfat(end):
    assert upper_case_pairs(UpCase(exfat(*end))) == {unit: unit - 0x20 for unit in range(0x61, 0x7B)}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        pytest.param(b"short", "131,072 bytes", id="odd"),
        pytest.param(bytes(0x20000), "does not map", id="blank"),
        pytest.param(upcase()[:-2], "131,070", id="cut"),
        pytest.param(exfat(0xFFFF, 0xFF84), "exactly 65,536", id="a unit short"),
        pytest.param(exfat(0xFFFF, 0xFF86), "exactly 65,536", id="a unit over"),
        pytest.param(b"\xff" * 0x1FFFC, "exactly 65,536", id="billions over"),
    ],
)
def test_a_wrong_upcase_file(data, message):
    with pytest.raises(TableError, match=message):
        UpCase(data)


@pytest.mark.parametrize(
    ("release", "text", "lower"),
    [
        ("10", "ÄẞŸ ΟΔΟΣ İI", "äẞÿ οδοσ İi"),
        ("xp", "Σ\u10a0\u10c5Ș", "σ\u10d0\u10f5Ș"),
        ("vista", "Σ\u10a0Ș", "σ\u2d00ș"),
    ],
)
def test_lower_case(release, text, lower):
    assert to_lower(text, release) == lower


def test_lower_case_is_the_inverse_of_upper_case():
    units = "".join(map(chr, range(0x10000)))
    pairs = {(unit, upper) for unit, upper in zip(units, to_upper(units, TEN), strict=True) if unit != upper}
    assert pairs == {
        (low, unit) for unit, low in zip(units, to_lower(units, TEN), strict=True) if unit != low
    }


@pytest.mark.parametrize("release", ["xp", "10"])
@pytest.mark.parametrize("locale", ["tr-TR", "tr_TR.UTF-8", "az-Latn-AZ", 0x42C])
def test_turkish_and_azeri_casing(release, locale):
    assert (to_upper("iıİIa", release, locale), to_lower("iıİIA", release, locale)) == ("İIİIA", "iıiıa")


@pytest.mark.parametrize(("release", "cased"), [("xp", "Ii"), ("7", "Ii"), ("10", "İı")])
def test_azeri_in_cyrillic_script(release, cased):
    assert to_upper("i", release, "az-Cyrl-AZ") + to_lower("I", release, "az-Cyrl") == cased


@pytest.mark.filterwarnings("error")
def test_linguistic_casing_is_known_in_full_before_vista():
    assert (to_upper("ǅϐſµ", "xp", "en-US"), to_lower("ǅϒ", "2003", "en-US")) == ("ǄΒſµ", "ǆυ")
    assert (to_upper("ǅϐ", "xp"), to_lower("ǅϒ", "xp")) == ("ǅϐ", "ǅϒ")


def test_linguistic_casing_elsewhere():
    assert (to_upper("iıßé", TEN, "en-US"), to_lower("IİÉ", TEN, locale="")) == ("IIßÉ", "iié")
    with pytest.warns(ApproximateTableWarning, match="may change U.017F"):
        assert to_upper("ſ", TEN, "en-US") == "ſ"
    with pytest.raises(UnknownNameError):
        to_lower("I", TEN, "turkish")


@needs_kernel
@given(texts, texts, st.sampled_from(["xp", TEN, UpCase(upcase(b="中", 中="b", é="e"))]), st.booleans())
def test_the_kernel_equals_the_reference(a, b, profile, ignore_case):
    for function in (to_upper, to_lower):
        expected = function.__wrapped__(a, profile)
        assert function(a, profile) == function(profile=profile, text=a) == expected
    for pair in ((a, b), (a + b, to_upper(a, profile) + a)):
        expected = compare_ordinal.__wrapped__(*pair, profile, ignore_case)
        assert compare_ordinal(*pair, profile, ignore_case=ignore_case) == expected


@pytest.mark.parametrize("arguments", [(), ("a",), (b"a", "10"), (None, TEN), ("a", "10", None, None)])
def test_wrong_arguments(arguments):
    with pytest.raises(TypeError):
        to_upper(*arguments)


@needs_kernel
def test_the_kernel_goes_by_its_mode_and_not_by_a_name():
    from nlscore.collation._kernel import CaseFunction

    def to_upper(text, profile, locale=None): ...

    assert CaseFunction(to_upper, {"r": case_tables(TEN)}, "lower")("Ab", "r") == "ab"
    with pytest.raises(ValueError, match="unknown mode"):
        CaseFunction(to_upper, {}, "title")


def test_they_behave_as_functions():
    assert pickle.loads(pickle.dumps(to_lower)) is to_lower
    assert pickle.loads(b"cnlscore.collation.ordinal.casing\nto_upper\n.") is to_upper
    assert list(inspect.signature(compare_ordinal).parameters) == ["a", "b", "profile", "ignore_case"]
    assert to_upper.__doc__.startswith("Upper-case")


def test_the_commands():
    assert run("lower", "-l", "tr-TR", "DİYARBAKIR").stdout.decode().split() == ["diyarbakır"]
    assert run("upper", "-l", "tr-TR", stdin="izmir\n").stdout.decode().split() == ["İZMİR"]


@pytest.mark.skipif(not WINE_FILES.is_dir(), reason="Wine's NLS files are not installed")
@pytest.mark.filterwarnings("ignore::nlscore.errors.TableWarning")
@heavy
def test_an_installations_own_tables(tmp_path, monkeypatch):
    monkeypatch.setenv("NLSCORE_HOME", str(tmp_path / "home"))
    (sorting := tmp_path / "Windows" / "Globalization" / "Sorting").mkdir(parents=True)
    (system := tmp_path / "Windows" / "System32").mkdir()
    shutil.copy(WINE_FILES / "sortdefault.nls", sorting)
    shutil.copy(WINE_FILES / "l_intl.nls", system)
    # Wine has the later Cherokee pairs, which Windows lacks.
    small, capital = "\uab70", "\u13a0"
    assert to_upper(small, "10") == small
    add_table("10", tmp_path)
    assert (to_upper(small, "10"), to_lower(capital, "10")) == (capital, small)
    remove_table("10")
    assert to_upper(small, "10") == small
    assert run("upper", "--table", tmp_path, small).stdout.decode().split() == [capital]
