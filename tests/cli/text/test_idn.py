"""`nlscore idn`."""

import json
import os

import pytest

from support import heavy, run


def test_both_directions():
    assert run("idn", "bücher.de", "faß.de").stdout == b"xn--bcher-kva.de\nfass.de\n"
    assert run("idn", "--to", "unicode", "--email", "xl--9ca@xn--tda").stdout.decode() == "é@ü\n"


def test_a_refusal_does_not_stop_the_rest():
    result = run("idn", "--std3", stdin="\ufeffü\r\n\na_b\nc")
    assert (result.returncode, result.stdout) == (2, b"xn--tda\nc\n")
    assert b'line 3: the label "a_b" has U+005F LOW LINE' in result.stderr


def test_json():
    good, bad = json.loads(run("idn", "--format", "json", "ü", "a.\u0378").stdout)
    assert good == {"name": "ü", "result": "xn--tda", "error": None}
    assert (bad["result"], bad["error"]["rule"], bad["error"]["label"]) == (None, "unassigned", "\u0378")


def test_controls_do_not_reach_the_terminal():
    assert run("idn", "--to", "unicode", "--raw-punycode", "xn--a").stdout == b"<U+0080>\n"


@pytest.mark.parametrize(
    ("options", "stdin", "message"),
    [(["-w", "xp"], b"", b"no IDN"), ([], b"\xff", b"not UTF-8"), ([], b"a" * 20_000, b"past the limit")],
    ids=["release", "encoding", "length"],
)
def test_errors(options, stdin, message):
    result = run("idn", *options, stdin=stdin)
    assert result.returncode == 2
    assert message in result.stderr


@pytest.mark.skipif(not hasattr(os, "fork"), reason="the stream is closed after the fork")
@heavy
def test_closed_standard_input():
    result = run("idn", preexec_fn=lambda: os.close(0))
    assert result.returncode == 2
    assert b"cannot read standard input: it is closed" in result.stderr
