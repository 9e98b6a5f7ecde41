import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlscore.errors import TableError
from nlscore.tables.compiled.container import Container, pack
from nlscore.tables.compiled.sort_table import SortTable, compile_sort_table, load_order
from nlscore.tables.text.sort_weights import read_sort_table
from support.tables import table_text

SECTIONS = "EXPANSION\n0x00e6 0x0061 0x0062\nCOMPRESSION\nLCID 1\n0xd840 0xdc00 14 7 2 2\n"
SECTIONS += "JAMOSORT\n0x1100 0 0 0 0 3\n"
COMPILED = compile_sort_table(read_sort_table(table_text(sections=SECTIONS).encode(), "t"), "hash")


def load(data):
    return load_order((SortTable(data),), (0,), False)


def test_a_table_survives_compiling():
    order = load(COMPILED)
    assert (order.weight("b"), order.expansions) == ((14, 9, 2, 2), ("ab",))
    assert dict(order.contractions) == {"\ud840\udc00": (14, 7, 2, 2)}
    assert order.jamo == {"\u1100": (0, 0, 0, 0, 3)}


def test_any_changed_or_missing_byte_is_noticed():
    for at in range(len(COMPILED)):
        for damaged in (COMPILED[:at], COMPILED[:at] + bytes([COMPILED[at] ^ 0x40]) + COMPILED[at + 1 :]):
            with pytest.raises(TableError):
                load(damaged)


@given(st.sampled_from(["default", "expansions", "compatibility", "jamo", "0"]), st.binary(max_size=24))
def test_nonsense_under_a_sound_checksum_loads_whole_or_not_at_all(name, content):
    container = Container(COMPILED, "sort")
    sections = {section: container.section(section) for section in container} | {name: content}
    try:
        order = load(pack("sort", container.meta, sections))
    except TableError:
        return
    assert len(order.weights) == 4 * 0x10000


def test_a_table_of_another_kind():
    with pytest.raises(TableError, match="where a sort table is needed"):
        SortTable(pack("locales", {}, {}))
