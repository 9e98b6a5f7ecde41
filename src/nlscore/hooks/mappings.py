"""The values with which hooks answer about casing, kana and width."""

from attrs import field, frozen, validators

from nlscore.hooks import checks


def _pairs_within(what: str, lowest: str, highest: str) -> checks.Validator:
    def is_pair(pair: object) -> bool:
        return isinstance(pair, str) and len(pair) == 2 and lowest <= min(pair) <= max(pair) <= highest

    return checks.expect(
        f"a tuple of strings of two characters {what}",
        lambda pairs: isinstance(pairs, tuple) and all(map(is_pair, pairs)),
    )


_UNIT_PAIRS = _pairs_within("up to U+FFFF", "\0", "\uffff")


@frozen(eq=False, repr=False, slots=False)
class CaseRules(checks.Answer):
    """What LCMapStringEx cases besides the units of the upper-case table.

    Each pair is a string of two characters. `supplementary` pairs a small letter above U+FFFF with its
    capital; NTFS and ordinal comparison ignore these. `linguistic_upper` and `linguistic_lower` pair a
    letter with what linguistic casing alone turns it into, apart from the dotted and dotless i. Where they
    are None, those letters are not known, and casing a letter that may be among them gives a warning.
    `ordinary_i` names the locales of Turkish or Azeri in which i and I stay a pair, such as `az-Cyrl`.
    """

    supplementary: tuple[str, ...] = field(
        default=(), validator=_pairs_within("above U+FFFF", "\U00010000", "\U0010ffff")
    )
    linguistic_upper: tuple[str, ...] | None = field(default=None, validator=validators.optional(_UNIT_PAIRS))
    linguistic_lower: tuple[str, ...] | None = field(default=None, validator=validators.optional(_UNIT_PAIRS))
    ordinary_i: tuple[str, ...] = field(default=(), validator=checks.TEXTS)


@frozen(eq=False, repr=False, slots=False)
class KanaRules(checks.Answer):
    """How LCMapStringEx maps kana and widths. The defaults are those of recent releases.

    `unpaired` holds the hiragana that have no katakana, and `unsplit` the voiced kana that are never split
    into a letter and a mark, nor joined from them. FULL_WIDTH gives the compatibility form of those
    characters above U+FFFF that Unicode had assigned by `unicode_version`.
    """

    unpaired: str = field(default="", validator=checks.TEXT)
    unsplit: str = field(default="", validator=checks.TEXT)
    unicode_version: tuple[int, int] = field(
        default=(11, 0),
        validator=checks.expect(
            "two numbers, such as (5, 1)",
            lambda pair: isinstance(pair, tuple) and len(pair) == 2 and all(map(checks.is_number, pair)),
        ),
    )
