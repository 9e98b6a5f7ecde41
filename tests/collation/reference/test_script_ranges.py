"""The first and last scripts that a flag or an order acts on, each shown by a table of one row."""

import pytest

from nlscore import Collator, SortFlags, WindowsProfile
from support.tables import write_table

F = SortFlags


@pytest.fixture
def levels(tmp_path):
    """The first three levels of a character of this script, whose other weights are 9, 5 and 0x13."""

    def weigh(script, release="10", locale="en-US", flags=0):
        profile = WindowsProfile(release, table=write_table(tmp_path, f"0x0061 {script} 9 5 19\n"))
        return Collator(profile, locale, flags).sort_key("a").split(b"\1")[:3]

    return weigh


@pytest.mark.parametrize(
    ("script", "is_spared"),
    [(7, True), (12, True), (13, False), (39, False), (40, True), (41, False), (42, True)],
)
def test_the_linguistic_flags_spare_symbols_hebrew_and_scripts_past_41(levels, script, is_spared):
    flags = F.LINGUISTIC_IGNORE_CASE | F.LINGUISTIC_IGNORE_DIACRITIC
    assert levels(script, flags=flags)[1:] == ([b"\x05", b"\x13"] if is_spared else [b"", b""])


def test_ignoring_case_leaves_the_width(levels):
    assert levels(14, flags=F.IGNORE_CASE)[2] == b"\x03"


@pytest.mark.parametrize(
    ("script", "in_korean"), [(13, 13), (128, 14), (241, 127), (14, 128), (127, 241), (242, 242), (255, 255)]
)
def test_before_vista_korean_puts_scripts_128_to_241_first(levels, script, in_korean):
    """Section 3.1.5.2.26."""
    assert levels(script, "2003", "ko-KR")[0] == bytes([in_korean, 9])
    assert levels(script, "2003", "en-US")[0] == bytes([script, 9])


@pytest.mark.parametrize("units", [[0xDB40], [0xDD00], [0xDB40, *range(0xDD00, 0xDDF0)]])
def test_a_variation_selector_has_no_weight_whichever_of_its_units_has_one(tmp_path, units):
    rows = "".join(f"{unit:#06x} 200 9 2 2\n" for unit in units)
    collator = Collator(WindowsProfile("10", table=write_table(tmp_path, rows)))
    assert collator.sort_key("\N{VARIATION SELECTOR-17}") == collator.sort_key("")
    assert collator.sort_key("\udd00\udb40") != collator.sort_key("")
