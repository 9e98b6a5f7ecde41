"""Compares what releases make of the same values: upper case, the bytes of a code page, or an IDN."""

from array import array
from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache, partial
from itertools import compress, count, pairwise
from typing import NamedTuple

from nlscore.errors import LimitError, NlsError, UnknownNameError, UnsupportedError
from nlscore.profile import WindowsProfile
from nlscore.reports.diff.changes import newly_equal
from nlscore.reports.diff.findings import Cause, Change, Finding, Reason
from nlscore.reports.diff.ledger import Ledger
from nlscore.reports.rows.keys import first_equals, spellings
from nlscore.reports.rows.table import Cell, Table, Value, cells_of

_RELATIONS = {Change.MERGE: ("unequal", "equal"), Change.SPLIT: ("equal", "unequal")}


class Conversion(NamedTuple):
    """One side's way with text. `convert` gives None where Windows fails."""

    label: str
    convert: Callable[[str], str | None]


def conversions_for(what: str, profiles: Sequence[WindowsProfile]) -> list[Conversion]:
    """`what` is `upper`, `idn`, or code pages joined by commas. Each page runs on each release."""
    if what == "upper":
        from nlscore.collation import to_upper

        return [Conversion(profile.title, partial(to_upper, profile=profile)) for profile in profiles]
    if what == "idn":
        return [_idn(profile) for profile in profiles]
    return [_code_page(name.strip(), profile) for profile in profiles for name in what.split(",")]


def _idn(profile: WindowsProfile) -> Conversion:
    from nlscore.idn import idn_to_ascii

    def convert(text: str) -> str | None:
        try:
            return idn_to_ascii(text, profile)
        except (UnsupportedError, LimitError):
            raise
        except NlsError:
            return None

    convert("a")  # A release without IDN is refused even when there are no values.
    return Conversion(profile.title, convert)


def _code_page(name: str, profile: WindowsProfile) -> Conversion:
    from nlscore.codepages import find_code_page

    try:
        page = find_code_page(name, profile)
    except UnknownNameError as error:
        raise UnknownNameError(f"what to compare must be order, upper, idn or a code page: {error}") from None
    return Conversion(f"{profile.title}, code page {page.number}", lambda text: page.encode(text).hex(" "))


class _Results(NamedTuple):
    """What a conversion makes of each row, and a byte for each that is 0 where it fails."""

    table: Table
    succeeds: bytes

    def value(self, index: int) -> Value:
        return self.table.value(index) if self.succeeds[index] else None


def compare_conversions(table: Table, conversions: Sequence[Conversion]) -> Iterator[tuple[Ledger, None]]:
    """What changes from each conversion to the next. There is no order to draw."""
    results = (_results(conversion, table) for conversion in conversions)
    for (old, new), sides in zip(pairwise(results), pairwise(conversions), strict=True):
        ledger, explain = Ledger(partial(_finding, table, old, new)), _explainer(*sides)
        changed = bytes(_changed(old, new))
        for change, index, other in _merges_and_splits(old, new) if any(changed) else ():
            ledger.add(change, index, other, explain(table.value(index if changed[index] else other)))
        for index in compress(count(), changed):
            ledger.add(Change.RESULT, index, index, explain(table.value(index)))
        yield ledger, None


def _results(conversion: Conversion, table: Table) -> _Results:
    results, succeeds = Table(table.width, table.of_rows), bytearray(b"\1") * len(table)

    def convert(index: int, cell: Cell) -> Cell:
        try:
            result = None if cell is None else conversion.convert(cell)
        except LimitError as error:
            raise LimitError(f"line {table.lines[index]}: {error}") from None
        if result is None and cell is not None:
            succeeds[index] = False
        return result

    for indexes, columns in table.blocks():
        results.extend([list(map(convert, indexes, cells)) for cells in columns], indexes)
    return _Results(results, bytes(succeeds))


def _changed(old: _Results, new: _Results) -> Iterator[bool]:
    for (indexes, before), (_, after) in zip(old.table.blocks(), new.table.blocks(), strict=True):
        for index, a, b in zip(indexes, spellings(before), spellings(after), strict=True):
            yield a != b and bool(old.succeeds[index] or new.succeeds[index])


def _merges_and_splits(old: _Results, new: _Results) -> Iterator[tuple[Change, int, int]]:
    """A value that fails on either side takes no part."""
    both = bytes(map(min, old.succeeds, new.succeeds))
    indexes = array("I", compress(count(), both))
    before, after = (first_equals(results.table.only(both), spellings) for results in (old, new))
    for change, firsts in (Change.MERGE, (before, after)), (Change.SPLIT, (after, before)):
        yield from ((change, indexes[index], indexes[other]) for index, other in newly_equal(*firsts))


def _finding(
    table: Table, old: _Results, new: _Results, change: Change, index: int, other: int, cause: Cause
) -> Finding:
    value, line = table.value(index), table.lines[index]
    if change is Change.RESULT:
        return Finding(change, value, line, None, None, old.value(index), new.value(index), cause)
    return Finding(change, value, line, table.value(other), table.lines[other], *_RELATIONS[change], cause)


def _explainer(before: Conversion, after: Conversion) -> Callable[[Value], Cause]:
    """Blames the first character that the sides convert differently on its own."""

    @cache
    def blame(character: str) -> Cause | None:
        differs = before.convert(character) != after.convert(character)
        return Cause(character, Reason.CONVERSION) if differs else None

    # One long value may be what very many others merge with.
    @lru_cache
    def explain(value: Value) -> Cause:
        text = "".join(filter(None, cells_of(value)))
        return next(filter(None, map(blame, text)), Cause("", Reason.CONTEXT))

    return explain
