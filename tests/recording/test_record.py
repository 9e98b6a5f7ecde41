import io
import json
import os
from types import SimpleNamespace

import pytest

from nlscore.recording.questions.sampling import in_blocks
from nlscore.recording.recorder import Recorder
from support import run

under_wine = pytest.mark.skipif(
    os.name != "nt" or not os.environ.get("NLSCORE_TEST_WINE"),
    reason="needs a Windows CPython under Wine, and NLSCORE_TEST_WINE=1 (see .ci/windows)",
)


def test_a_block_that_differs_gives_way_to_the_parts_that_do():
    system = SimpleNamespace(build=1, sort_version=0x60305, wine=None, has_locale=lambda _: True)
    system.answer = lambda question: {"result": question["text"].upper().replace("C", "c")}
    file = io.BytesIO()
    Recorder(system, "10").write([lambda: in_blocks({"op": "upper"}, "text", "abcd", 2)], file, False, int)
    header, *rows = map(json.loads, file.getvalue().splitlines())
    assert (header["release"], header["sort_version"]) == ("10", "00060305")
    assert [(row["text"], row["result"], row["releases"]) for row in rows] == [
        ("ab", "AB", ["10"]),
        ("c", "c", ["10"]),
    ]


@under_wine
def test_a_recording_of_wine_shows_its_known_departures(tmp_path):
    assert run("record", "-o", tmp_path / "wine.jsonl.gz").returncode == 0
    result = run("verify", tmp_path / "wine.jsonl.gz", "--windows", "10", "--format", "json")
    report = json.loads(result.stdout)
    assert (result.returncode, bool(report["recording"]["wine"])) == (1, True)

    assert report["recording"]["release"] == "10"

    def differing(subject):
        return {rule["rule"] for rule in report["rules"] if rule["subject"] == subject and rule["differ"]}

    assert differing("keys") == {
        "doubled contraction",
        "doubled contraction, mixed case",
        "repeat and long-vowel marks",
        "IGNORE_CASE with IGNORE_WIDTH",
        # Wine gives weights to the ideographic variation selectors.
        "supplementary characters",
        "surrogates",
    }
    assert "every unit" in differing("casing")
    assert "voicing marks" in differing("mappings")
    agreeing = {
        (rule["subject"], rule["rule"]): rule["agree"] for rule in report["rules"] if not rule["differ"]
    }
    assert agreeing["keys", "every unit"] == 0x10000
    assert agreeing.keys() >= {
        ("keys", "which order a locale takes"),
        ("comparison", "locale order"),
        ("search", "surrogates"),
        ("casing", "ordinal comparison"),
        ("mappings", "every unit, KATAKANA"),
        ("mappings", "flags that clash"),
        ("code pages", "Unicode: text"),
    }
    assert report["differ"] < report["agree"] / 10


@under_wine
def test_a_sort_version_is_asked_for_or_refused(tmp_path):
    from nlscore.recording.win32 import System

    question = {"op": "sort_key", "locale": "cs-CZ", "flags": 0, "text": "ch"}
    assert System(System().sort_version).answer(question) == {"key": "0e2e0101010100"}
    result = run("record", "-o", tmp_path / "rows", "--sort-version", "00990101")
    assert (result.returncode, b"does not offer" in result.stderr, list(tmp_path.iterdir())) == (2, True, [])
