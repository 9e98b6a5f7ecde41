"""Narrows a search for equal keys down to those with equal hashes, at eight bytes a key."""

from array import array
from collections import Counter
from collections.abc import Hashable, Iterable

from nlscore._support.engine import has_kernel

_BUCKETS = 256


def python_hashes(keys: Iterable[Hashable], /) -> bytes:
    """Each key's hash as a 64-bit integer."""
    return array("q", list(map(hash, keys))).tobytes()


def python_recurring(hashes: bytes | bytearray, /) -> bytes:
    """A byte for each hash: 1 if it occurs more than once, and otherwise 0."""
    codes = memoryview(hashes).cast("q")
    buckets = [array("q") for _ in range(_BUCKETS)]
    for code in codes:
        buckets[code % _BUCKETS].append(code)
    several = {code for bucket in buckets for code, times in Counter(bucket).items() if times > 1}
    return bytes(map(several.__contains__, codes))


hashes, recurring = python_hashes, python_recurring
if has_kernel("reports"):
    from nlscore.reports import _kernel

    hashes, recurring = _kernel.hashes, _kernel.recurring
