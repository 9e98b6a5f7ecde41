"""Windows NT 4.0, 2000, XP and Server 2003."""

from importlib_resources.abc import Traversable

from nlscore import hooks
from nlscore.hooks import Doubt, Release, SortFiles, SortFlags, bundled, hookimpl

SURROGATES = range(0xD800, 0xE000)
EXTENSION_A = range(0x3400, 0x4DC0)

# Measured against the files of XP SP3 and Server 2003 SP2.
WRONG_ORDERS = "az arn cy dv fa gu hi kk kn kok mr mt pa ps sa se sma smj smn sms syr ta te tt vi"
PINYIN = "is wrong for 101 of the 3,755 common ideographs, and for 1,529 of all 20,902"
MISPLACED_IDEOGRAPHS = {
    "ko": 351,
    "zh-TW": 148,
    "zh-TW_pronun": 350,
    "zh-CN_stroke": 715,
    "zh-SG_stroke": 715,
}
DEFAULT_WEIGHTS = {
    "xp": "259 of its 65,536 default weights are wrong, mostly Arabic, Indic, Georgian, Sinhala and Myanmar",
    "2003": "85 of its 65,536 default weights are wrong, mostly Arabic, Indic and Georgian",
}

UNEXPLAINED = "some of the server's results are unexplained"
MARKS = (
    "02B9-02C5 02C8 02CC-02CF 02D1-02D7 02DE 02E4-02E9 0300-0348 0370-0372 0483-0486 0559-055A 0591-05BD "
    "05BF-05C2 0711 0730-074A 07A6-07B0 0901-0902 093C 0941-0948 094D 0951-0954 0962-0964 0981 09BC "
    "09C1-09C4 09CD 09E2-09E3 0A02 0A3C 0A41-0A42 0A47-0A48 0A4B-0A4D 0A70-0A71 0A81-0A82 0ABC-0ABD "
    "0AC1-0AC5 0AC7-0AC8 0ACD 0B01 0B3C 0B3F 0B41-0B43 0B4D 0BC0 0BCD 0C3E-0C40 0C46-0C48 0C4A-0C4D "
    "0C55-0C56 0CBF 0CC6 0CCD 0CD5-0CD6 0D41-0D43 0D4D 0E47-0E4B 0E4D 0EB1 0EB4-0EB9 0EBB-0EBC 0EC8-0ECD "
    "1026-102A 102E 1030 1036-1037 103B 103D-103E 104B-104C 20D0-20E1 302A-302F 3099-309C FB1E FF9E-FF9F"
)
SQL_SERVER_DOUBTS = (
    Doubt("FFFF", UNEXPLAINED),
    Doubt(MARKS, "the server treats a mark without a letter irregularly", leading=True),
)


def _release(
    name: str, title: str, aliases: tuple[str, ...], year: int, build: int, version: int | None = None
) -> Release:
    builds, files = range(build, build + 1), SortFiles.VERSIONED if version else SortFiles.UNVERSIONED
    return Release(name, title, aliases, None, year, version, files, builds, builds)


def _faults(release: str) -> tuple[tuple[str, str], ...]:
    wrong = WRONG_ORDERS.split() + ([] if release == "2003" else ["ne"])
    return (
        *((language, "is known to be wrong") for language in wrong),
        *(
            (locale, f"is wrong for {count} of 1,499 neighbouring ideographs")
            for locale, count in MISPLACED_IDEOGRAPHS.items()
        ),
        *((locale, PINYIN) for locale in ("zh-CN", "zh-SG", "zh-MO")),
        ("zh", "is wrong for many ideographs"),
        ("ja", "is right but for 4 keys"),
    )


@hookimpl
def nlscore_releases() -> list[Release]:
    return [
        _release("nt4", "Windows NT 4.0", ("nt", "nt 4"), 1996, 1381),
        _release("2000", "Windows 2000", ("2k", "w2k"), 2000, 2195),
        _release("xp", "Windows XP", (), 2001, 2600),
        _release("2003", "Windows Server 2003", ("2003 r2", "2k3", "xp x64"), 2003, 3790, 0x100),
    ]


