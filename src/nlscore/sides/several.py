"""One question put to several sides, with the sides that agree shown as one group."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

from attrs import Factory, frozen

from nlscore.collation.doubts.warning import quietly, warn
from nlscore.collation.doubts.watch import doubts_on_lines
from nlscore.errors import UnsupportedError
from nlscore.hooks.registry import registry
from nlscore.protocol import BaseCollator, Exact, Trace
from nlscore.sides.cases import Cases, cases_of
from nlscore.sides.lookup import DEFAULT_LOCALE, collator_for, options_of
from nlscore.sides.naming import expanded, in_locale, split_names, summary
from nlscore.tables.source import TablePath

R = TypeVar("R")


@frozen
class Agreement(Generic[R]):
    """The sides that give one result, by their names as typed."""

    sides: tuple[str, ...]
    result: R

    @property
    def label(self) -> str:
        """The sides in short, such as `nt4 to 2003, 10`."""
        return summary(self.sides)


@frozen
class Refusal:
    """The releases that `all` brought in and that cannot answer, as when they lack a flag."""

    sides: tuple[str, ...]
    reason: str

    @property
    def label(self) -> str:
        """The sides in short, such as `nt4 to 2008`."""
        return summary(self.sides)


@frozen
class Answers(Generic[R]):
    """What several sides answer. Iterating gives the `groups`, in the order of their first sides.

    `doubts` has the sentences of each side whose answer may be wrong for these values. Each tuple of
    `shared_stand_ins` names sides that agree on one table while some are in doubt, which proves nothing.
    """

    groups: tuple[Agreement[R], ...]
    refusals: tuple[Refusal, ...] = ()
    doubts: Mapping[str, Sequence[str]] = Factory(dict)
    shared_stand_ins: tuple[tuple[str, ...], ...] = ()

    @property
    def agree(self) -> bool:
        """Whether all the sides that answer give the same result."""
        return len(self.groups) == 1

    def __iter__(self) -> Iterator[Agreement[R]]:
        return iter(self.groups)


class _Member(NamedTuple):
    name: str
    side: str | BaseCollator
    locale: str | int | None
    may_refuse: bool


class Sides:
    """Several orders that are asked together, such as `Sides("all")` or `Sides(["xp", "10:sv-SE", "uca"])`.

    `sides` holds names or collators, and a single string is split at its commas. `all` stands for every
    release, those that you added too, wherever the name of a release may stand, as in `ntfs:all`.
    The other arguments are those of `collator_for`, except that `locale` may also be a list.

    A release that `all` brought in and that lacks one of the flags becomes a `Refusal`; for a side that you
    named, that is an error. Each question gives at most one `ApproximateTableWarning`, for all its sides.
    """

    def __init__(
        self,
        sides: str | Iterable[str | BaseCollator],
        *,
        locale: str | int | Sequence[str | int] | None = None,
        flags: int = 0,
        exact: Exact = False,
        table: "TablePath | None" = None,
    ) -> None:
        locales = [locale] if isinstance(locale, str | int) else list(locale or ())
        typed = split_names(sides) if isinstance(sides, str) else sides
        self._members = [member for side in typed for member in _members(side, locales)]
        self._flags, self._exact, self._table = flags, exact, table
        if not self._members:
            raise UnsupportedError("name at least one side, such as xp,10 or all")
        if table and any(member.may_refuse for member in self._members):
            raise UnsupportedError(
                "`all` would put every release on the one table; "
                "`nlscore tables add PATH -w NAME --extends RELEASE` makes it a release beside the others"
            )

    @property
    def names(self) -> tuple[str, ...]:
        """The name of each side, with `all` spelt out."""
        return tuple(member.name for member in self._members)

    def __repr__(self) -> str:
        return f"<Sides {summary(self.names)}>"

    def collators(self) -> list[BaseCollator]:
        """The collator of each of `names`, built without a warning. Here a refusal is an error."""
        return [self._collator(member) for member in self._members]

    def answering(self) -> list[tuple[str, BaseCollator]]:
        """The name and the collator of each side that does not refuse."""
        return list(self._built[0])

    def cases(self) -> list[Cases]:
        """For each of `names`, its `title` and its functions `upper` and `lower`."""
        return [cases for _, cases in self._cases]

    def compare(self, a: str, b: str) -> Answers[int]:
        """-1, 0 or 1 as `a` sorts before, with or after `b`."""
        return self.ask(lambda collator: collator.compare(a, b), [a, b])

    def sort_key(self, text: str) -> Answers[bytes]:
        """The sort key of the text."""
        return self.ask(lambda collator: collator.sort_key(text), [text])

    def sorted(self, texts: Iterable[str], reverse: bool = False) -> Answers[list[str]]:
        """The texts in order. Equal texts keep their order, so a tie may pass for agreement."""
        held = list(texts)
        return self.ask(lambda collator: collator.sorted(held, reverse=reverse), held)

    def trace(self, text: str) -> Answers[Trace]:
        """The rules and weights behind the key of the text."""
        return self.ask(lambda collator: collator.trace(text), [text])

    def upper(self, text: str) -> Answers[str]:
        """The text in upper case. The sides must be releases, `ntfs:RELEASE` or SQL Server's collations."""
        return self._ask_cases(lambda cases: cases.upper(text))

    def lower(self, text: str) -> Answers[str]:
        """The text in lower case, on the same sides as `upper`."""
        return self._ask_cases(lambda cases: cases.lower(text))

    def ask(
        self,
        question: Callable[[BaseCollator], R],
        values: Sequence[str | None],
        lines: Sequence[int] | None = None,
    ) -> Answers[R]:
        """What any function gives for each side's collator.

        The doubts are those that `values` meet, and they name a value's line if you give the `lines`.
        """
        collators, refusals = self._built
        groups = grouped((name, question(collator)) for name, collator in collators)
        doubts = {
            name: found
            for name, collator in collators
            if (found := doubts_on_lines(collator, values, lines) if lines else collator.doubts(values))
        }
        tables = {name: collator.table_title or collator.stand_in for name, collator in collators}
        shared = tuple(
            sharers.sides
            for group in groups
            for sharers in grouped((name, tables[name]) for name in dict.fromkeys(group.sides))
            if sharers.result and len(sharers.sides) > 1 and not doubts.keys().isdisjoint(sharers.sides)
        )
        if doubts:
            warn(_warning(doubts, bool(shared)))
        return Answers(groups, refusals, doubts, shared)

    def _ask_cases(self, question: Callable[[Cases], R]) -> Answers[R]:
        return Answers(grouped((name, question(cases)) for name, cases in self._cases))

    @cached_property
    def _cases(self) -> list[tuple[str, Cases]]:
        return [(member.name, cases_of(member.side, member.locale, self._table)) for member in self._members]

    @cached_property
    def _built(self) -> tuple[list[tuple[str, BaseCollator]], tuple[Refusal, ...]]:
        collators, errors = [], []
        for member in self._members:
            try:
                collators.append((member.name, self._collator(member)))
            except UnsupportedError as error:
                if not member.may_refuse:
                    raise
                errors.append((member.name, error))
        if not collators:
            raise errors[-1][1]
        reasons = grouped((name, _reason(error)) for name, error in errors)
        return collators, tuple(Refusal(group.sides, group.result) for group in reasons)

    def _collator(self, member: _Member) -> BaseCollator:
        locale = DEFAULT_LOCALE if member.locale is None else member.locale
        with quietly():
            return collator_for(
                member.side, locale=locale, flags=self._flags, exact=self._exact, table=self._table
            )


