"""The characters that rules cover, and the sequences of them that may need a rule of their own."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from itertools import product

from nlscore._support.utf16 import from_units, to_units
from nlscore.collation.collator import Collator
from nlscore.collation.reference.keys import SEPARATOR
from nlscore.collation.settings import Settings
from nlscore.errors import UnknownNameError
from nlscore.limits import checked
from nlscore.locales import find_locale
from nlscore.sqlserver.names import UTF8
from nlscore.sqlserver.varchar import varchar_of
from nlscore.tables.weights import UNIT_COUNT
from nlscore.tailoring.atoms import Atoms, Kind, Weigher

nfd = partial(unicodedata.normalize, "NFD")
nfc = partial(unicodedata.normalize, "NFC")
nfkd = partial(unicodedata.normalize, "NFKD")

SYLLABLES = range(0xAC00, 0xD7A4)
UNTAILORABLE = re.compile("[\0\ud800-\udfff\ufffd-\uffff]")
"""ICU refuses the last three in a rule, and PostgreSQL can hold none of the others."""
HANGUL = re.compile("[\u1100-\u11ff\uac00-\ud7a3]")
"""ICU weighs a syllable by its Jamo, so neither can have a rule like other characters."""

_USUAL_BLOCKS = (
    range(0x0250),  # Latin
    range(0x02B9, 0x0530),  # apostrophes and accents, combining marks, Greek and Cyrillic
    range(0x1E00, 0x1F00),  # more Latin, with Vietnamese
    range(0x2000, 0x20C0),  # punctuation, superscripts and currency
    range(0x2100, 0x2190),  # letterlike symbols and fractions
    range(0x2212, 0x2213),  # the minus sign
    range(0x3000, 0x3001),  # the wide space
    range(0xFB00, 0xFB07),  # Latin ligatures
    range(0xFEFF, 0xFF5F),  # the byte order mark, and wide ASCII
)
_HALF_WIDTH_VOICING = "\uff9e\uff9f"
_SINGLE_BYTES = 256
_LONGEST_CLUSTER = 8


class Coverage:
    """What the rules for one collator cover, given the user's values."""

    def __init__(self, weigher: Weigher, values: Iterable[str | None] | None) -> None:
        self.weigher = weigher
        given = [values] if isinstance(values, str) else values or ()
        self.values = sorted({from_units(checked(value)) for value in given if value is not None})
        self._page = _code_page(weigher)
        self._is_page_only = bool(weigher.column and weigher.column.code_page not in (None, UTF8))
        self.page_characters = _characters_of(self._page) if self._page else []
        usual = set(self.page_characters)
        if not self._is_page_only:
            usual.update(chr(code) for block in _USUAL_BLOCKS for code in block)
        self.given = set("".join(self.values))
        if not self._is_page_only and (new := self.given - usual):
            self.given |= _relatives(weigher, new)
        self._added = self.given - usual
        self.characters: dict[str, Atoms] = {c: weigher.atoms(c) for c in sorted(usual | self.given)}

    def __str__(self) -> str:
        parts = [] if self._is_page_only else ["Latin", "Greek", "Cyrillic", "the common symbols"]
        parts += [f"code page {self._page}"] * bool(self._page)
        parts += [f"{len(self._added):,} more for the data"] * bool(self._added)
        listed = " and ".join(filter(None, (", ".join(parts[:-1]), parts[-1])))
        return (
            f"The rules cover {len(self.characters):,} characters: {listed}. Any other character is weighed "
            "as in ICU's root order, where case counts and most scripts come before the covered characters."
        )

    @cached_property
    def marks(self) -> set[str]:
        """The characters that add to the accent of the letter before them."""
        return {c for c, atoms in self.characters.items() if atoms and atoms[0].kind is Kind.ACCENT}

    @cached_property
    def repeat_marks(self) -> set[str]:
        last = max(atoms[:1] for atoms in self.characters.values() if atoms and atoms[0].kind is Kind.LETTER)
        # Alone, a repeat mark sorts after every letter.
        return {c for c, atoms in self.characters.items() if atoms == last and self.weigher.is_repeat_mark(c)}

    @cached_property
    def sequences(self) -> dict[str, Atoms]:
        """Those that the collator may weigh otherwise than one character after another."""
        settings = self.weigher.settings
        # A few characters, such as U+0344, are no more than another spelling of a sequence.
        found = {nfc(c) for c in self.characters if len(nfc(c)) > 1 and self.characters.keys() >= set(nfc(c))}
        if settings:
            found.update(self._contractions(settings), self._clusters())
        usable = (text for text in found if not re.search("[\r\n]", text))
        return {text: self.weigher.atoms(text) for text in sorted(usable)}

    def _contractions(self, settings: Settings) -> Iterator[str]:
        order, units = settings.order, set(to_units("".join(self.characters)))
        joined = (from_units(key) for key in order.contractions if units.issuperset(key))
        found = [text for text in joined if len(text) > 1 and self.characters.keys() >= set(text)]
        if order.double_contractions:
            alike = defaultdict(list)
            for character in filter("\uffff".__gt__, self.characters):
                alike[settings.masked(order.weight(character))].append(character)
            found += [c + text for text in found for c in alike[settings.masked(order.weight(text[0]))]]
        yield from found
        # ICU would find the Danish `aa` in `aá`, since it reads `á` as `a` and a mark.
        accented = defaultdict(list)
        for character in self.characters:
            if nfd(character) != character:
                accented[nfd(character)[0]].append(character)
        for text in found:
            yield from (text[:-1] + last for last in accented[nfd(text[-1])[0]])

    def _clusters(self) -> Iterator[str]:
        """Windows adds up the marks on a letter, where rules can only list the sums.

        Each one slows the server's building of the collation, so only the likely ones are listed.
        """
        followers = self.marks | self.repeat_marks
        page = [c for c in self.page_characters if c.isalpha() or c in followers]
        for mark in followers.intersection(page):
            # In a large page, a mark goes with the letters of its own block.
            yield from (c + mark for c in page if len(page) <= _SINGLE_BYTES or ord(c) >> 8 == ord(mark) >> 8)
        for mark in self.repeat_marks & {*page, *self._added}:
            letters = [c for c in {*page, *self._added} - followers if ord(c) >> 8 == ord(mark) >> 8]
            voicings = self.characters.keys() & set(_HALF_WIDTH_VOICING) if mark >= "\uff00" else ()
            yield from map("".join, product(filter(str.isalpha, letters), ["", *voicings], [mark]))
        yield from map("".join, product("-'", self.marks.intersection(nfd("".join(page)))))
        if used := followers & self.given:
            unlettered = (c for c in self.given if all(a.kind > Kind.LETTER for a in self.characters[c]))
            between, last = (re.escape("".join(sorted(part))) for part in ({*unlettered, *used}, used))
            cluster = re.compile(f"[^{between}][{between}]{{0,{_LONGEST_CLUSTER - 2}}}[{last}]")
            for value in self.values:
                yield from cluster.findall(value)


