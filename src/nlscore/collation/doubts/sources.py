"""The doubts of one order, from what its table and its plugin state."""

import csv
from collections.abc import Iterator, Mapping
from functools import lru_cache

from nlscore.collation.doubts.caveats import jamo_misfit
from nlscore.collation.doubts.concerns import Concern, concern_of, marks_of
from nlscore.collation.orders import OrderChoice, doubt_about, known_fault, lacks_order
from nlscore.collation.settings import Settings
from nlscore.errors import TableError
from nlscore.hooks.doubts import Doubt, DoubtList, Doubts, unit_ranges
from nlscore.locales import Locale, lineage
from nlscore.profile import WindowsProfile
from nlscore.table_choice import Fidelity

_JAMO = "1100-11FF A960-A97F D7B0-D7FF"
_EVERY_LOCALE = -1
_WRONG_IN_PLACES = "the order for {} is wrong in places"


def concerns_of(
    profile: WindowsProfile, locale: Locale, choice: OrderChoice, settings: Settings
) -> Iterator[Concern]:
    table = profile.table
    if table.doubts is not None:
        yield from stated_concerns(table.doubts, profile, locale, choice, table.remedy)
    elif table.fidelity is Fidelity.STAND_IN:
        fault = _fault(profile, locale, choice)
        yield Concern(None, "it runs on a stand-in table" + (fault and f" and {fault}"), table.remedy)
    if doubt := doubt_about(table.layers(), choice):
        yield Concern(None, f"the order for {locale.name} is approximate ({doubt})")
    if settings.order.inverse_casing:
        yield Concern(None, f"the keys of capitals in {locale.name} are not known")
    if jamo_misfit(settings):
        yield concern_of(Doubt(_JAMO, "the table is of another era", remedy="name the table's own release"))


def stated_concerns(
    doubts: Doubts, profile: WindowsProfile, locale: Locale, choice: OrderChoice, remedy: str
) -> Iterator[Concern]:
    fault = _fault(profile, locale, choice)
    is_default = choice.listed_as is None and not fault
    names = {member.name.lower() for member in lineage(locale)}
    for doubt in doubts:
        if isinstance(doubt, DoubtList):
            yield from _listed(doubt, locale, fault, remedy)
        elif doubt.locales and names.isdisjoint(map(str.lower, doubt.locales)):
            continue
        elif not doubt.locale_orders:
            yield concern_of(doubt, remedy)
        elif not is_default:
            reason = doubt.reason or fault or f"the order for {locale.name} has not been measured"
            yield concern_of(doubt, remedy)._replace(reason=reason)


def _fault(profile: WindowsProfile, locale: Locale, choice: OrderChoice) -> str:
    """A clause on what is known to be amiss with the stand-in's order for this locale."""
    if lacks_order(profile, locale, choice):
        return f"the order for {locale.name} is missing"
    is_faulty = profile.table.fidelity is Fidelity.STAND_IN and known_fault(profile, locale)
    return _WRONG_IN_PLACES.format(locale.name) if is_faulty else ""


def _listed(doubts: DoubtList, locale: Locale, fault: str, remedy: str) -> Iterator[Concern]:
    rows = _rows(doubts)
    lcids = (lcid for member in lineage(locale) for lcid in (member.lcid, member.sort_lcid))
    own = next((rows[lcid] for lcid in lcids if lcid is not None and lcid in rows), None)
    if own is not None:
        yield Concern(marks_of(own), fault or _WRONG_IN_PLACES.format(locale.name), remedy)
    elif fault:  # with no row to say which characters it touches
        yield Concern(None, fault, remedy)
    yield Concern(marks_of(rows.get(_EVERY_LOCALE, ())), "", remedy)


@lru_cache(maxsize=8)
def _rows(doubts: DoubtList) -> Mapping[int, tuple[range, ...]]:
    rows: dict[int, tuple[range, ...]] = {}
    line = 0
    try:
        for line, row in enumerate(csv.reader(doubts.file.read_text("utf-8-sig").splitlines()), 1):  # noqa: B007
            if row and row[0] == doubts.release:
                _, lcids, spelt = row
                units = unit_ranges(spelt)
                for word in lcids.split():
                    lcid = _EVERY_LOCALE if word == "*" else int(word, 16)
                    rows[lcid] = rows.get(lcid, ()) + units
    except (OSError, ValueError, csv.Error) as error:
        raise TableError(f"{doubts.file}{f', line {line}' if line else ''}: {error}") from error
    if not rows:  # Taken as no doubts, a slip in the name would vouch for everything.
        raise TableError(f"{doubts.file} lists no doubtful units for {doubts.release!r}")
    return rows