def grouped(results: Iterable[tuple[str, R]]) -> tuple[Agreement[R], ...]:
    """The named results, with those that are equal as one. Only one of each is kept in memory."""
    groups: list[tuple[list[str], R]] = []
    for name, result in results:
        if (names := next((names for names, known in groups if known == result), None)) is None:
            groups.append((names := [], result))
        names.append(name)
    return tuple(Agreement(tuple(names), result) for names, result in groups)


def _members(side: str | BaseCollator, locales: Sequence[str | int]) -> Iterator[_Member]:
    if isinstance(side, BaseCollator):
        yield _Member(side.label, side, None, False)
        return
    for name in (names := expanded(side)):
        heeded = locales if "locale" in options_of(name) else ()
        if not heeded:
            yield _Member(name, name, None, names != [side])
        for locale in heeded:
            yield _Member(in_locale(name, locale) if len(heeded) > 1 else name, name, locale, names != [side])


def _reason(error: UnsupportedError) -> str:
    """The first clause of an error, in words that fit every release that gives it."""
    clause = str(error).partition(";")[0]
    for title in sorted((release.title for release in registry().releases()), key=len, reverse=True):
        clause = clause.replace(title, "the release")
    return clause


def _warning(doubts: Mapping[str, Sequence[str]], is_shared: bool) -> str:
    first, *others = (sentence for sentences in doubts.values() for sentence in sentences)
    if not others:
        return first
    sharing = " (some of which agree on a stand-in table that they share)" if is_shared else ""
    return f"this may be wrong on {summary(doubts)}{sharing}; name one to see why"
