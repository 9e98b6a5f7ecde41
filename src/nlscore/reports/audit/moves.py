"""How a column's text is compared before the move and after it."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

from attrs import frozen

from nlscore.databases.collations import Collations, quiet_collator
from nlscore.databases.schema import NARROW_TYPES, SQL_SERVER, SQLITE, Column, Schema
from nlscore.protocol import BaseCollator
from nlscore.reports.diff.causes import explainer_for
from nlscore.reports.diff.findings import Cause
from nlscore.reports.render import wording
from nlscore.targets.postgresql import UNSTORABLE

SOURCE, DESTINATION = SIDES = 0, 1
_PRIVATE_PLANE = 0x100000
_MOST_NAMED = 3

# Pairs that tell what a collation ignores, whatever the rows hold. Some languages part a from ä, or i from I.
_PROBES = {
    "case": [("a", "A")],
    "accents": [("e", "é"), ("o", "ô"), ("е", "ё"), ("α", "ά")],
    "trailing spaces": [("a", "a ")],
    "punctuation": [("ab", "a-b"), ("ab", "a.b")],
    "the spelling of ß or æ": [("ss", "ß"), ("ae", "æ")],
    "how accents are composed": [("é", "e\u0301")],
    "width": [("a", "ａ")],
    "the kind of kana": [("あ", "ア")],
    "invisible characters": [("ab", "a\u200db")],
}


def is_sql_server(collator: BaseCollator) -> bool:
    return hasattr(collator, "collation") and hasattr(collator, "code_page")


def is_postgresql(collator: BaseCollator) -> bool:
    return getattr(collator, "product", None) == "PostgreSQL"


@frozen(slots=False)
class Move:
    """The collator on each side, and whether the type there drops trailing spaces before it compares."""

    collators: tuple[BaseCollator, BaseCollator]
    trims: tuple[bool, bool]

    def refuses(self, text: str) -> bool:
        """Whether the destination cannot take the text at all."""
        return is_postgresql(self.collators[DESTINATION]) and bool(UNSTORABLE.search(text))

    def stored(self, side: int, text: str) -> str:
        """What a side with a code page makes of the text."""
        return str(getattr(self.collators[side], "stored", str)(text))

    def weighed(self, side: int, values: Sequence[str], has_refused: bool) -> Sequence[str]:
        """What to give the side's collator. A value that it refuses is respelt, to equal no other."""
        if self.trims[side]:
            values = [value.rstrip(" ") for value in values]
        if has_refused and side == DESTINATION:
            return [UNSTORABLE.sub(lambda c: chr(_PRIVATE_PLANE + ord(c[0])), each) for each in values]
        return values

    def cause(self, a: str, b: str) -> str | None:
        """A sentence on the character that the sides treat differently in these two."""
        if self.refuses(a + b):
            return None
        if self.trims[DESTINATION]:
            a, b = a.rstrip(" "), b.rstrip(" ")
        before, after = (collator.compare(a, b) for collator in self.collators)
        if before == after:
            return None
        cause = self._explain(a, b)
        return f"{wording.subject(cause)} {wording.predicate(cause, ('the source', 'the destination'))}"

    @cached_property
    def _explain(self) -> Callable[[str, str], Cause]:
        return explainer_for(*self.collators)

    @cached_property
    def ignored_only(self) -> tuple[list[str], list[str]]:
        """For each side, the kinds of difference that it ignores and the other does not."""
        found: tuple[list[str], list[str]] = [], []
        for kind, pairs in _PROBES.items():
            held = [pair for pair in pairs if all(self.stored(SOURCE, text) == text for text in pair)]
            verdicts = {(self._equal(SOURCE, pair), self._equal(DESTINATION, pair)) for pair in held}
            for side, verdict in zip(SIDES, ((True, False), (False, True)), strict=True):
                if verdict in verdicts:
                    found[side].append(kind)
        return found

    def _equal(self, side: int, pair: tuple[str, str]) -> bool:
        return self.collators[side].compare(*self.weighed(side, pair, False)) == 0


class Moves:
    """Each column's move, made once for all columns that share it."""

    def __init__(self, schema: Schema, destination: BaseCollator, collation: str | None) -> None:
        self.destination = destination
        self._dialect, self._collations = schema.dialect, Collations(schema, collation)
        self._made: dict[tuple[str | None, str], Move] = {}

    def of(self, column: Column) -> Move:
        """An `UnknownNameError` says why the column has none."""
        kind = self._collations.side_of(column), column.type
        if kind not in self._made:
            # SQLite takes the name of a padded type, and pads nothing.
            trims = column.padded and self._dialect != SQLITE, column.padded
            collators = self._collations.collator_of(column), self._destination_of(column)
            self._made[kind] = Move(collators, trims)
        return self._made[kind]

    def _destination_of(self, column: Column) -> BaseCollator:
        """From one of SQL Server's collations to another, a varchar stays a varchar."""
        if self._dialect == SQL_SERVER and column.type in NARROW_TYPES:
            return self._narrow_destination
        return self.destination

    @cached_property
    def _narrow_destination(self) -> BaseCollator:
        collation = getattr(self.destination, "collation", None)
        if collation and is_sql_server(self.destination) and collation.code_page:
            return quiet_collator(f"varchar:{collation.name}")
        return self.destination


def ignored_only(moves: Iterable[Move | None], side: int) -> str:
    """`case or width`: what the side alone ignores in any of these columns."""
    kinds = {kind for move in moves if move for kind in move.ignored_only[side]}
    names = [kind for kind in _PROBES if kind in kinds] or [""]
    *others, last = [*names[:_MOST_NAMED], "the like"] if len(names) > _MOST_NAMED + 1 else names
    return f"{', '.join(others)} or {last}" if others else last
