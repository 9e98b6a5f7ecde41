"""Packed rows behave as plain lists do, wherever the blocks, shares and buckets end."""

import random
from array import array
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlscore import NlsError, reports
from nlscore._support.engine import has_kernel
from nlscore.reports.rows import hashing, indexes, keys, ranking, table
from nlscore.reports.rows.intake import table_of

PIECES = ["a", "A", "b", "ß", "ss", "Ș", "-", " ", "😀", "\ud83d", "\ude00", "\0", "\n", "\x1f", "\x01"]
SIDES = ["xp", "Latin1_General_100_CI_AS", "binary"]


def shrink(patch):
    patch.setattr(table, "BLOCK_ROWS", 4)
    patch.setattr(table, "_LOOSE_BLOCKS", 2)
    patch.setattr(keys, "_MOST_KEYS_HELD", 50)
    patch.setattr(ranking, "_BUCKET_ROWS", 30)
    patch.setattr(ranking, "_RUN_BLOCKS", 8)
    patch.setattr(ranking, "_MOST_UNCOMPRESSED_BYTES", 1000)


def cells(chance, count):
    texts = ("".join(chance.choices(PIECES, k=chance.randrange(3))) for _ in range(count))
    return [None if chance.random() < 0.05 else text for text in texts]


@pytest.fixture(params=[1, 2], ids=["texts", "rows"])
def values(request):
    chance = random.Random(1)
    return (
        cells(chance, 400)
        if request.param == 1
        else list(zip(cells(chance, 400), cells(chance, 400), strict=True))
    )


def test_a_table_gives_back_what_it_was_given(values, monkeypatch):
    shrink(monkeypatch)
    rows = table_of(values)
    assert [rows.value(index) for index in range(len(rows))] == values
    assert [value for _, columns in rows.blocks() for value in keys.spellings(columns)] == values
    assert list(keys.distinct(rows).lines) == [values.index(value) + 1 for value in dict.fromkeys(values)]


@pytest.mark.parametrize("left_out", [[0], [3, 4, 5, 6, 7, 8, 399], range(0, 400, 3), range(1, 400)], ids=len)
def test_some_rows_of_a_table_are_a_table(values, left_out, monkeypatch):
    shrink(monkeypatch)
    rows = table_of(values).only(bytes(index not in left_out for index in range(400)))
    rows.extend([[cell] for cell in table.cells_of(values[0])], [0])
    lines = [index + 1 for index in range(400) if index not in left_out]
    kept = [*(values[line - 1] for line in lines), values[0]]
    assert (list(rows.lines), list(map(rows.value, range(len(rows))))) == ([*lines, 0], kept)
    for step in 1, 9:
        blocks = rows.blocks(bytes(at % step == 0 for at in range(len(rows))) if step > 1 else None)
        read = [pair for at, columns in blocks for pair in zip(at, keys.spellings(columns), strict=True)]
        assert read == list(enumerate(kept))[::step]


def test_neighbours_share_a_ranking_only_if_every_key_is_the_same(monkeypatch):
    shrink(monkeypatch)
    rows = table_of([*"abcdefghiJ"])
    sides = [
        lambda columns, case=case: [case(cell.encode()) for cell in columns[0]]
        for case in (bytes, bytes, bytes.lower, bytes.lower, bytes)
    ]
    ranked = list(ranking.rankings(rows, sides))
    assert list(map(ranked.index, ranked)) == [0, 0, 2, 2, 4]
    assert [each.order[0] for each in ranked] == [9, 9, 0, 0, 9]


def test_keys_may_be_long_and_start_alike(monkeypatch):
    shrink(monkeypatch)
    chance = random.Random(5)
    texts = ["a" * chance.choice([7, 8, 20, 20_000, 40_000]) + chance.choice("\0abc") for _ in range(200)]
    ranked = ranking.Ranking(table_of(texts), lambda columns: list(map(str.encode, columns[0])))
    assert list(ranked.order) == sorted(range(200), key=texts.__getitem__)


def test_reports_do_not_depend_on_how_the_rows_are_held(values, monkeypatch):
    def everything():
        return (
            reports.diff(values, SIDES),
            reports.diff(values, ["10"], what="1250,1252"),
            reports.diff_join(values[:300], values[300:], SIDES),
            reports.duplicates(values, SIDES[1]),
            reports.duplicates(values, SIDES[1], repeats=False, nulls=False),
        )

    expected = everything()
    shrink(monkeypatch)
    assert everything() == expected
    monkeypatch.setattr(keys, "hashes", lambda given: hashing.python_hashes(hash(key) % 7 for key in given))
    assert everything() == expected


@pytest.mark.parametrize("on_kernel", {False, has_kernel("collation")})
@pytest.mark.parametrize("width", [1, 2])
def test_a_ranking_is_a_stable_sort_of_the_keys(width, on_kernel, monkeypatch):
    shrink(monkeypatch)
    monkeypatch.setattr(ranking, "_USE_KERNEL", on_kernel)
    chance = random.Random(2)
    texts = [
        "".join(chance.choices("\0\1\xff", k=chance.choice([0, 1, 2, 3, 9]))) for _ in range(300 * width)
    ]
    rows = list(zip(*(texts[start::width] for start in range(width)), strict=True))
    ranked = ranking.Ranking(
        table_of(rows), lambda columns: keys.spellings([[c.encode("latin-1") for c in cs] for cs in columns])
    )
    assert list(ranked.order) == sorted(range(300), key=rows.__getitem__)
    assert list(ranked.ranks) == list(map(sorted(rows).index, rows))
    assert list(ranked.first_equals()) == list(map(rows.index, rows))
    for index in range(0, 300, 7):
        assert list(ranked.equals_of(index)) == [at for at, row in enumerate(rows) if row == rows[index]]


