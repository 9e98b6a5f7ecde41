"""What tells releases apart: their corrections, their warnings, and the names that they go by."""

import pickle
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from nlscore import Collator, SortFlags, WindowsProfile
from nlscore.cli.options import parse_flags
from nlscore.errors import NlsError, TableError, UnknownNameError
from nlscore.hooks import naming
from nlscore.hooks.registry import registry
from nlscore.locales import all_locales, find_locale
from nlscore.sides import collator_for
from support import plugins
from support.tables import LETTERS, release_plugin, write_table

GUID = "{:08X}-57EE-1E5C-00B4-D0000BB1E11E".format
POSIX_NAMES = Path("/usr/share/i18n/SUPPORTED")


@pytest.mark.parametrize("release", WindowsProfile.names())
def test_the_nordic_orders_changed_late(release):
    is_old, is_new = release in ("nt4", "2000", "xp", "2003"), release in ("10", "2022", "11", "2025")
    for locale in ("sv-SE", "fi", "sv-AX"):
        assert Collator(release, locale).compare("wa", "vb") == (1 if is_new else -1)
    for locale in ("nb-NO", "nn", "no"):
        assert Collator(release, locale).compare("aa", "z") == (1 if is_old or is_new else -1)
    assert Collator(release, "da-DK").sorted(["Aarhus", "Ærø", "Zorn"]) == ["Zorn", "Ærø", "Aarhus"]


def test_hangul_moved_in_server_2003_and_vista_alone_expands_u_umlaut():
    assert [Collator(release).sort_key("가")[0] for release in ("2000", "xp", "2003")] == [128, 128, 82]
    assert [Collator(release).compare("ü", "ue") for release in ("xp", "vista", "2008")] == [-1, 0, -1]


SELECTORS = "\U000e0100", "\U000e01ef"


@pytest.mark.parametrize("locale", ["en-US", "hu-HU", "zh-CN"])
@pytest.mark.parametrize("release", ["10", "2022", "11"])
def test_ideographic_variation_selectors_have_no_weight(release, locale):
    collator = Collator(release, locale)
    for selector in (*SELECTORS, "\udb40\udd00"):
        for shape in ("{}", "葛{}城", "葛{}々", "か{0}{0}ー", "{}ゝ", "e{}\u0301-"):
            assert collator.sort_key(shape.format(selector)) == collator.sort_key(shape.format(""))
            assert collator.compare(shape.format(selector), shape.format("")) == 0
    assert collator.find(f"a葛{SELECTORS[0]}城", "葛城") == (1, 4)
    assert [step.rule for step in collator.trace(SELECTORS[0]).steps] == ["no weight"]
    for weighed in ("\udd00", "\U000e00ff", "\U000e01f0", "\U000e0001", "\U00010100"):
        assert collator.compare(weighed, "") == 1
        assert collator.sort_key(f"人{weighed}々") != collator.sort_key("人々")


@pytest.mark.parametrize("release", ["xp", "7", "2019"])
def test_earlier_releases_weigh_those_selectors(release):
    assert Collator(release).compare(SELECTORS[0], "") == 1


def test_zero_moved_in_windows_7():
    keys = {release: Collator(release).sort_key("01")[:4].hex() for release in ("2008", "7", "2008r2")}
    assert keys["7"] == keys["2008r2"] == "0d030d19" != keys["2008"]


@pytest.mark.parametrize("release", WindowsProfile.names())
def test_voiced_kana_equal_their_half_width_spelling_except_on_windows_10(release):
    collator = Collator(release, flags=SortFlags.IGNORE_WIDTH)
    assert [collator.compare(*pair) == 0 for pair in (("ガ", "ｶﾞ"), ("ポ", "ﾎﾟ"))] == [release != "10"] * 2


def test_an_overlay_spares_the_relatives_that_have_an_order_of_their_own(tmp_path):
    overlay = write_table(tmp_path, "", "EXCEPTION\nLCID 0x804\n0x0061 14 250 2 2\n")
    profile = WindowsProfile("2003", overlays=[overlay])
    locales = ("zh", "zh-CN", "zh-Hans-HK", "zh-TW", "zh-HK", "zh-CN_stroke")
    assert [Collator(profile, locale).compare("a", "b") for locale in locales] == [1, 1, 1, -1, -1, -1]


def test_an_overlay_removes_rows(tmp_path):
    sections = "COMPRESSION\nLCID 0x405\n0x0063 0x0068 -\nLCID 0x406\n0x0078 0x0078 14 2 2 2\n"
    overlay = write_table(tmp_path, "0x0071 -\n", sections + "EXCEPTION\nLCID 0x405\n0x010d -\n")
    profile = WindowsProfile("10", overlays=[overlay])
    czech = Collator(profile, "cs-CZ")
    assert czech.sort_key("chqčxx") == Collator("10").sort_key("chčxx")
    assert czech.sort_key("Chř") == Collator("10", "cs-CZ").sort_key("Chř")
    with pytest.raises(TableError, match="line 3: only an overlay"):
        WindowsProfile(table=overlay)


