"""Windows 8 to Windows 10 and Server 2022: what changed since Windows 7."""

from importlib_resources.abc import Traversable

from nlscore import hooks
from nlscore.hooks import PublishedTable, Release, bundled, hookimpl

WINDOWS_10_SHA256 = "81fcfa1e5ed3e3a94d329959ff7d97d522ddf9d653d2c4d6ddcccc5cd4df663f"

PUBLISHED = {
    **dict.fromkeys(
        ("8", "2012", "8.1", "2012r2"), PublishedTable.from_microsoft("Windows 8 and Windows Server 2012")
    ),
    # Microsoft assigns its Windows 10 file to these two, but they ran an earlier table.
    **dict.fromkeys(
        ("2016", "2019"), PublishedTable.from_microsoft("Windows 10", WINDOWS_10_SHA256, exact=False)
    ),
    "10": PublishedTable.from_microsoft("Windows 10", WINDOWS_10_SHA256),
    "2022": PublishedTable.from_microsoft("Windows Server 2022"),
}

# Each version of Windows 10 and 11 goes by the release whose tables are nearest to its own.
ALIASES = {
    "2016": ("10-1507", "10-1511", "10-1607", "10-1703", "10-1709", "10-1803"),
    "2019": ("10-1809", "10-1903", "10-1909"),
    "10": ("10-2004", "10-20h2", "10-21h1", "10-21h2", "10-22h2"),
    "2022": ("11-21h2", "11-22h2", "11-23h2"),
}
NO_BUILDS = range(0)
IDEOGRAPHIC_VARIATION_SELECTORS = range(0xE0100, 0xE01F0)

CORRECTIONS = {"10": (), "2022": ("server-2022",)}
UTS46_VERSIONS = {"2019": "9.0.0", "10": "11.0.0", "2022": "11.0.0"}

# The recording of Server 2022 leaves these out, and ignores case, in which 10 and 11 differ on U+0280 alone.
KANA = "3005 3031-3035 303B 3041-30FF 31F0-31FF 32D0-32FE 3300-3357 A015 FF66-FF9F"
JAMO = "1100-11FF A960-A97F D7B0-D7FF"
DOUBTS_2022 = (
    hooks.Doubt(f"0280 {KANA} {JAMO} D800-F8FF", "such characters were left out of its recording"),
    hooks.Doubt(locale_orders=True),
)


@hookimpl
def nlscore_releases() -> list[Release]:
    def release(name: str, title: str, year: int, version: int, client: range, server: range) -> Release:
        return Release(name, title, ALIASES.get(name, ()), "7", year, version, None, client, server)

    return [
        release("8", "Windows 8", 2012, 0x6020D, range(9200, 9201), NO_BUILDS),
        release("2012", "Windows Server 2012", 2012, 0x6020D, NO_BUILDS, range(9200, 9201)),
        release("8.1", "Windows 8.1", 2013, 0x6020E, range(9600, 9601), NO_BUILDS),
        release("2012r2", "Windows Server 2012 R2", 2013, 0x6020E, NO_BUILDS, range(9600, 9601)),
        release("2016", "Windows Server 2016", 2016, 0x6020E, range(10240, 17763), range(14393, 17763)),
        release("2019", "Windows Server 2019", 2018, 0x6020F, range(17763, 17764), range(17763, 17764)),
        # Builds 18362 and 18363 have these domain names, and tell their older order by their sort version.
        release("10", "Windows 10", 2022, 0x60305, range(18362, 19046), range(18362, 19046)),
        release("2022", "Windows Server 2022", 2021, 0x60403, range(22000, 26100), range(20348, 26100)),
    ]


@hookimpl
def nlscore_sql_server_versions() -> list[hooks.SqlServerVersion]:
    caveat = (
        "Version 140 is known to share this table's weightless characters; "
        "that it shares its order and its ties between hyphens is an inference."
    )
    return [hooks.SqlServerVersion("140", "8", caveat=caveat)]


@hookimpl
def nlscore_sort_table(release: str) -> hooks.SortTableSource:
    corrections = CORRECTIONS.get(release, ("windows-8", "nordic"))
    return hooks.SortTableSource(
        bundled("sort/windows-10.nls"),
        title="Windows 10 table",
        overlays=tuple(bundled(f"sort/{name}-corrections.nls") for name in corrections),
        stand_in="it is corrected only where a difference is known" if corrections else "",
        published=PUBLISHED[release],
        locale_orders="is borrowed from Windows 10, and corrected likewise",
        amendments=(bundled("sort/windows-8.1-corrections.nls"),) if release in ("8.1", "2012r2") else (),
        doubts=DOUBTS_2022 if release == "2022" else None,
    )


@hookimpl
def nlscore_three_byte_weights() -> hooks.ThreeByteWeights:
    return hooks.ThreeByteWeights(private_use=range(0xA9, 0xB0), ideographs=range(0xC0, 0xF0))


@hookimpl
def nlscore_jamo() -> hooks.Jamo:
    return hooks.Jamo.FLAT_TABLE


@hookimpl
def nlscore_punctuation() -> hooks.Punctuation:
    return hooks.Punctuation.NEW


@hookimpl
def nlscore_weightless_characters(release: str) -> list[range]:
    # Recorded on 11, and named in the Windows 10 table. Nobody has shown it of earlier releases.
    return [IDEOGRAPHIC_VARIATION_SELECTORS] if release in ("10", "2022") else []


@hookimpl
def nlscore_case_rules() -> hooks.CaseRules:
    deseret = tuple(chr(capital + 0x28) + chr(capital) for capital in range(0x10400, 0x10428))
    return hooks.CaseRules(supplementary=deseret)


@hookimpl
def nlscore_kana_rules() -> hooks.KanaRules:
    return hooks.KanaRules()


@hookimpl
def nlscore_best_fit_additions(release: str) -> list[Traversable]:
    return [bundled("codepages/server-2022-best-fit-additions.nls")] if release == "2022" else []


@hookimpl
def nlscore_idn_rules(release: str) -> hooks.IdnRules:
    version = UTS46_VERSIONS.get(release, "6.3.0")
    return hooks.IdnRules(hooks.IdnStandard.UTS46, bundled(f"idn/mapping-{version}.nls"), flags=0xF)
