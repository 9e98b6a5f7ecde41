"""Windows Vista, Server 2008, 7 and Server 2008 R2: what changed since Server 2003."""

from functools import partial

from importlib_resources.abc import Traversable

from nlscore import hooks
from nlscore.hooks import PublishedTable, Release, SortFlags, bundled, hookimpl

SINCE_7 = ("7", "2008r2")

PUBLISHED = {
    "vista": PublishedTable.from_microsoft("Windows Vista"),
    "2008": PublishedTable.from_microsoft(
        "Windows Server 2008", "b3b18105b03ff6f75c0efae9580a0a16a8b14a58cbb79e644f49067dbc2b0c75"
    ),
    **dict.fromkeys(
        SINCE_7,
        PublishedTable.from_microsoft(
            "Windows 7 and Windows server 2008 R2",
            "6c719bcfd0bee899e5e41c5d1a21f295d457988427bca9283d6d955fd4b39c09",
        ),
    ),
}

# Section 3.1.5.2.13: the Chinese orders, and Japanese by radical and stroke.
THREE_BYTE_LCIDS = frozenset(
    {0x404, 0x804, 0xC04, 0x1004, 0x1404, 0x20804, 0x21004, 0x21404, 0x30404, 0x40411}
)


@hookimpl
def nlscore_releases() -> list[Release]:
    release = partial(Release, extends="2003")
    return [
        release("vista", "Windows Vista", year=2006, client_builds=range(6000, 6004)),
        release("2008", "Windows Server 2008", year=2008, server_builds=range(6001, 6004)),
        release("7", "Windows 7", year=2009, sort_version=0x60101, client_builds=range(7600, 7602)),
        release(
            "2008r2",
            "Windows Server 2008 R2",
            year=2009,
            sort_version=0x60101,
            server_builds=range(7600, 7602),
        ),
    ]


@hookimpl
def nlscore_sql_server_versions() -> list[hooks.SqlServerVersion]:
    return [hooks.SqlServerVersion("100", "2008")]


@hookimpl
def nlscore_sort_table(release: str) -> hooks.SortTableSource:
    corrections = ("vista", "nordic") if release == "vista" else ("nordic",)
    default_order = "exact" if release == "2008" else "near"
    return hooks.SortTableSource(
        bundled("sort/server-2008-stand-in.nls"),
        title="Server 2008 stand-in",
        overlays=tuple(bundled(f"sort/{name}-corrections.nls") for name in corrections),
        stand_in=f"its default order is {default_order}",
        locale_orders="is borrowed from Windows 10, and corrected only where a difference is known",
        published=PUBLISHED[release],
        amendments=(bundled("sort/windows-7-corrections.nls"),) if release in SINCE_7 else (),
        doubts=(hooks.Doubt(locale_orders=True),) if release == "2008" else None,
    )


@hookimpl
def nlscore_sort_flags(release: str) -> SortFlags:
    every_flag = SortFlags(sum(SortFlags))
    return every_flag if release in SINCE_7 else every_flag ^ SortFlags.DIGITS_AS_NUMBERS


@hookimpl
def nlscore_contraction_masks() -> dict[int, int]:
    return {2: 0x40, 3: 0x40, 4: 0x80, 5: 0x80, 6: 0xC0, 7: 0xC0, 8: 0xC0}


@hookimpl
def nlscore_max_special_case() -> int:
    return 12


@hookimpl
def nlscore_three_byte_weights(release: str) -> hooks.ThreeByteWeights:
    if release in SINCE_7:
        return hooks.ThreeByteWeights(range(0xA9, 0xB0), range(0xC0, 0xF0), THREE_BYTE_LCIDS)
    return hooks.ThreeByteWeights()


@hookimpl
def nlscore_korean_remap() -> hooks.KoreanRemap:
    return hooks.KoreanRemap()


@hookimpl
def nlscore_jamo() -> hooks.Jamo:
    return hooks.Jamo.STATE_MACHINE_SWAPPED


@hookimpl
def nlscore_punctuation(release: str) -> hooks.Punctuation:
    return hooks.Punctuation.NEW_KEEPING_WIDTH if release in SINCE_7 else hooks.Punctuation.OLD


@hookimpl
def nlscore_script5_prefix() -> bytes:
    return b"\xfd\xff"


@hookimpl
def nlscore_upper_case_table(release: str) -> Traversable:
    return bundled("case/upper-7.nls" if release in SINCE_7 else "case/upper-vista.nls")


@hookimpl
def nlscore_lower_case_additions() -> dict[int, int]:
    return {}


@hookimpl
def nlscore_case_rules() -> hooks.CaseRules:
    return hooks.CaseRules(ordinary_i=("az-Cyrl",))


@hookimpl
def nlscore_kana_rules(release: str) -> hooks.KanaRules:
    if release in SINCE_7:
        return hooks.KanaRules(unicode_version=(5, 1))
    return hooks.KanaRules(unpaired="ゕゖ", unicode_version=(5, 0))


@hookimpl
def nlscore_utf8_rules() -> hooks.Utf8Rules:
    return hooks.Utf8Rules.REPLACING


@hookimpl
def nlscore_lead_byte_rule() -> hooks.LeadByteRule:
    return hooks.LeadByteRule.DEFAULT_CHARACTER


@hookimpl
def nlscore_idn_rules() -> hooks.IdnRules:
    return hooks.IdnRules(hooks.IdnStandard.IDNA2003, flags=0x3)
