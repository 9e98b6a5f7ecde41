"""Finds every set of flags with which the orders of one release give a text a certain key."""

from collections.abc import Iterator

from nlscore.collation.collator import QuietCollator
from nlscore.collation.orders import has_own_casing
from nlscore.flags import SortFlags
from nlscore.profile import WindowsProfile
from nlscore.reports.identify.flag_patterns import subsets

# These decide which rule weighs a character. Of the other flags, all but the next only blank out weights.
_SHAPING = int(SortFlags.IGNORE_SYMBOLS | SortFlags.DIGITS_AS_NUMBERS | SortFlags.STRING_SORT)
# This one chooses another set of a locale's exceptions, so it is searched as if it were another order.
_CASING = int(SortFlags.LINGUISTIC_CASING)
# Its key shows whether an order weighs accents from the end, which a text may hide until a flag is set.
_ACCENT_PROBE = "0\u03010"

_Behaviour = tuple[bytes, ...]


class KeySearch:
    """Orders and flags that weigh the text alike are searched once, and only if the primary weights fit."""

    def __init__(self, profile: WindowsProfile, text: str, key: bytes) -> None:
        self._profile, self._text, self._key = profile, text, key
        self._accepted = int(profile.rules.sort_flags)
        self._blanking = self._accepted & ~_SHAPING & ~_CASING
        self._of_orders: dict[tuple[_Behaviour, bytes], list[int]] = {}
        self._of_shapes: dict[_Behaviour, list[int]] = {}

    def flag_sets(self, locale: str) -> frozenset[int]:
        """Every set of flags with which the locale gives the key."""
        plain = self._in_order(locale, 0)
        if not self._accepted & _CASING:
            return frozenset(plain)
        cased = self._in_order(locale, _CASING) if has_own_casing(self._profile, locale) else plain
        return frozenset([*plain, *(flags | _CASING for flags in cased)])

    def _in_order(self, locale: str, casing: int) -> list[int]:
        # Only as a symbol does punctuation show all its weights.
        as_symbols = self._key_with(locale, casing | self._accepted & SortFlags.STRING_SORT)
        behaviour = self._behaviour(locale, casing), as_symbols
        if behaviour not in self._of_orders:
            self._of_orders[behaviour] = list(self._shapes_and_blankings(locale, casing))
        return self._of_orders[behaviour]

    def _shapes_and_blankings(self, locale: str, casing: int) -> Iterator[int]:
        for shape in subsets(self._accepted & _SHAPING):
            behaviour = self._behaviour(locale, casing | shape)
            if behaviour not in self._of_shapes:
                self._of_shapes[behaviour] = [
                    blanking
                    for blanking in (subsets(self._blanking) if self._may_fit(behaviour) else ())
                    if self._key_with(locale, casing | shape | blanking) == self._key
                ]
            yield from (shape | blanking for blanking in self._of_shapes[behaviour])

    def _behaviour(self, locale: str, flags: int) -> _Behaviour:
        """The text's key with everything blanked and with nothing, and then the probe's."""
        unblanked = QuietCollator(self._profile, locale, flags).sort_keys([self._text, _ACCENT_PROBE])
        return self._key_with(locale, flags | self._blanking), *unblanked

    def _may_fit(self, behaviour: _Behaviour) -> bool:
        """Blanking changes no primary weight, except by making two Hungarian letters a double one."""
        blanked, unblanked, wanted = (key.partition(b"\x01")[0] for key in (*behaviour[:2], self._key))
        return blanked != unblanked or unblanked == wanted

    def _key_with(self, locale: str, flags: int) -> bytes:
        return QuietCollator(self._profile, locale, flags).sort_key(self._text)