def _relatives(weigher: Weigher, characters: set[str]) -> set[str]:
    """The other spellings that a query may use: the same letters in any case, width, kana type or accent."""
    parts = characters.union(HANGUL.sub("", nfkd("".join(characters))))
    units = [c for c in map(chr, range(UNIT_COUNT)) if not UNTAILORABLE.match(c) and not HANGUL.match(c)]

    def letters(texts: list[str]) -> list[bytes]:
        keys = weigher.collator.sort_keys(texts)
        return [key.partition(SEPARATOR)[0] for key in keys] if weigher.settings else keys

    wanted = set(letters(list(parts))) - {b""}
    # Marks have no letter, and nor have the thousands of weightless units, so Unicode tells those apart.
    return parts | {
        unit
        for unit, weights in zip(units, letters(units), strict=True)
        if weights in wanted or parts.issuperset(nfkd(unit))
    }


def _code_page(weigher: Weigher) -> int | None:
    if weigher.column:
        collation = weigher.column.collation
        if collation.code_page != UTF8:
            return collation.code_page
        locale: str | int = collation.lcid
    elif isinstance(weigher.collator, Collator):
        locale = weigher.collator.locale
    else:
        return None
    try:
        return find_locale(locale).ansi_codepage
    except UnknownNameError:
        return None  # only the table knows this locale


def _characters_of(page: int) -> list[str]:
    return sorted(set(varchar_of(page).stored_units))
