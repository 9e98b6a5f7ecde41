from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlscore.files.document import Number
from nlscore.files.numbers import number_key
from nlscore.protocol import sign
from support import heavy

NUMBERS = st.from_regex(r"\A[-+]?([019]{1,3}\.?|[019]{0,20}\.[019]{1,3})([eE][-+]?[0-3]{1,3})?\Z")


@given(NUMBERS, NUMBERS)
@heavy
def test_keys_order_exactly_as_the_numbers_do(a, b):
    assert sign(number_key(a, False), number_key(b, False)) == sign(Decimal(a), Decimal(b))
    assert number_key(a.replace(".", ","), True) == number_key(a, False) > number_key("", False)


@pytest.mark.parametrize(
    ("cell", "comma", "plain"),
    [
        (" 1,234.5 ", False, "1234.5"),
        ("1,234,567", False, "1234567"),
        ("−1\u202f234,5", True, "-1234.5"),
        ("1.234,5", True, "1234.5"),
        ("1'234", False, "1234"),
        (Number("1.5"), True, "1.5"),
    ],
)
def test_thousands_and_decimal_commas(cell, comma, plain):
    assert number_key(cell, comma) == number_key(plain, False)


@pytest.mark.parametrize(
    "cell", ["1,234", "1,5", "1.2.3", ".", "-", "e5", "NaN", "1_000", "5%", "2024-01-02"]
)
def test_what_is_not_surely_a_number_is_none(cell):
    assert number_key(cell, False) is None
