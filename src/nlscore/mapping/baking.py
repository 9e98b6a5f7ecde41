"""A mapping of kana and widths as tables for the kernel, learnt from the reference."""

from collections.abc import Callable
from itertools import product

from nlscore.collation.ordinal.case_tables import in_full
from nlscore.mapping import kana
from nlscore.tables.weights import UNIT_COUNT

_SPECIAL_STEP = 0x8000
_HIGH_SURROGATES = range(0xD800, 0xDC00)


def _packed(high: str, low: str = "") -> int:
    return ord(high) << 16 | ord(low) if low else ord(high)


def baked(reference: Callable[[str], str], widens: bool) -> tuple[bytes, dict[int, int]]:
    """What to add to each unit, and what becomes of those whose step is special.

    The dictionary leads from one or two units to one or two, the first in the high half. Where it lacks a
    special unit, the kernel hands the text back to the reference.
    """
    results = {unit: result for unit in kana.changeable() if (result := reference(unit)) != unit}
    if widens:
        pairs = map("".join, product(kana.KANA_OF_BOTH_WIDTHS, kana.JOINING_MARKS))
        results |= {pair: result for pair in pairs if len(result := reference(pair)) == 1}
        results |= {mark: reference(mark) for mark in kana.JOINING_MARKS}
    special = {ord(old[-1]) for old, new in results.items() if len(old + new) > 2}
    special.update(_HIGH_SURROGATES if widens else ())
    steps = {ord(old): ord(new) for old, new in results.items() if len(old + new) == 2}
    steps |= {unit: (unit + _SPECIAL_STEP) % UNIT_COUNT for unit in special}
    return in_full(steps), {_packed(*old): _packed(*new) for old, new in results.items()}
