"""The checks that CPython makes of its own codecs, where its `test` package is installed."""

import codecs
import unittest
from unittest import mock

import pytest

import nlscore

REASON = "CPython's test package is not installed"
test_codecs = pytest.importorskip("test.test_codecs", reason=REASON)
multibyte = pytest.importorskip("test.multibytecodec_support", reason=REASON)

NUMBERS = (37, 932, 1200, 1252, 12001, 50220, 50225, 52936, 54936, 57002, 65000, 65001)


@pytest.fixture(autouse=True)
def registered():
    nlscore.register_codecs()


def failures(case, leave_out=()):
    result = unittest.TestResult()
    for name in unittest.defaultTestLoader.getTestCaseNames(case):
        if name not in leave_out:
            case(name).run(result)
    assert result.testsRun
    return [trace for _, trace in result.failures + result.errors]


def test_what_every_codec_must_do():
    with mock.patch.object(test_codecs, "all_unicode_encodings", [f"nls-{number}-10" for number in NUMBERS]):
        assert failures(test_codecs.BasicUnicodeTest) == []


@pytest.mark.parametrize("number", [1200, 54936, 65000, 65001])
def test_reading_lines(number):
    class Case(test_codecs.ReadTest, unittest.TestCase):
        encoding = f"nls-{number}"

    assert failures(Case, leave_out=("test_lone_surrogates", "test_incremental_surrogatepass")) == []


@pytest.mark.parametrize(
    ("number", "text"), [(932, "日本語 ｶﾅ\n"), (50220, "日本語 a\n"), (57002, "हिन्दी\n")]
)
def test_what_a_multibyte_codec_must_do(number, text):
    class Case(multibyte.TestBase, unittest.TestCase):
        encoding = f"nls-{number}"
        tstring = (codecs.encode(text * 3, encoding), (text * 3).encode())
        codectests = ()

    # The first is about attributes of C types, and ISCII has the letters that the second takes for absent.
    leave_out = ["test_incrementalencoder_del_segfault"] + ["test_xmlcharrefreplace"] * (number == 57002)
    assert failures(Case, leave_out) == []
