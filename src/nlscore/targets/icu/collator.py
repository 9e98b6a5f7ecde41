"""ICU's orders, through PyICU: the ones that .NET 5 and PostgreSQL's ICU collations use."""

from nlscore import limits
from nlscore._support.utf16 import to_units
from nlscore.errors import LimitError
from nlscore.flags import SortFlags
from nlscore.protocol import BaseCollator, Match, Trace
from nlscore.targets.icu.locales import language_tag, pyicu, uses_root_by_default
from nlscore.targets.icu.weights import IcuWeights, indices_by_offset
from nlscore.uca.data.characters import bundled_characters
from nlscore.uca.searching.search import Search, Weighed, weighed
from nlscore.uca.settings import apply_sort_flags

_KEYWORDS = {"strength": "ks", "variable": "ka", "case_level": "kc", "numeric": "kn"}
_STRENGTHS = {1: "primary", 2: "secondary", 3: "tertiary"}

# ICU's time on a run of combining marks can grow with its square, and Ctrl-C cannot stop it.
_LONGEST_RUN_OF_MARKS = 1000


def _check_value(text: str) -> None:
    limits.check_value(text)
    # No character decomposes into more than three marks.
    if len(text) > _LONGEST_RUN_OF_MARKS // 3 and not text.isascii():
        characters = bundled_characters()
        run = max(map(len, characters.combining_classes(characters.nfd(text)).split(b"\0")))
        if run > _LONGEST_RUN_OF_MARKS:
            raise LimitError(
                f"a run of {run:,} combining marks is past the limit of {_LONGEST_RUN_OF_MARKS:,} for ICU"
            )


class IcuCollator(BaseCollator):
    """The order that the installed ICU gives a locale.

    `locale` is a name or an LCID as `Collator` takes them, "" for the root order, or a language tag with
    settings, as in PostgreSQL: `de-u-co-phonebk`, `en-u-ks-level2-kn`.

    POSIX names, PostgreSQL's `sv-x-icu` and ICU's `de@collation=phonebook` work too. ICU itself takes any
    name and falls back to its root order. Here a locale or collation type that it does not know is an error,
    and a language that it knows but has no order for says so in `caveats`.

    The keys are ICU's own, and matches lie on its grapheme boundaries. A run of more than 1,000 combining
    marks is refused, because ICU's time can grow with the square of the run. At strength 4, a Japanese search
    takes one key of the needle's length for each place where the text differs from it in kana type alone.

    ICU does not tell which bytes of a key come from which character. In a trace, the diacritic and case
    levels and a shifted fourth level are rebuilt from its collation elements, so they order as the key does
    but are not its compressed bytes. The other levels are the key's bytes, shared out by how each character
    lengthens the key. The character named at Japanese's fourth level is therefore approximate, as is the
    order of backward accents around U+FFFE.
    """

    def __init__(self, locale: str | int = "") -> None:
        icu = pyicu()
        self._tag = language_tag(locale)
        icu_locale = icu.Locale.forLanguageTag(self._tag)
        self._collator = icu.Collator.createInstance(icu_locale)
        self._weights = IcuWeights(self._collator, icu_locale.getLanguage())

    @classmethod
    def from_sort_flags(cls, locale: str | int = "", flags: int = 0) -> "IcuCollator":
        """The collator nearest to Win32's flags. A flag without a counterpart is an `UnsupportedError`."""
        usual = cls(locale)._weights.settings
        keywords = {}
        for name, value in apply_sort_flags(usual, flags).changes(usual).items():
            if isinstance(value, bool):
                keywords[_KEYWORDS[name]] = "yes" if value else "no"
            else:
                keywords[_KEYWORDS[name]] = _STRENGTHS.get(value, value)
        if flags & SortFlags.IGNORE_SYMBOLS:
            keywords["kv"] = "currency"  # by default, ICU shifts only spaces and punctuation
        return cls(language_tag(locale, keywords))

    @property
    def label(self) -> str:
        return f"ICU {pyicu().ICU_VERSION}, {self._tag}"

    @property
    def version(self) -> str:
        return f"icu-{pyicu().ICU_VERSION}/{self._tag}"

    @property
    def table_title(self) -> str:
        return f"ICU {pyicu().ICU_VERSION}"

    @property
    def caveats(self) -> tuple[str, ...]:
        if uses_root_by_default(self._tag):
            return (f"{self.table_title} has no order for {self._tag}, so it uses its root order.",)
        return ()

    def sort_key(self, text: str) -> bytes:
        _check_value(text)
        # Given code points, PyICU would replace lone surrogates in some strings and keep them in others.
        key: bytes = self._collator.getSortKey(to_units(text))
        return key

    def trace(self, text: str) -> Trace:
        _check_value(text)
        return self._weights.trace(text)

    def find(self, text: str, needle: str) -> Match | None:
        return self._search(text, needle).first()

    def rfind(self, text: str, needle: str) -> Match | None:
        return self._search(text, needle).last()

    def startswith(self, text: str, prefix: str) -> bool:
        return self._search(text, prefix).at_start()

    def endswith(self, text: str, suffix: str) -> bool:
        return self._search(text, suffix).at_end()

    def _search(self, text: str, needle: str) -> Search:
        # ICU's own search takes quadratic time on a needle that nearly matches.
        key = self.sort_key(needle)
        return Search(
            self._weighed(text),
            self._weighed(needle),
            confirm=lambda match: self.sort_key(text[match.start : match.end]) == key,
        )

    def _weighed(self, text: str) -> Weighed:
        _check_value(text)
        icu = pyicu()
        graphemes = icu.BreakIterator.createCharacterInstance(icu.Locale.getRoot())
        graphemes.setText(to_units(text))
        boundaries = set(map(indices_by_offset(text).get, graphemes))
        identical = self._weights.settings.strength == "identical"
        return weighed(text, self._weights.spans(text), boundaries.__contains__, identical)

    def __repr__(self) -> str:
        return f"IcuCollator({self._tag!r})"

    def __eq__(self, other: object) -> bool:
        return self._tag == other._tag if isinstance(other, IcuCollator) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._tag)

    def __reduce__(self) -> tuple[type["IcuCollator"], tuple[str]]:
        return type(self), (self._tag,)
