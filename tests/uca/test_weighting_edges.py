"""Which accents go with a variable element (UTS #10, section 4)."""

import pytest

from nlscore.uca import UcaCollator


@pytest.mark.parametrize("variable", ["non-ignorable", "shifted", "blanked"])
def test_an_accent_that_starts_the_text_follows_no_variable_and_so_counts(variable):
    collator = UcaCollator(variable=variable)
    assert collator.sort_key("a") < collator.sort_key("\u0301a")
    assert collator.compare("a", "\u0301a") == -1
