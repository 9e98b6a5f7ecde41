"""The reasons why a collator's results may not be those of its release."""

from nlscore.collation.orders import OrderChoice, lacks_order
from nlscore.collation.settings import MIN_WEIGHT, Settings
from nlscore.locales import Locale
from nlscore.profile import WindowsProfile

_SOME_IDEOGRAPHS = "".join(map(chr, range(0x4E00, 0x4E40)))


def caveats_of(
    profile: WindowsProfile, locale: Locale, choice: OrderChoice, settings: Settings
) -> tuple[str, ...]:
    caveats = []
    if profile.table.caveat:
        caveats.append(profile.table.caveat)
        if lacks_order(locale, choice):
            used = f"that of {choice.listed_as.name}" if choice.listed_as else "the default order"
            caveats.append(f"The stand-in has no order for {locale.name}, and uses {used}.")
        elif locale.sort_three_bytes and _loses_third_bytes(settings):
            caveats.append(
                f"The stand-in's order for {locale.name} was made for three-byte weights, which this "
                "release does not apply to it: many ideographs differ only as accents do, and are equal "
                "if accents are ignored."
            )
    if settings.order.inverse_casing:
        caveats.append(
            f"The table marks {locale.name} INVERSECASING, whose keys are unknown; it is not applied."
        )
    return tuple(caveats)


def _loses_third_bytes(settings: Settings) -> bool:
    weights = list(map(settings.order.weight, _SOME_IDEOGRAPHS))
    as_accents = [
        w for w in weights if w.diacritic > MIN_WEIGHT and w.script not in settings.three_byte_scripts
    ]
    return len(as_accents) > len(weights) // 2
