"""Windows NT 4.0, 2000, XP and Server 2003."""

from importlib_resources.abc import Traversable

from nlscore import hooks
from nlscore.hooks import Release, SortFlags, bundled, hookimpl

SURROGATES = range(0xD800, 0xE000)
EXTENSION_A = range(0x3400, 0x4DC0)


@hookimpl
def nlscore_releases() -> list[Release]:
    return [
        Release("nt4", "Windows NT 4.0", ("nt", "nt 4"), year=1996),
        Release("2000", "Windows 2000", ("2k", "w2k"), year=2000),
        Release("xp", "Windows XP", year=2001),
        Release("2003", "Windows Server 2003", ("2003 r2", "2k3"), year=2003),
    ]


@hookimpl
def nlscore_sql_server_versions() -> list[hooks.SqlServerVersion]:
    rebuilt = (
        "Collations without a version run on the table of a Windows 2000 beta, "
        "which is rebuilt here from recorded keys."
    )
    beta, turkish = (bundled(f"sql-server/{name}-corrections.nls") for name in ("unversioned", "turkish"))
    return [
        hooks.SqlServerVersion("", "2003", (SURROGATES, EXTENSION_A), rebuilt, overlays=(beta, turkish)),
        hooks.SqlServerVersion("90", "2003", overlays=(turkish,)),
    ]


@hookimpl
def nlscore_sort_table(release: str) -> hooks.SortTableSource:
    return hooks.SortTableSource(
        bundled("sort/nt4-2003-stand-in.nls"),
        title="NT4 stand-in",
        overlays=() if release == "2003" else (bundled("sort/nt4-xp-corrections.nls"),),
        stand_in="99% of its default weights are right, and its locale orders are borrowed from Windows 10",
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
