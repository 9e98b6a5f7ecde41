"""Finds every set of flags with which the orders of one release give a text a certain key."""

from collections.abc import Hashable, Iterator

from attrs import asdict

from nlscore._support.utf16 import to_units
from nlscore.collation.collator import QuietCollator
from nlscore.collation.orders import choose_order, governing_lcid, has_own_casing, locale_in
from nlscore.collation.settings import Settings, make_settings
from nlscore.flags import SortFlags
from nlscore.limits import checked
from nlscore.profile import WindowsProfile
from nlscore.reports.identify.flag_patterns import subsets
from nlscore.tables.compiled.sort_table import load_order
from nlscore.tables.weights import EXPANSION, JAMO_SPECIAL

# These decide which rule weighs a character. Of the other flags, all but the next only blank out weights.
_SHAPING = int(SortFlags.IGNORE_SYMBOLS | SortFlags.DIGITS_AS_NUMBERS | SortFlags.STRING_SORT)
# This one chooses another set of a locale's exceptions, so it is searched as if it were another order.
_CASING = int(SortFlags.LINGUISTIC_CASING)
# Beyond this, weighing a text in Python takes longer than setting up a kernel for it.
_LONGEST_FOR_PYTHON = 64


class _Trial:
    """One text in one order, which is loaded only as far as the text needs it."""

    def __init__(self, profile: WindowsProfile, locale: str, casing: int, text: str) -> None:
        self._profile, self._locale, self._casing, self._text = profile, locale, casing, text
        self._units = to_units(text)
        layers = profile.table.layers()
        known = locale_in(layers, locale)
        choice = choose_order(layers, known)
        self._order = load_order(layers, choice.indexes, bool(casing), only_for=self._units)
        self._lcid = governing_lcid(known, choice)

    def _settings(self, flags: int) -> Settings:
        return make_settings(self._order, SortFlags(flags | self._casing), self._profile.rules, self._lcid)

    def key(self, flags: int) -> bytes:
        if len(self._text) > _LONGEST_FOR_PYTHON:
            return QuietCollator(self._profile, self._locale, flags | self._casing).sort_key(self._text)
        from nlscore.collation.reference.algorithm import Reference

        return Reference(self._settings(flags)).full_key(self._text)

    def evidence(self) -> Hashable:
        """All that the order gives to the text's keys. Most orders of most releases give the same."""
        order, settings = self._order, asdict(self._settings(0), recurse=False)
        contractions = {units: row for units, row in order.contractions.items() if units in self._units}
        weights = [*map(order.weight, dict.fromkeys(self._units)), *contractions.values()]
        members = [tuple(order.expanded(w)) if w.script == EXPANSION else w for w in weights]
        lengths = settings.pop("contraction_lengths")
        del settings["order"]
        traits = [getattr(order, trait) for trait in order._field_defaults]
        # Jamo take the weights of syllables that are not in the text, whatever the flags.
        of_jamo = any(weight.script == JAMO_SPECIAL for weight in weights)
        return (
            *settings.values(),
            *traits,
            tuple(members),
            tuple((units, len(units) in lengths.get(units[0], ())) for units in contractions),
            self.key(0) if of_jamo else None,
        )


class KeySearch:
    """Orders and flags that weigh the text alike are searched once, and only if the primary weights fit."""

    def __init__(self, text: str, key: bytes) -> None:
        self._text, self._key = checked(text), key
        self._found: dict[Hashable, list[int]] = {}

    def flag_sets(self, profile: WindowsProfile, locale: str) -> frozenset[int]:
        """Every set of flags with which the locale gives the key."""
        plain = self._in_order(profile, locale, 0)
        if not profile.rules.sort_flags & _CASING:
            return frozenset(plain)
        cased = self._in_order(profile, locale, _CASING) if has_own_casing(profile, locale) else plain
        return frozenset([*plain, *(flags | _CASING for flags in cased)])

    def _in_order(self, profile: WindowsProfile, locale: str, casing: int) -> list[int]:
        trial, accepted = _Trial(profile, locale, casing, self._text), int(profile.rules.sort_flags)
        evidence = accepted, trial.evidence()
        if evidence not in self._found:
            self._found[evidence] = list(self._shapes_and_blankings(trial, accepted))
        return self._found[evidence]

    def _shapes_and_blankings(self, trial: _Trial, accepted: int) -> Iterator[int]:
        blanking = accepted & ~_SHAPING & ~_CASING
        of_shapes: dict[tuple[bytes, bytes], list[int]] = {}
        for shape in subsets(accepted & _SHAPING):
            extremes = trial.key(shape), trial.key(shape | blanking)
            if extremes not in of_shapes:
                candidates = subsets(blanking) if self._may_fit(*extremes) else ()
                of_shapes[extremes] = [flags for flags in candidates if trial.key(shape | flags) == self._key]
            yield from (shape | flags for flags in of_shapes[extremes])

    def _may_fit(self, unblanked: bytes, blanked: bytes) -> bool:
        """Blanking changes no primary weight, except by making two Hungarian letters a double one."""
        least, most, wanted = (key.partition(b"\x01")[0] for key in (unblanked, blanked, self._key))
        return least != most or least == wanted
