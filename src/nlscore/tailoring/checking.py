"""Running rules against their collator, and naming each way in which they differ."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from enum import Enum
from itertools import pairwise, product
from typing import NamedTuple

from nlscore._support.display import visible
from nlscore.errors import MissingExtraError
from nlscore.protocol import sign
from nlscore.tailoring.atoms import Kind
from nlscore.tailoring.collator import RulesCollator
from nlscore.tailoring.coverage import HANGUL, SYLLABLES, UNTAILORABLE, nfc, nfd
from nlscore.tailoring.probes import KNOWN, probes
from nlscore.tailoring.rules import Tailoring
from nlscore.targets.icu.locales import pyicu

_LEVEL_SEPARATOR = b"\1"
_LONGEST_VALUE_TRIED = 300
_WITHOUT_AN_ACCENT = 3  # a primary weight of so many bytes has taken the accent's place
_SIGNS = {-1: "<", 0: "=", 1: ">"}


class Cause(Enum):
    """Why rules differ from their collator."""

    TRAILING_SPACES = "trailing spaces count, unless the column's type is bpchar"
    HIDDEN_SPACES = (
        "a wide space at the end counts, as does a space before a final hyphen or ignored character"
    )
    CONTROLS = "a value that goes on with a control character sorts after its start, not before"
    HYPHENS = "values that differ only in hyphens and apostrophes are ranked otherwise"
    VARIANTS = "values that differ only in case, width, kana or superscripts are ranked otherwise"
    EQUIVALENTS = "ICU holds canonically equivalent spellings equal"
    MARKS = "combining marks do not add up where they are stacked, or stand apart from their letter"
    REPEAT_MARKS = "a repeat or long-vowel mark copies only the letters that the rules pair it with"
    HANGUL = "ICU weighs a Hangul syllable by its Jamo, and sorts nothing else among the syllables"
    NUMBERS = "digits are compared one by one, not as numbers"
    BYTE_ORDER = "characters after the first are ranked by code unit, not by their bytes in memory"
    UNTAILORABLE = "no rule can name NUL, U+FFFD to U+FFFF or a lone surrogate"
    OTHER = "the rules miss something else that this order does"


class Departure(NamedTuple):
    """One way in which rules differ from their collator, shown by the texts `a` and `b`."""

    cause: Cause
    a: str
    b: str
    before: int
    """-1, 0 or 1 as the collator puts `a` before, with or after `b`."""
    after: int
    """The same under the rules."""
    is_in_data: bool = False
    """Whether both texts are among the values that were given, and not made up."""

    @property
    def changes_equality(self) -> bool:
        return 0 in (self.before, self.after)

    def __str__(self) -> str:
        a, b = (f'"{_legible(text, self.cause)}"' for text in (self.a, self.b))
        what = "equality" if self.changes_equality else "order"
        example = f"{a} {_SIGNS[self.before]} {b} becomes {a} {_SIGNS[self.after]} {b}"
        return f"{what} differs: {self.cause.value}: {'in the data, ' * self.is_in_data}{example}"


def _legible(text: str, cause: Cause) -> str:
    """Spellings that look alike are told apart by their code points."""
    if cause in (Cause.EQUIVALENTS, Cause.MARKS):
        return "".join(visible(c) if c.isascii() else f"<U+{ord(c):04X}>" for c in text)
    return visible(text)


def check(tailoring: Tailoring, deterministic: bool = False) -> list[Departure]:
    """The plainest example of each cause, and another if only that one shows a change of equality.

    Under a `deterministic` collation, PostgreSQL ranks by their bytes the texts that the rules hold equal.
    """
    trial = Trial(tailoring, deterministic)
    values = [value for value in tailoring.coverage.values if len(value) <= _LONGEST_VALUE_TRIED]
    made_up = probes(tailoring.coverage)
    found = [
        *trial.departures(made_up),
        *trial.departures(made_up.intersection(KNOWN)),
        *((each._replace(is_in_data=True), why) for each, why in trial.departures(values)),
    ]
    kept: list[Departure] = []
    for departure, causes in sorted(found, key=lambda pair: _obscurity(*pair)):
        if not any(
            each.cause in causes and each.changes_equality >= departure.changes_equality for each in kept
        ):
            kept.append(departure)
    return sorted(kept, key=lambda each: (not each.changes_equality, list(Cause).index(each.cause)))


def _obscurity(departure: Departure, causes: list[Cause]) -> tuple[object, ...]:
    pair = departure.a, departure.b
    merits = (
        departure.is_in_data,
        len(causes) == 1,
        departure.changes_equality,
        all(text[:1].islower() for text in pair),
        all(text in KNOWN for text in pair),
    )
    return [not merit for merit in merits], len("".join(pair)), pair


class Trial:
    """Compares a collator with its rules on any texts."""

    def __init__(self, tailoring: Tailoring, deterministic: bool = False) -> None:
        self._coverage, self._overruled = tailoring.coverage, tailoring.overruled
        self._rules, self._deterministic = RulesCollator(tailoring.rules), deterministic
        self._weigher = weigher = tailoring.coverage.weigher
        self._collator = weigher.collator
        self._longest_overruled = max(map(len, self._overruled), default=0)
        self._space = weigher.atoms(" ")[:1]
        self._suspects = self._tests()

    def departures(self, texts: Iterable[str]) -> Iterator[tuple[Departure, list[Cause]]]:
        """Each pair that differs, and all that may have caused it.

        Two orders agree on some texts if they agree on the neighbours among them. Texts that meet a known
        limit are tried one limit at a time, so that none hides another difference.
        """
        listed = sorted(texts)
        old = dict(zip(listed, self._collator.sort_keys(listed), strict=True))
        new = dict(zip(listed, self._rules.sort_keys(listed), strict=True))
        if self._deterministic:
            new = {text: key + text.encode("utf-8", "surrogatepass") for text, key in new.items()}
        limits = dict(zip(listed, map(self.limits_met, listed), strict=True))
        plain = [text for text in listed if not limits[text]]
        groups: dict[Cause | None, list[str]] = {}
        for text, met in limits.items():
            groups.setdefault(None if met[1:] else met[0] if met else Cause.OTHER, []).append(text)
        for group, keys in product(groups.values(), (old, new)):
            suspects = set(group)
            for a, b in pairwise(sorted(dict.fromkeys(plain + group), key=keys.__getitem__)):
                if a not in suspects and b not in suspects:
                    continue
                before, after = sign(old[a], old[b]), sign(new[a], new[b])
                if before == after and keys is old:
                    after = self._rules.compare_directly(a, b) or sign(a, b) * self._deterministic
                # In a few cases Windows' comparison departs from its keys, and the rules follow it.
                if before != after and (before := self._collator.compare(a, b)) != after:
                    is_tie = before and after and _upper_levels(new[a]) == _upper_levels(new[b])
                    tie = self._tie(a, b) if is_tie else None
                    causes = [tie] if tie else list(dict.fromkeys(limits[a] + limits[b])) or [Cause.OTHER]
                    yield Departure(causes[0], a, b, before, after), causes

    def limits_met(self, text: str) -> list[Cause]:
        return [cause for cause, meets in self._suspects.items() if meets(text)]

    def _tie(self, a: str, b: str) -> Cause | None:
        """What parts two texts of the same letters and accents."""
        x, y = ([atom for atom in self._weigher.atoms(text) if atom.kind is not Kind.TIE] for text in (a, b))
        if not self._weigher.settings or [atom.weight for atom in x] != [atom.weight for atom in y]:
            return None
        return Cause.HYPHENS if x == y else Cause.VARIANTS

    def _tests(self) -> dict[Cause, Callable[[str], object]]:
        coverage, weigher = self._coverage, self._weigher
        characters, pads = coverage.characters, bool(weigher.column)
        reads_numbers = weigher.settings and weigher.settings.numbers
        low = {c for c, atoms in characters.items() if pads and () < atoms < self._space}
        tests: dict[Cause, Callable[[str], object] | None] = {
            Cause.UNTAILORABLE: UNTAILORABLE.search,
            Cause.HANGUL: self._hangul().intersection,
            Cause.REPEAT_MARKS: coverage.repeat_marks.intersection,
            Cause.MARKS: self._has_loose_mark,
            Cause.EQUIVALENTS: self._has_other_spelling,
            Cause.CONTROLS: low.intersection,
            Cause.HIDDEN_SPACES: self._hides_a_space if pads else None,
            Cause.TRAILING_SPACES: re.compile(r" \Z").search if pads else None,
            Cause.BYTE_ORDER: re.compile("(?s).[^\0-\xff]").search if weigher.reads_bytes else None,
            Cause.NUMBERS: re.compile(r"\d").search if reads_numbers else None,
        }
        return {cause: test for cause, test in tests.items() if test}

    def _hangul(self) -> set[str]:
        """The syllables and Jamo, and the letters that sort among the syllables without equalling one."""
        characters = self._coverage.characters
        found = set(filter(HANGUL.match, characters))
        if letters := {characters[c][:1] for c in found if ord(c) in SYLLABLES}:
            first, last = min(letters), max(letters)
            found.update(c for c, at in characters.items() if first < at[:1] < last and at[:1] not in letters)
        return found

    def _has_loose_mark(self, text: str) -> bool:
        """Whether a mark follows anything but an unaccented letter with room for an accent."""
        marks, characters = self._coverage.marks, self._coverage.characters
        if text.isascii():
            return False
        text = nfc(text)
        places = (at for at, c in enumerate(text) if c in marks or unicodedata.combining(c))
        for at in places:
            before = text[at - 1 : at]
            atoms = self._weigher.atoms(text[:at]) if characters.get(before) and nfd(before) == before else ()
            if not atoms or atoms[-1].kind is not Kind.LETTER or len(atoms[-1].weight) == _WITHOUT_AN_ACCENT:
                return True
        return False

    def _has_other_spelling(self, text: str) -> bool:
        lengths = range(1, self._longest_overruled + 1)
        parts = (text[at : at + length] for at in range(len(text)) for length in lengths)
        return not text.isascii() and (nfc(text) != text or not self._overruled.isdisjoint(parts))

    def _hides_a_space(self, text: str) -> bool:
        """Whether the last letter is a space, once plain trailing spaces are gone."""
        for character in reversed(text.rstrip(" ")):
            if letters := [a.weight for a in self._coverage.characters[character] if a.kind is Kind.LETTER]:
                return letters[-1] == self._space[0].weight
        return False


def _upper_levels(key: bytes) -> list[bytes]:
    """The letters and accents in a key of ICU's."""
    return key.split(_LEVEL_SEPARATOR)[:2]


def verdict(tailoring: Tailoring, deterministic: bool) -> tuple[str, list[Departure]]:
    """A sentence on how the rules were checked, if they could be, and what the check found."""
    try:
        version = pyicu().ICU_VERSION
    except MissingExtraError as error:
        return f"the rules were not checked against the collator: {error}", []
    found = check(tailoring, deterministic)
    outcome = "some differences remain" if found else "no difference was found"
    return f"the rules were checked against the collator with ICU {version}, and {outcome}", found
