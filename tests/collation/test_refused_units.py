"""The kernel hands every text that has a refused unit to the reference."""

from unittest import mock

import pytest

from nlscore import NlsError, presets
from nlscore.collation.accelerated import without_guard
from support import needs_kernel

pytestmark = needs_kernel
ANYWHERE, AT_START = 1, 2
CASES = [
    *((ord(c), f"a{c}", ANYWHERE, True) for c in "\x7f\x80\xff\u0100\uffff"),
    *((ord(c), f"{c}a", bit, True) for c in "b\xe9я" for bit in (ANYWHERE, AT_START)),
    *((ord(c), f"a{c}", AT_START, False) for c in "b\xe9я"),
    (ord("b"), "яb", ANYWHERE, True),
    (ord("b"), "😀b", ANYWHERE, True),
    (ord("b"), "😀b", AT_START, False),
    (0xD83D, "😀", AT_START, True),
    (0xDE00, "😀", AT_START, False),
    (0xDE00, "a😀", ANYWHERE, True),
    (0, "", ANYWHERE, False),
]


def table_with(unit, bit):
    table = bytearray(0x10000)
    table[unit] = bit
    return bytes(table)


@pytest.mark.parametrize(("unit", "text", "bit", "is_marked"), CASES)
def test_the_kernel_and_the_scan_find_the_same_texts(unit, text, bit, is_marked):
    from nlscore.collation._kernel import Kernel, first_marked

    table, reference = table_with(unit, bit), mock.Mock()
    reference.sort_key.return_value, reference.compare.return_value = b"asked", 7
    kernel = Kernel(reference, None, 100, layout="ordinal", refused=table)
    assert (kernel.sort_key(text) == b"asked") is is_marked
    assert (kernel.sort_keys(["z", text])[1] == b"asked") is is_marked
    assert (kernel.compare("z", text) == 7) is is_marked
    assert (kernel.matcher("find", "z", lambda _: 7)(text) == 7) is is_marked
    assert first_marked(table, [text, None, "z", text], 1) == (3 if is_marked else 4)
    data = text.encode()
    offsets = b"".join(end.to_bytes(4, "little") for end in (0, len(data)))
    assert kernel.fill_keys(4, 0, b"", offsets, (data,), 0, bytearray(16), bytearray(99)) == 1 - is_marked


@pytest.mark.parametrize("plain", "aя")
def test_a_unit_is_seen_at_every_place_of_a_text_of_every_length(plain):
    from nlscore.collation._kernel import first_marked

    anywhere, at_start = table_with(ord("b"), ANYWHERE), table_with(ord("b"), AT_START)
    for length in range(1, 24):
        for at in range(length):
            texts = [plain * length, plain * at + "b" + plain * (length - at - 1)]
            assert (first_marked(anywhere, texts, 0), first_marked(at_start, texts, 0)) == (1, 2 if at else 1)


def test_a_copy_without_the_guard_weighs_what_the_collator_refuses():
    plain, guarded = (presets.sql_server("Latin1_General_CI_AS", exact=exact) for exact in (False, "values"))
    assert guarded.like("a", "_")
    bare = without_guard(guarded)
    assert (bare.sort_key("ک"), bare.like("ک", "_")) == (plain.sort_key("ک"), plain.like("ک", "_"))
    assert without_guard(plain) is plain
    for call in guarded.like, guarded.patindex, guarded.charindex, guarded.compare:
        for arguments in ("ک", "_"), ("_", "ک"):
            with pytest.raises(NlsError, match="06A9"):
                call(*arguments)


def test_the_scan_stops_at_what_is_no_text_and_checks_its_arguments():
    from nlscore.collation._kernel import first_marked

    table = table_with(0, 0)
    assert (first_marked(table, ("a", b"a", "a"), 0), first_marked(table, ["a"], 5)) == (1, 1)
    for arguments in (table[1:], [], 0), (table, [], -1), (table, "a", 0):
        with pytest.raises(ValueError, match="expected"):
            first_marked(*arguments)
