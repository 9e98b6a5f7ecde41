"""What real Windows gave."""

import json

import pytest

from nlscore import CodePage
from support import TRUTH, heavy, needs_truth
from support.recorded import failures

pytestmark = needs_truth

BMP = [chr(point) for point in range(0x10000) if not 0xD800 <= point < 0xE000]


def fingerprints(kind):
    if not TRUTH.is_dir():
        return []
    recorded = json.loads((TRUTH / "codepages" / "fingerprints.json").read_text())[kind]
    return [(recorded["release"], int(number), digest) for number, digest in recorded["fnv1a32"].items()]


def fnv1a(data):
    digest = 0x811C9DC5
    for byte in data:
        digest = (digest ^ byte) * 0x01000193 & 0xFFFFFFFF
    return f"{digest:08x}"


def test_every_row():
    assert failures("codepages/*") == []


@pytest.mark.parametrize(("release", "number", "digest"), fingerprints("whole"))
def test_fingerprint_of_the_whole_plane(release, number, digest):
    assert fnv1a(CodePage(release, number).encode("".join(BMP))) == digest


@pytest.mark.parametrize(("release", "number", "digest"), fingerprints("per_character"))
@heavy
def test_fingerprint_of_each_character(release, number, digest):
    page = CodePage(release, number)
    encoded = (page.encode(character.rstrip("\0") + "\0") for character in BMP)
    assert fnv1a(b"".join(bytes([len(data)]) + data for data in encoded)) == digest