@hookimpl
def nlscore_sql_server_versions() -> list[hooks.SqlServerVersion]:
    rebuilt = (
        "Collations without a version run on the table of a Windows 2000 beta, "
        "which is rebuilt here from recorded keys."
    )
    beta, turkish = (bundled(f"sql-server/{name}-corrections.nls") for name in ("unversioned", "turkish"))
    by_access = "Access, which shares the server's table, sorts otherwise"
    doubts = (
        Doubt("01E2-01E3 01FC-01FD 02BB 04D2 0E47 0E4C", UNEXPLAINED),
        *SQL_SERVER_DOUBTS,
        Doubt("32D0-32FE", by_access),
        Doubt("00C7 00E7 015E-015F", by_access, locales=("lt",)),
        Doubt(reason=by_access, locales=("vi",)),
    )
    return [
        hooks.SqlServerVersion("", "2003", (SURROGATES, EXTENSION_A), rebuilt, (beta, turkish), doubts),
        hooks.SqlServerVersion("90", "2003", overlays=(turkish,), doubts=SQL_SERVER_DOUBTS),
    ]


@hookimpl
def nlscore_sort_table(release: str) -> hooks.SortTableSource:
    measured = hooks.DoubtList(bundled("sort/nt4-doubtful-units.csv"), release)
    return hooks.SortTableSource(
        bundled("sort/nt4-2003-stand-in.nls"),
        title="NT4 stand-in",
        overlays=() if release == "2003" else (bundled("sort/nt4-xp-corrections.nls"),),
        stand_in=DEFAULT_WEIGHTS.get(release, "it is near XP's table, and unmeasured on this release"),
        faults=_faults(release),
        amendments=(bundled("sort/nt4-pinyin-corrections.nls"),),
        doubts=(measured,) if release in DEFAULT_WEIGHTS else None,
        published=hooks.PublishedTable.from_microsoft("Windows NT 4.0 through Windows Server 2003"),
    )


@hookimpl
def nlscore_sort_flags() -> SortFlags:
    return (
        SortFlags.IGNORE_CASE
        | SortFlags.IGNORE_NONSPACE
        | SortFlags.IGNORE_SYMBOLS
        | SortFlags.STRING_SORT
        | SortFlags.IGNORE_KANA_TYPE
        | SortFlags.IGNORE_WIDTH
    )


@hookimpl
def nlscore_contraction_masks() -> dict[int, int]:
    return {2: 0x80, 3: 0xC0}


@hookimpl
def nlscore_max_special_case() -> int:
    return 11


@hookimpl
def nlscore_three_byte_weights() -> hooks.ThreeByteWeights:
    return hooks.ThreeByteWeights()


@hookimpl
def nlscore_korean_remap() -> hooks.KoreanRemap:
    return hooks.KoreanRemap(lcids=frozenset({0x0412, 0x10412}), scripts=range(128, 242))


@hookimpl
def nlscore_jamo() -> hooks.Jamo:
    return hooks.Jamo.STATE_MACHINE


@hookimpl
def nlscore_punctuation() -> hooks.Punctuation:
    return hooks.Punctuation.OLD


@hookimpl
def nlscore_script5_prefix() -> bytes:
    return b"\xfe\xff"


@hookimpl
def nlscore_upper_case_table() -> Traversable:
    return bundled("case/upper-xp.nls")


@hookimpl
def nlscore_lower_case_additions() -> dict[int, int]:
    georgian = {unit: unit + 0x30 for unit in range(0x10A0, 0x10C6)}
    return {ord("Σ"): ord("σ"), **georgian}


@hookimpl
def nlscore_case_rules() -> hooks.CaseRules:
    return hooks.CaseRules(
        linguistic_upper=("ǅǄ", "ǈǇ", "ǋǊ", "ǲǱ", "\u0390Ϊ", "\u03b0Ϋ", "ϐΒ", "ϑΘ", "ϕΦ", "ϖΠ", "ϰΚ", "ϱΡ"),
        ordinary_i=("az-Cyrl",),
        linguistic_lower=("ǅǆ", "ǈǉ", "ǋǌ", "ǲǳ", "ϒυ", "ϓ\u03cd", "ϔϋ"),
    )


@hookimpl
def nlscore_kana_rules() -> hooks.KanaRules:
    return hooks.KanaRules(unpaired="ゕゖ", unsplit="ゞヷヸヹヺヾ", unicode_version=(0, 0))


@hookimpl
def nlscore_code_pages() -> dict[int, Traversable]:
    return {}


@hookimpl
def nlscore_best_fit_additions() -> list[Traversable]:
    return []


@hookimpl
def nlscore_utf8_rules() -> hooks.Utf8Rules:
    return hooks.Utf8Rules.LENIENT


@hookimpl
def nlscore_lead_byte_rule() -> hooks.LeadByteRule:
    return hooks.LeadByteRule.NUL


@hookimpl
def nlscore_idn_rules() -> hooks.IdnRules:
    return hooks.IdnRules(hooks.IdnStandard.NONE)
