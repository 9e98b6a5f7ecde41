"""One order, one set of flags and one release's rules, folded into what the algorithm consults."""

from collections.abc import Mapping
from functools import lru_cache

from attrs import frozen

from nlscore._support.utf16 import to_units
from nlscore.flags import SortFlags
from nlscore.hooks.answers import Jamo, JamoStrategy, Punctuation, PunctuationStrategy
from nlscore.hooks.rules import Rules
from nlscore.tables.weights import KANA_SPECIAL, LATIN, PUNCTUATION, UNSORTABLE, Order, PackedRows, Weight

MIN_WEIGHT = 2

# The bits of a case weight. The top two announce contractions, and never reach a key.
WIDTH_BIT = 0x01
SIZE_BIT = 0x02
CASE_BITS = 0x18
KANA_TYPE_BIT = 0x20
ALL_CASE_BITS = 0x3F

_LAST_CASED_SCRIPT = 41
_SPARED_SCRIPT = 40  # Hebrew
_IDENTITY = bytes(range(256))


@frozen(eq=False, repr=False, slots=False)
class Settings:
    order: Order
    case_mask: int
    has_diacritics: bool
    has_cases: bool
    ignore_symbols: bool
    string_sort: bool
    numbers: bool
    flat_case_scripts: frozenset[int]
    flat_diacritic_scripts: frozenset[int]
    last_symbol_script: int
    three_byte_scripts: frozenset[int]
    script_map: bytes
    script5_prefix: bytes
    contraction_lengths: Mapping[str, tuple[int, ...]]
    jamo: Jamo | JamoStrategy
    punctuation: Punctuation | PunctuationStrategy

    def masked(self, weight: Weight) -> Weight:
        """The weight less what the flags ignore."""
        script, primary, diacritic, case = weight
        return Weight(
            script,
            primary,
            MIN_WEIGHT if script in self.flat_diacritic_scripts else diacritic,
            MIN_WEIGHT if script in self.flat_case_scripts else case & self.case_mask,
        )


def make_settings(order: Order, flags: SortFlags, rules: Rules, lcid: int | None) -> Settings:
    order = with_weightless_characters(order, rules)
    linguistic = _linguistic_scripts(flags, rules.max_special_case)
    three_byte = rules.three_byte_weights
    has_long_ideographs = order.three_byte_weights if three_byte.lcids is None else lcid in three_byte.lcids
    return Settings(
        order,
        case_mask=_case_mask(flags),
        has_diacritics=not flags & SortFlags.IGNORE_NONSPACE,
        # Recorded on Windows: with both flags the level is empty, though other bits remain.
        has_cases=(SortFlags.IGNORE_CASE | SortFlags.IGNORE_WIDTH) not in flags,
        ignore_symbols=SortFlags.IGNORE_SYMBOLS in flags,
        string_sort=SortFlags.STRING_SORT in flags,
        numbers=SortFlags.DIGITS_AS_NUMBERS in flags,
        flat_case_scripts=linguistic if flags & SortFlags.LINGUISTIC_IGNORE_CASE else frozenset(),
        flat_diacritic_scripts=linguistic if flags & SortFlags.LINGUISTIC_IGNORE_DIACRITIC else frozenset(),
        last_symbol_script=rules.max_special_case,
        three_byte_scripts=frozenset(
            [*three_byte.private_use, *(three_byte.ideographs if has_long_ideographs else ())]
        ),
        script_map=_korean_map(rules.korean_remap.scripts) if lcid in rules.korean_remap.lcids else _IDENTITY,
        script5_prefix=rules.script5_prefix,
        contraction_lengths=_contraction_lengths(order, rules.contraction_masks),
        jamo=rules.jamo,
        punctuation=rules.punctuation,
    )


def with_weightless_characters(order: Order, rules: Rules) -> Order:
    """Each becomes a contraction without weight, unless the table already gives its units none."""
    for span in rules.weightless_characters if 2 in rules.contraction_masks else ():
        pairs, units = _weightless_pairs(span)
        if any(order.weights[4 * unit] != UNSORTABLE for unit in units):
            order = order._replace(contractions=order.contractions.beside(pairs))
    return order


@lru_cache
def _weightless_pairs(characters: range) -> tuple[PackedRows[Weight], set[int]]:
    rows = {to_units(chr(character)): bytes(4) for character in characters}
    return PackedRows(Weight, rows), set(map(ord, "".join(rows)))


def _linguistic_scripts(flags: SortFlags, last_symbol_script: int) -> frozenset[int]:
    """The scripts that the LINGUISTIC_IGNORE flags act on. STRING_SORT makes punctuation a symbol."""
    letters = {*range(KANA_SPECIAL + 1), *range(last_symbol_script + 1, _LAST_CASED_SCRIPT + 1)} - {
        _SPARED_SCRIPT
    }
    return frozenset(letters if flags & SortFlags.STRING_SORT else letters | {PUNCTUATION})


def _case_mask(flags: SortFlags) -> int:
    ignorable = {
        SortFlags.IGNORE_CASE: CASE_BITS,
        SortFlags.IGNORE_KANA_TYPE: KANA_TYPE_BIT,
        SortFlags.IGNORE_WIDTH: WIDTH_BIT,
    }
    return ALL_CASE_BITS & ~sum(bits for flag, bits in ignorable.items() if flags & flag)


@lru_cache
def _korean_map(first_scripts: range) -> bytes:
    """Section 3.1.5.2.26: these scripts take Latin's place, and the others follow in their order."""
    ranking = [*range(LATIN), *first_scripts, *(s for s in range(LATIN, 256) if s not in first_scripts)]
    return bytes(map(ranking.index, range(256)))


def _contraction_lengths(order: Order, masks: Mapping[int, int]) -> dict[str, tuple[int, ...]]:
    """Section 3.1.5.2.6: the lengths to try at each unit, longest first.

    Microsoft's text leaves out the bits that announce a contraction, so they are derived here.
    """
    bits: dict[str, int] = {}
    for unit, length in order.contractions.starts:
        if length in masks:
            bits[unit] = max(bits.get(unit, 0), masks[length])
    longest_first = sorted(masks, reverse=True)
    return {unit: tuple(n for n in longest_first if masks[n] <= mask) for unit, mask in bits.items()}
