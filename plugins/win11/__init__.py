"""Windows 11 and Server 2025: what changed since Server 2022."""

from nlscore import hooks
from nlscore.hooks import Release, bundled, hookimpl

SORT_VERSION = 0x60502
BUILDS = range(26100, 0x10000)


@hookimpl
def nlscore_releases() -> list[Release]:
    return [
        Release("11", "Windows 11", ("11-24h2", "11-25h2"), "2022", 2021, SORT_VERSION, client_builds=BUILDS),
        Release("2025", "Windows Server 2025", (), "2022", 2024, SORT_VERSION, server_builds=BUILDS),
    ]


@hookimpl
def nlscore_sort_table() -> hooks.SortTableSource:
    return hooks.SortTableSource(
        bundled("sort/windows-10.nls"),
        title="Windows 10 table",
        overlays=(bundled("sort/windows-11-corrections.nls"),),
        stand_in="its default weights are complete, and its locale orders are Windows 10's",
        doubts=(hooks.Doubt(locale_orders=True),),
        published=hooks.PublishedTable.from_microsoft(
            "Windows 11", "f0bab873ed8901ae17afc4848c7d9e0a7de4310942effb2b54b538411b26d542"
        ),
    )


@hookimpl
def nlscore_three_byte_weights() -> hooks.ThreeByteWeights:
    return hooks.ThreeByteWeights(private_use=range(0xA9, 0xB0), ideographs=range(0xC0, 0xFA))
