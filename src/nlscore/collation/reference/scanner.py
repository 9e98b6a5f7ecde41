"""The reference algorithm: UTF-16 units in, elements out (sections 3.1.5.2.4 to 3.1.5.2.14).

Where this departs from the specification's pseudocode, it follows keys recorded on Windows.
docs/evidence/collation.md lists each rule with its evidence.
"""

from collections.abc import Iterator

from nlscore.collation.reference import jamo, kana, numbers
from nlscore.collation.reference.elements import Element, Rule
from nlscore.collation.settings import MIN_WEIGHT, WIDTH_BIT, Settings
from nlscore.hooks.answers import Punctuation
from nlscore.tables import weights as scripts
from nlscore.tables.weights import Weight

# A repeat mark with nothing to repeat sorts after everything else.
_NOTHING_TO_REPEAT = b"\xff\xff"


class Scanner:
    """One pass over one text. `comparing` selects the few rules in which comparison differs from keys.

    After `most_numbers` numbers, digits weigh one by one whatever the flags.
    """

    def __init__(
        self, settings: Settings, units: str, comparing: bool = False, most_numbers: int | None = None
    ) -> None:
        self._settings = settings
        self._order = settings.order
        self._units = units
        self._comparing = comparing
        self._numbers_left = settings.numbers * (len(units) if most_numbers is None else most_numbers)
        # The last repeat mark and what it repeated, so that a run of them is not searched again and again.
        self._last_repeat: tuple[int, Weight | None] = (-1, None)

    def __iter__(self) -> Iterator[Element]:
        index = 0
        while index < len(self._units):
            for element in self._elements_at(index):
                yield element
            index = element.end

    def _elements_at(self, index: int) -> list[Element]:
        weight = self._order.weight(self._units[index])
        if self._is_doubled(index, weight) and (found := self._contraction(index + 1)):
            return [
                element._replace(rule=Rule.DOUBLING) for element in self._weigh(index, index + 1, found[1])
            ]
        if found := self._contraction(index):
            if found[1].script == scripts.UNSORTABLE:
                return [Element(index, found[0], Rule.NO_WEIGHT)]
            return [element._replace(rule=Rule.CONTRACTION) for element in self._weigh(index, *found)]
        if weight.script == scripts.JAMO_SPECIAL:
            return [self._jamo(index)]
        if self._numbers_left and self._is_digit(weight) and (run := numbers.read(self._units, index)):
            self._numbers_left -= 1
            _, _, diacritic, case = self._settings.masked(weight)
            return [self._element(index, run[0], Rule.NUMBER, run[1], diacritic, case)]
        return self._weigh(index, index + 1, weight)

    def _contraction(self, index: int) -> tuple[int, Weight] | None:
        """The end and weight of the longest contraction here. One may start at a unit of any script."""
        for length in self._settings.contraction_lengths.get(self._units[index], ()):
            end = index + length
            if end <= len(self._units) and (units := self._units[index:end]) in self._order.contractions:
                return end, self._order.contractions[units]
        return None

    def _is_doubled(self, index: int, weight: Weight) -> bool:
        """Section 3.1.5.2.5: Hungarian writes dzsdzs as ddzs."""
        if not self._order.double_contractions or index + 1 == len(self._units):
            return False
        return self._settings.masked(weight) == self._settings.masked(
            self._order.weight(self._units[index + 1])
        )

    def _is_digit(self, weight: Weight) -> bool:
        return weight.script == self._settings.last_symbol_script + 1

    def _weigh(self, start: int, end: int, weight: Weight) -> list[Element]:
        if weight.script == scripts.EXPANSION:
            members = self._order.expanded(weight)
            return [self._member(start, end, self._settings.masked(member)) for member in members]
        return [self._single(start, end, weight)]

    def _single(self, start: int, end: int, raw: Weight) -> Element:
        settings = self._settings
        weight = settings.masked(raw)
        if weight.script == scripts.UNSORTABLE:
            return Element(start, end, Rule.NO_WEIGHT)
        if weight.script == scripts.NONSPACE_MARK:
            return self._mark(start, end, Rule.MARK, weight)
        if weight.script == scripts.KANA_SPECIAL:
            weight = self._masked_kana(raw)
            return (
                self._repeat(start, end, weight)
                if kana.is_repeating(weight)
                else self._kana(start, end, weight)
            )
        if weight.script == scripts.EXTENSION_A:
            primary = self._primary(*settings.script5_prefix) + bytes([weight.primary, weight.diacritic])
            return self._element(start, end, Rule.SCRIPT_5, primary, MIN_WEIGHT, MIN_WEIGHT)
        if weight.script > settings.last_symbol_script or weight.script < scripts.PUNCTUATION:
            return self._plain(start, end, Rule.DIGIT if self._is_digit(weight) else Rule.LETTER, weight)
        if settings.ignore_symbols:
            return Element(start, end, Rule.IGNORED)
        if weight.script == scripts.PUNCTUATION and not settings.string_sort:
            return self._punctuation(start, end, raw)
        return self._plain(start, end, Rule.SYMBOL, weight)

    def _primary(self, script: int, primary: int) -> bytes:
        return bytes([self._settings.script_map[script], primary])

    def _element(
        self,
        start: int,
        end: int,
        rule: Rule,
        primary: bytes,
        diacritic: int | None,
        case: int,
        groups: bytes = b"",
    ) -> Element:
        diacritics = bytes([diacritic]) if self._settings.has_diacritics and diacritic is not None else b""
        return Element(
            start, end, rule, primary, diacritics, bytes([case]) * self._settings.has_cases, groups
        )

    def _plain(self, start: int, end: int, rule: Rule, weight: Weight) -> Element:
        primary = self._primary(weight.script, weight.primary)
        if weight.script in self._settings.three_byte_scripts:
            rule = Rule.THREE_BYTE if rule is Rule.LETTER else rule
            return self._element(start, end, rule, primary + bytes([weight.diacritic]), None, weight.case)
        return self._element(start, end, rule, primary, weight.diacritic, weight.case)

    def _mark(self, start: int, end: int, rule: Rule, weight: Weight) -> Element:
        if not self._settings.has_diacritics:
            return Element(start, end, Rule.IGNORED if rule is Rule.MARK else rule)
        return Element(start, end, rule, mark=weight.diacritic)

    def _member(self, start: int, end: int, weight: Weight) -> Element:
        """A key takes an expansion's members raw, whatever their script. Comparison is more careful."""
        if self._comparing and weight.script == scripts.UNSORTABLE:
            return Element(start, end, Rule.EXPANSION)
        if self._comparing and weight.script == scripts.NONSPACE_MARK:
            return self._mark(start, end, Rule.EXPANSION, weight)
        return self._plain(start, end, Rule.EXPANSION, weight)

    def _punctuation(self, start: int, end: int, raw: Weight) -> Element:
        settings = self._settings
        weight = settings.masked(raw)
        keeps_width = settings.punctuation is Punctuation.NEW_KEEPING_WIDTH and not self._comparing
        if keeps_width and raw.script not in settings.flat_case_scripts:
            weight = weight._replace(case=weight.case | raw.case & WIDTH_BIT)
        return Element(start, end, Rule.PUNCTUATION, punctuation=weight)

    def _masked_kana(self, raw: Weight) -> Weight:
        """A kana's case weight holds its size, type and width, so LINGUISTIC_IGNORE_CASE leaves it."""
        return self._settings.masked(raw)._replace(case=raw.case & self._settings.case_mask)

    def _kana(self, start: int, end: int, weight: Weight, rule: Rule = Rule.KANA) -> Element:
        primary = self._primary(scripts.KANA, weight.primary)
        groups = kana.groups(weight.case, rule, self._settings.has_diacritics)
        return self._element(start, end, rule, primary, weight.diacritic, MIN_WEIGHT, groups)

    def _repeat(self, start: int, end: int, mark: Weight) -> Element:
        """A repeat or long-vowel mark copies what stands before it, and keeps its own diacritic weight."""
        rule = Rule.LONG_VOWEL if mark.primary == kana.LONG_VOWEL else Rule.REPEAT
        before = self._repeated(start)
        if before is None or before.script == scripts.EXPANSION:
            return Element(start, end, rule, _NOTHING_TO_REPEAT)
        if before.script == scripts.KANA_SPECIAL:
            return self._kana(start, end, kana.repeated(self._masked_kana(before), mark), rule)
        primary = self._primary(before.script, before.primary)
        if before.script in self._settings.three_byte_scripts:
            primary += bytes([before.diacritic])
        return self._element(start, end, rule, primary, mark.diacritic, MIN_WEIGHT)

    def _repeated(self, index: int) -> Weight | None:
        known_at, repeated = self._last_repeat
        earlier = index - 1
        while earlier >= max(known_at, 0):
            weight = self._order.weight(self._units[earlier])
            if self._ends_weightless_pair(earlier):
                earlier -= 1
            elif weight.script > scripts.NONSPACE_MARK and not kana.is_repeating(weight):
                repeated = weight
                break
            earlier -= 1
        self._last_repeat = (index, repeated)
        return repeated

    def _ends_weightless_pair(self, index: int) -> bool:
        if not (index and "\udc00" <= self._units[index] <= "\udfff"):
            return False
        found = self._contraction(index - 1)
        return found is not None and (found[0], found[1].script) == (index + 1, scripts.UNSORTABLE)

    def _jamo(self, index: int) -> Element:
        settings = self._settings
        end, primary, diacritic, case = jamo.weigh(self._units, index, settings)
        return Element(
            index, end, Rule.JAMO, primary, diacritic * settings.has_diacritics, case * settings.has_cases
        )
