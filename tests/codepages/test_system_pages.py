"""CP_MACCP and CP_THREAD_ACP."""

import pytest

from nlscore import CodePage
from nlscore.errors import UnsupportedError


@pytest.mark.parametrize(
    ("locale", "number"),
    {
        "": 10000,
        "de_DE": 10000,
        "is-IS": 10079,
        "pl-PL": 10029,
        "hr-HR": 10082,
        "ru-RU": 10007,
        "uk-UA": 10017,
        "az-Latn-AZ": 10081,
        "az-Cyrl-AZ": 10007,
        "zh-CN": 10008,
        "zh-TW": 10002,
        0x411: 10001,
    }.items(),
)
def test_the_mac_page_of_a_locale(locale, number):
    assert {CodePage("10", name, locale).number for name in (2, "mac", "CP_MACCP")} == {number}


@pytest.mark.parametrize(
    ("name", "locale", "message"),
    [
        (2, None, "depends on the locale"),
        (2, "hi-IN", "Unicode-only"),
        (2, "eu-ES", "not known"),
        (2, "ru-MD", "not known"),
        (3, "en-US", "calling thread's locale"),
        ("CP_THREAD_ACP", None, "ask for ansi"),
    ],
)
def test_refusals(name, locale, message):
    with pytest.raises(UnsupportedError, match=message):
        CodePage("10", name, locale)