def longest_rising(ranks):
    lengths = []
    for rank in ranks:
        lengths.append(1 + max((n for n, r in zip(lengths, ranks, strict=False) if r <= rank), default=0))
    return max(lengths, default=0)


def test_the_loops_over_indexes_follow_their_definitions_on_both_engines(monkeypatch):
    chance = random.Random(3)
    for count in [*range(1, 40), 150]:
        weights = chance.choices(range(count), k=count)
        ranks = array("I", map(sorted(weights).index, weights))
        order, bands = array("I", chance.sample(range(count), count)), min(count, 40)
        marks, results = bytearray(chance.choices([0, 1, 15], k=count)), []
        for on_kernel in False, has_kernel("reports"):
            monkeypatch.setattr(indexes, "_USE_KERNEL", on_kernel)
            after, (is_moved, passed) = indexes.placed_by_rank(ranks, order), indexes.moves(order, ranks)
            assert list(after) == sorted(order, key=ranks.__getitem__)
            staying = [ranks[row] for row in order if not is_moved[row]]
            assert staying == sorted(staying)
            assert len(staying) == longest_rising(indexes.gathered(ranks, order))
            results.append((is_moved, passed, indexes.traffic(order, after, marks, bands)))
        assert results[0] == results[1]


@pytest.mark.skipif(not has_kernel("reports"), reason="the C kernel is off or not built")
def test_the_kernel_refuses_indexes_that_do_not_fit():
    from nlscore.collation._kernel import rank_keys

    sound, beyond = array("I", [0, 1]), array("I", [0, 2])
    for function, *arguments in [
        (indexes.gathered, sound, beyond),
        (indexes.gathered, b"12345", sound),
        (indexes.placed_by_rank, beyond, sound),
        (indexes.placed_by_rank, sound, beyond),
        (indexes.placed_by_rank, array("I", [1, 1]), sound),
        (indexes.moves, beyond, sound),
        (indexes.traffic, beyond, sound, bytes(2), 1),
        (indexes.traffic, sound, beyond, bytes(2), 1),
        (indexes.traffic, sound, sound, b"\0\x10", 1),
        (indexes.traffic, sound, sound, bytes(1), 1),
        (indexes.traffic, sound, sound, bytes(2), 65),
        (rank_keys, [[b"a", b"b", b"c"]], (), sound, beyond),
    ]:
        with pytest.raises(ValueError, match="arrays"):
            function(*arguments)
    for key in "a", (b"a", None):
        with pytest.raises(TypeError, match="must be bytes"):
            rank_keys([[b"a", key]], (), sound, beyond)


@pytest.mark.parametrize("recurring", [hashing.python_recurring, hashing.recurring], ids=["python", "in use"])
@given(codes=st.lists(st.integers(-3, 3) | st.integers(-(2**63), 2**63 - 1), max_size=80))
def test_exactly_the_hashes_that_recur_are_marked(recurring, codes):
    times = Counter(codes)
    assert recurring(array("q", codes).tobytes()) == bytes(times[code] > 1 for code in codes)


@pytest.mark.skipif(not has_kernel("reports"), reason="the C kernel is off or not built")
def test_the_kernel_hashes_as_python_does_and_refuses_what_it_cannot():
    keys = [b"", b"a", "é", None, (b"a", b""), -1]
    assert hashing.hashes(iter(keys)) == hashing.python_hashes(keys)
    with pytest.raises(TypeError, match="unhashable"):
        hashing.hashes([b"a", []])
    with pytest.raises(ValueError, match="eight bytes"):
        hashing.recurring(b"1234567")


@pytest.mark.parametrize(
    ("values", "error", "message"),
    [
        (["a", ("a", "b")], ValueError, "every value must be one text"),
        ([("a",), ("a", "b")], ValueError, "every value must be one text"),
        ([()], ValueError, "every value must be one text"),
        ([("a", 1)], TypeError, "not int"),
        (["a", float("nan")], TypeError, "not float"),
        ([b"a"], TypeError, "not bytes"),
    ],
)
def test_what_is_neither_texts_nor_rows_is_refused(values, error, message):
    with pytest.raises(error, match=message):
        reports.diff(values, SIDES)


def test_a_data_frame_is_not_taken_for_the_names_of_its_columns():
    frame = pytest.importorskip("pandas").DataFrame({"name": ["a", "A"]})
    assert reports.duplicates(frame["name"], SIDES[1]).rejected == 1
    with pytest.raises(TypeError, match="not a DataFrame"):
        reports.duplicates(frame, SIDES[1])


def test_arrow_data_is_read_as_its_values():
    pa = pytest.importorskip("pyarrow")
    names, cities = ["Ann", None, "ann", "Ann"], ["x", "y", "X", None]
    arrays = [pa.array(names, kind) for kind in (pa.string(), pa.large_string(), pa.string_view())]
    arrays += [pa.chunked_array([names[:1], names[1:]]), pa.array(names).dictionary_encode()]
    for column in [*arrays, pa.array(["-", *names])[1:], pa.table({"name": names})]:
        assert reports.diff(column, SIDES) == reports.diff(names, SIDES)
        assert reports.diff_like(column, "a%", SIDES[1:]) == reports.diff_like(names, "a%", SIDES[1:])
    for frame in pa.table, pa.record_batch:
        rows = list(zip(names, cities, strict=True))
        assert reports.duplicates(frame({"a": names, "b": cities}), SIDES[1]) == reports.duplicates(
            rows, SIDES[1]
        )
    with pytest.raises(TypeError, match="of strings, not of int64"):
        reports.duplicates(pa.table({"id": [1]}), "10")
    with pytest.raises(NlsError, match="malformed"):
        reports.duplicates(pa.array([b"\xff"]).view(pa.string()), "10")