def test_an_expansions_number_may_stand_in_either_field(tmp_path):
    expansions = "EXPANSION\n0x00e6 0x0061 0x0061\n0x00e7 0x0062 0x0063\n"
    table = write_table(tmp_path, LETTERS + "0x0078 2 1 0 0\n0x0079 2 0 1 0\n", expansions)
    collator = Collator(WindowsProfile("xp", table=table))
    assert collator.sort_key("x") == collator.sort_key("y") == collator.sort_key("bc")


@pytest.mark.parametrize(
    ("release", "locale", "said"),
    [
        ("xp", "kk-KZ", "no order for kk-KZ, and uses the default order in place of the missing one"),
        ("xp", "vi", "order for vi is known to be wrong"),
        ("xp", "ne-NP", "no order for ne-NP"),
        ("2003", "ko-KR", "wrong for 351 of 1,499"),
        ("2008", "sv-SE", "order for sv-SE is borrowed from Windows 10"),
        ("11", "en-US", "default weights are complete, and its locale orders are Windows 10's"),
    ],
)
def test_a_warning_is_about_the_order_in_hand(release, locale, said):
    assert said in " ".join(Collator(release, locale).caveats)


@pytest.mark.parametrize(
    ("release", "locale"), [("xp", "da"), ("xp", "ru-RU"), ("2003", "ne"), ("2008", "de")]
)
def test_no_doubt_is_cast_on_an_order_that_was_measured_as_right(release, locale):
    (caveat,) = Collator(release, locale).caveats
    assert "locale" not in caveat


@pytest.mark.parametrize(
    ("typed", "release"),
    [
        ("Windows 11 24H2", "11"),
        ("Windows 11 Pro 23H2", "2022"),
        ("Windows 10 1607", "2016"),
        ("Windows XP Professional SP3", "xp"),
        ("Windows XP Professional x64 Edition", "2003"),
        ("00060101", "7"),
        ("00000100", "2003"),
        ("0006020D", "8"),
        ("0006020e0006020e", "8.1"),
        ("0006020F", "2019"),
        ("Windows 10 1909", "2019"),
        ("Windows 10 2004", "10"),
        ("0x60301", "10"),
        ("00060403", "2022"),
        ("00060502", "11"),
    ],
)
def test_further_names_of_releases(typed, release):
    assert WindowsProfile(typed).name == release


def test_an_unknown_sort_version_is_refused():
    with pytest.raises(UnknownNameError, match=r"sort version 00060701.*000602xx"):
        WindowsProfile("00060701")


@pytest.mark.parametrize(
    ("build", "product_type", "release"),
    [
        (2600, 1, "xp"),
        (3790, 1, "2003"),
        (7601, 3, "2008r2"),
        (19045, 1, "10"),
        (22631, 1, "2022"),
        (26100, 2, "2025"),
    ],
)
def test_the_host_is_known_by_its_build(monkeypatch, build, product_type, release):
    version = SimpleNamespace(
        build=min(build, 9200), platform_version=(10, 0, build), product_type=product_type
    )
    monkeypatch.setattr(naming, "sys", SimpleNamespace(platform="win32", getwindowsversion=lambda: version))
    monkeypatch.delattr("ctypes.windll", raising=False)  # so that no sort version is found
    assert WindowsProfile("host").name == release


@pytest.mark.parametrize(
    ("build", "version", "release"),
    [
        (19045, 0x60305, "10"),
        (19045, 0x60301, "10"),
        (19045, 0x6020F, "10@0006020F"),
        (19045, 0x60403, "10@00060403"),
        (18363, 0x6020F, "10@0006020F"),
        (16299, 0x6020E, "2016"),
        (17134, 0x6020F, "2016@0006020F"),
        (6002, 0x50100, "vista"),
    ],
)
def test_the_hosts_order_is_known_by_its_sort_version(monkeypatch, build, version, release):
    def get_nls_version(function, locale, info):
        info[1] = version
        return (function, locale, info[0]) == (1, "en-US", 32)

    system = SimpleNamespace(build=build, platform_version=(10, 0, 0), product_type=1)
    kernel32 = SimpleNamespace(GetNLSVersionEx=get_nls_version)
    monkeypatch.setattr(naming, "sys", SimpleNamespace(platform="win32", getwindowsversion=lambda: system))
    monkeypatch.setattr("ctypes.windll", SimpleNamespace(kernel32=kernel32), raising=False)
    assert WindowsProfile("host").name == release


