import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlscore import Collator, SortFlags, WindowsProfile
from nlscore.files.document import Batch
from nlscore.files.runs import FAN_IN
from nlscore.files.sorting import Order

TEXT = st.text("aAb-é\0", max_size=3)
ROWS = st.lists(st.tuples(TEXT), max_size=80) | st.lists(st.tuples(TEXT, TEXT), max_size=80)


@pytest.fixture(scope="module")
def collator():
    return Collator(WindowsProfile("10"), flags=SortFlags.IGNORE_CASE)


def one_by_one(rows):
    return [Batch([[cell] for cell in row], [index], [str(index)]) for index, row in enumerate(rows)]


def sorted_indices(order, rows, budget):
    with order.sort(one_by_one(rows), budget) as result:
        return [int(record) for some in result.records for record in some]


@given(rows=ROWS, reverse=st.booleans(), unique=st.booleans(), budget=st.sampled_from([0, 2000, 10**9]))
def test_any_budget_gives_the_stable_order_of_the_keys(collator, rows, reverse, unique, budget):
    keys = [tuple(map(collator.sort_key, row)) for row in rows]
    expected = sorted(range(len(rows)), key=keys.__getitem__, reverse=reverse)
    expected = [index for index in expected if not unique or keys.index(keys[index]) == index]
    order = Order(collator, reverse, unique)
    assert sorted_indices(order, rows, budget) == expected
    assert order.first_disorder(one_by_one([rows[index] for index in expected])) is None
    assert (order.first_disorder(one_by_one(rows)) is None) == (expected == list(range(len(rows))))


def test_runs_of_runs_stay_stable(collator):
    rows = [("ba"[index % 2],) for index in range(FAN_IN**2 + FAN_IN + 2)]
    assert sorted_indices(Order(collator), rows, 0) == [*range(1, len(rows), 2), *range(0, len(rows), 2)]


@given(
    rows=st.lists(
        st.tuples(st.none() | TEXT, st.sampled_from([None, "-2", "1", "1.0", "9", "10"])), max_size=40
    ),
    reverse=st.booleans(),
    unique=st.booleans(),
    budget=st.sampled_from([0, 2000, 10**9]),
)
def test_nulls_come_first_and_numbers_go_by_value(collator, rows, reverse, unique, budget):
    keys = [([] if text is None else [collator.sort_key(text)], [float(n)] if n else []) for text, n in rows]
    expected = sorted(range(len(rows)), key=keys.__getitem__, reverse=reverse)
    expected = [index for index in expected if not unique or keys.index(keys[index]) == index]
    order = Order(collator, reverse, unique, by_value=frozenset([1]))
    assert sorted_indices(order, rows, budget) == expected
    assert (order.first_disorder(one_by_one(rows)) is None) == (expected == list(range(len(rows))))
