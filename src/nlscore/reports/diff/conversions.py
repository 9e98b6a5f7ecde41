"""Compares what releases make of the same values: upper case, the bytes of a code page, or an IDN."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache, partial
from itertools import pairwise
from typing import NamedTuple

from nlscore.errors import LimitError, NlsError, UnknownNameError, UnsupportedError
from nlscore.profile import WindowsProfile
from nlscore.reports.diff.changes import newly_equal
from nlscore.reports.diff.findings import Cause, Change, Finding, Reason
from nlscore.reports.distinct import Distinct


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


def compare_conversions(
    values: Distinct, conversions: Sequence[Conversion]
) -> Iterator[tuple[list[Finding], None]]:
    """What changes from each conversion to the next. There is no order to draw."""
    results = ((conversion, list(_results(conversion, values))) for conversion in conversions)
    for (before, old), (after, new) in pairwise(results):
        yield list(_findings(values, old, new, _explainer(before, after))), None


def _results(conversion: Conversion, values: Distinct) -> Iterator[str | None]:
    for text, line in zip(values.texts, values.lines, strict=True):
        try:
            yield conversion.convert(text)
        except LimitError as error:
            raise LimitError(f"line {line}: {error}") from None


def _findings(
    values: Distinct, old: list[str | None], new: list[str | None], explain: Callable[[str], Cause]
) -> Iterator[Finding]:
    texts, lines, _ = values
    for change, keys, relations in (
        (Change.MERGE, (old, new), ("unequal", "equal")),
        (Change.SPLIT, (new, old), ("equal", "unequal")),
    ):
        for index, other in newly_equal(*keys):
            cause = explain(texts[index if old[index] != new[index] else other])
            yield Finding(change, texts[index], lines[index], texts[other], lines[other], *relations, cause)
    for text, line, before, after in zip(texts, lines, old, new, strict=True):
        if before != after:
            yield Finding(Change.RESULT, text, line, None, None, before, after, explain(text))


def _explainer(before: Conversion, after: Conversion) -> Callable[[str], Cause]:
    """Blames the first character that the sides convert differently on its own."""

    @cache
    def blame(character: str) -> Cause | None:
        differs = before.convert(character) != after.convert(character)
        return Cause(character, Reason.CONVERSION) if differs else None

    # One long value may be what very many others merge with.
    @lru_cache
    def explain(text: str) -> Cause:
        return next(filter(None, map(blame, text)), Cause("", Reason.CONTEXT))

    return explain