def test_a_switched_system_has_the_order_of_its_version_and_the_rest_of_its_build():
    switched, by_build, by_version = map(WindowsProfile, ("Server 2022@0x6020f", "2022", "2019"))
    assert (switched.name, switched.sort_version) == ("2022@0006020F", 0x6020F)
    assert switched.table == by_version.table
    assert Collator(switched, "sv").version == Collator(by_version, "sv").version
    for subject in ("idn_rules", "best_fit_additions"):
        answers = [getattr(profile.rules, subject) for profile in (switched, by_build, by_version)]
        assert answers[0] == answers[1] != answers[2]
    assert pickle.loads(pickle.dumps(switched)) == switched
    assert collator_for("2022@0006020F:sv") == Collator(switched, "sv")
    with pytest.raises(UnknownNameError, match=r"unknown sort version 00060701.*--extends"):
        WindowsProfile("10@00060701")


def test_an_unknown_host_is_refused():
    with pytest.raises(UnknownNameError, match="client build 8250"):
        registry().release_of_build(8250, 1)
    if sys.platform != "win32":
        with pytest.raises(NlsError, match="this is not Windows"):
            WindowsProfile("host")


def test_a_collator_gives_its_sort_version_and_guid(tmp_path):
    def marks(*arguments):
        return Collator(*arguments).sort_version, Collator(*arguments).sort_guid

    assert marks("10") == (0x60305, GUID(1))
    assert marks("2019", "sv-AX") == (0x6020F, GUID(0x1A))
    assert marks("7") == (0x60101, None)
    assert marks("xp") == marks(WindowsProfile("10", table=write_table(tmp_path))) == (None, None)
    with plugins(release_plugin("x")):
        assert Collator("x").sort_version is None


def test_windows_8_1_logs_other_guids_for_cyrillic():
    for locale in ("ru", "ru-RU", "ru-UA", "bg-BG", "ky-KG", "mn-MN", "tg-Cyrl-TJ", "uz-Cyrl-UZ"):
        assert [Collator(release, locale).sort_guid for release in ("8.1", "10")] == [GUID(0x49), GUID(0x4A)]
    mongolian, default = Collator("8.1", "mn-Mong-CN"), Collator("8.1")
    assert mongolian.sort_guid == default.sort_guid == Collator("8.1", GUID(1)).sort_guid == GUID(1)
    text = "й Й и\u0306 И\u0306"
    assert mongolian.sort_key(text) == default.sort_key(text) != Collator("8.1", "ru").sort_key(text)
    assert Collator("8.1", GUID(0x49)).sort_key(text) == Collator("8.1", "ru").sort_key(text)


def test_every_sort_guid_is_a_locale():
    for number in range(1, 0x4C):
        assert Collator("10", GUID(number)).sort_guid == GUID(number)
    assert Collator("xp", f"{{{GUID(0x1C).lower()}}}").locale == "cs-CZ"
    with pytest.raises(UnknownNameError, match="unknown sort GUID"):
        Collator("10", GUID(0x99))


def test_flags_as_ese_stores_them():
    assert Collator("10", flags=0x30401) == Collator("10", flags=0x30001)
    assert parse_flags("0x30401") == 0x30001
    assert parse_flags("LCMAP_SORTKEY|NORM_IGNORECASE") == 1
    with pytest.raises(NlsError, match="LCMAP_BYTEREV"):
        Collator("10", flags=0x30C01)


@pytest.mark.parametrize(
    ("lcid", "name"), [(0x400, "USER_DEFAULT"), ("2048", "SYSTEM_DEFAULT"), (0, "NEUTRAL")]
)
def test_a_default_lcid_says_what_it_is(lcid, name):
    with pytest.raises(UnknownNameError, match=f"LOCALE_{name}, which stands for a setting"):
        find_locale(lcid)


@pytest.mark.parametrize(
    ("posix", "name"),
    [
        ("sr_RS", "sr-Cyrl-RS"),
        ("sr_RS.UTF-8@latin", "sr-Latn-RS"),
        ("az_AZ", "az-Latn-AZ"),
        ("uz_UZ", "uz-Latn-UZ"),
        ("no_NO", "nb-NO"),
        ("ca_ES@valencia", "ca-ES-valencia"),
        ("ks_IN@devanagari", "ks-Deva-IN"),
        ("ckb_IQ", "ku-Arab-IQ"),
        ("eu_FR@euro", "eu"),
    ],
)
def test_posix_names(posix, name):
    assert find_locale(posix).name == name


@pytest.mark.skipif(not POSIX_NAMES.exists(), reason="the C library's list of locales is not installed")
def test_every_posix_name_of_a_language_that_windows_has():
    languages = {locale.name.partition("-")[0] for locale in all_locales()}
    in_another_script = ("az_IR", "ku_TR")
    for name in (line.split()[0] for line in POSIX_NAMES.read_text(encoding="ascii").splitlines()):
        language = name.partition("_")[0]
        if language in languages and not name.startswith(in_another_script):
            assert find_locale(name).name.partition("-")[0] == language
