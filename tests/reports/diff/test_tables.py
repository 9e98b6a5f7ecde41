"""What is known to differ between releases shows when their tables are compared."""

from nlscore import reports
from nlscore.reports import Change
from support import heavy


def values(report, change):
    return {finding.value for finding in report.findings if finding.change is change}


@heavy
def test_windows_11_weighs_133_more_characters_and_the_third_plane():
    report = reports.diff_tables("10,11")
    gained = values(report, Change.GAINED_WEIGHT)
    assert len(gained) == 133
    assert {"\u2ffc", "\u4db6", "\u9fcc", "\ufa2e"} <= gained
    assert not values(report, Change.LOST_WEIGHT)
    extension_g = set(map(chr, range(0x30000, 0x3134B)))
    assert extension_g <= values(report, Change.SPLIT) & values(report, Change.REORDER)
    assert {(finding.line, finding.other_line) for finding in report.findings} == {(None, None)}


@heavy
def test_server_2003_parts_hangul_from_the_ideographs():
    groups = reports.diff_tables("xp,2003").comparisons[0].groups
    (splits,) = (
        g.findings for g in groups if (g.description, g.change) == ("Hangul Syllables", Change.SPLIT)
    )
    assert sum("\u4e00" <= finding.other <= "\u9fff" for finding in splits) >= 3671


def test_windows_10_parts_swedish_w_from_v():
    report = reports.diff_tables("2019:sv-SE,10:sv-SE")
    moved = {finding.value: finding for finding in report.findings if finding.value.isascii()}
    assert set(moved) == {"w", "W"}
    assert (moved["w"].before, moved["w"].after, moved["w"].cause.characters) == ("less", "greater", "w")
    (finding,) = reports.diff(["Wall", "Vik"], "2019:sv-SE,10:sv-SE").findings
    assert finding.cause.characters == "W"
