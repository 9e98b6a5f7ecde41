"""What real Windows gave."""

import nlscore
from support import needs_truth, truth_rows


def holds(row, profile):
    try:
        result = getattr(nlscore, row["op"])(row["text"], profile, row["flags"])
    except nlscore.NlsError:
        result = None
    if "succeeds" in row:
        return (result is not None) == row["succeeds"]
    if row.get("ignore_case") and result and row["result"]:
        return result.lower() == row["result"].lower()
    return result == row["result"]


@needs_truth
def test_every_row():
    profiles = {name: nlscore.WindowsProfile(name) for name in nlscore.WindowsProfile.names()}
    cases = [(row, profiles[release]) for row in truth_rows("idn/*.jsonl") for release in row["releases"]]
    assert cases
    assert [case for case in cases if not holds(*case)] == []
