"""The limits that users have been promised, to the character and the byte."""

import pytest

from nlscore import limits
from nlscore.errors import LimitError


def test_a_value_may_be_as_long_as_the_limit():
    longest = "a" * 16_777_216
    assert limits.checked(longest) is longest
    with pytest.raises(LimitError, match="16,777,217 characters is past the limit of 16,777,216"):
        limits.checked(longest + "a")


def test_a_table_may_have_128_mib_and_a_workbook_1_gib():
    assert (limits.TABLE_FILE_BYTES, limits.UNPACKED_BYTES) == (128 * 2**20, 2**30)
