import pickle
from uuid import UUID

import pytest

from nlscore import presets
from nlscore.errors import InputError, UnsupportedError
from nlscore.protocol import first_difference
from support import TRUTH, needs_truth, run

GUIDS = presets.uniqueidentifier()
SAMPLE = "6f9619ff-8b86-d011-b42d-00c04fc964ff"


def test_the_weight_of_each_byte():
    heaviest_first = [10, 11, 12, 13, 14, 15, 8, 9, 6, 7, 4, 5, 0, 1, 2, 3]
    guids = [str(UUID(bytes_le=bytes(at == place for at in range(16)))) for place in heaviest_first]
    assert GUIDS.sorted(["", *sorted(guids)], reverse=True) == [*guids, ""]


@needs_truth
def test_the_clustered_keys_of_a_real_server():
    keys = [key.split() for key in (TRUTH / "sql-server" / "guid-orders.txt").read_text().split("\n\n")]
    assert len(keys) == 3
    assert [GUIDS.sorted(sorted(key)) for key in keys] == keys


@pytest.mark.parametrize("text", [SAMPLE.upper(), f"{{{SAMPLE}}}", SAMPLE.replace("-", "")])
def test_other_spellings_are_equal(text):
    assert GUIDS.compare(text, SAMPLE) == 0
    assert "".join(text[step.start : step.end] for step in GUIDS.trace(text).steps) == text


@pytest.mark.parametrize(
    "text", ["x", "{", SAMPLE[1:], f"{SAMPLE}0", f"{{{SAMPLE}", SAMPLE.replace("-", "", 1)]
)
def test_other_text_is_refused(text):
    with pytest.raises(InputError, match="not a uniqueidentifier"):
        GUIDS.sort_key(text)


def test_it_explains_pickles_and_does_not_search():
    assert first_difference(GUIDS.trace(SAMPLE), GUIDS.trace(SAMPLE.replace("b42d", "b42e"))).a.start == 19
    assert pickle.loads(pickle.dumps(GUIDS)) == GUIDS
    with pytest.raises(UnsupportedError):
        GUIDS.find(SAMPLE, "6f")


def test_the_commands():
    first, last = f"{'f' * 20}{'0' * 12}\n", f"{'0' * 31}1\n"
    assert run("sort", "-w", "uniqueidentifier", stdin=last + first).stdout.decode() == first + last
    assert run("diff", "-w", "uniqueidentifier,binary", stdin=last + first).returncode == 1
