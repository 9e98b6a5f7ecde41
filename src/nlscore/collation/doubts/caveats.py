"""The reasons why a collator's results may not be those of its release, whatever the values."""

from nlscore.collation.orders import OrderChoice, known_fault, lacks_order
from nlscore.collation.settings import MIN_WEIGHT, Settings
from nlscore.hooks.answers import Jamo
from nlscore.hooks.guarding import broken
from nlscore.hooks.registry import registry
from nlscore.locales import Locale
from nlscore.profile import WindowsProfile
from nlscore.table_choice import Fidelity
from nlscore.tables.weights import JAMO_SPECIAL

_SOME_IDEOGRAPHS = "".join(map(chr, range(0x4E00, 0x4E40)))


def caveats_of(
    profile: WindowsProfile, locale: Locale, choice: OrderChoice, settings: Settings
) -> tuple[str, ...]:
    caveats: list[str] = []
    if profile.table.caveat:
        caveats += filter(None, (profile.table.caveat, _stand_in_order(profile, locale, choice, settings)))
    if misfit := jamo_misfit(settings):
        if profile.table.fidelity in (Fidelity.EXACT, Fidelity.STAND_IN):
            raise broken(registry().lookup(profile.name)[0], misfit)
        caveats.append(f"The table is not of {profile.title}'s era, so Jamo are weighed wrongly: {misfit}.")
    if settings.order.inverse_casing:
        caveats.append(
            f"The table marks {locale.name} INVERSECASING, whose keys are unknown; it is not applied."
        )
    return tuple(caveats)


def _stand_in_order(profile: WindowsProfile, locale: Locale, choice: OrderChoice, settings: Settings) -> str:
    """What is missing, wrong or unmeasured in this one order."""
    if lacks_order(profile, locale, choice):
        used = f"that of {choice.listed_as.name}" if choice.listed_as else "the default order"
        return f"The stand-in has no order for {locale.name}, and uses {used} in place of the missing one."
    if locale.sort_three_bytes and _loses_third_bytes(settings):
        return (
            f"The stand-in's order for {locale.name} was made for three-byte weights, which this "
            "release does not apply to it: many ideographs differ only as accents do, and are equal "
            "if accents are ignored."
        )
    standing = known_fault(profile, locale) or (choice.listed_as and profile.rules.sort_table.locale_orders)
    return f"The order for {locale.name} {standing}." if standing else ""


def _loses_third_bytes(settings: Settings) -> bool:
    weights = list(map(settings.order.weight, _SOME_IDEOGRAPHS))
    as_accents = [
        w for w in weights if w.diacritic > MIN_WEIGHT and w.script not in settings.three_byte_scripts
    ]
    return len(as_accents) > len(weights) // 2


def jamo_misfit(settings: Settings) -> str:
    """Why the release's way of weighing Jamo cannot be the table's, if the table shows that."""
    order, strategy = settings.order, settings.jamo
    if not isinstance(strategy, Jamo):
        return ""
    first, hangul = order.weight("\u1100"), order.weight("\uac00").script
    suitable = set(Jamo)
    if "\ua960" in order.jamo:  # the extended blocks came with the flat table
        suitable = {Jamo.FLAT_TABLE}
    elif first.script == JAMO_SPECIAL and first.diacritic == hangul != first.primary:
        suitable = {Jamo.STATE_MACHINE}
    elif first.script == JAMO_SPECIAL and first.primary == hangul != first.diacritic:
        suitable = {
            Jamo.STATE_MACHINE_SWAPPED,
            *([] if any(len(units) > 1 for units in order.jamo) else [Jamo.FLAT_TABLE]),
        }
    if strategy in suitable:
        return ""
    names = " or ".join(sorted(f"Jamo.{member.name}" for member in suitable))
    return f"Jamo.{strategy.name} does not suit the table's fields, which are those of {names}"
