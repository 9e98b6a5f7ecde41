"""The collator of the Unicode Collation Algorithm."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, get_args

import attrs

from nlscore import limits
from nlscore.errors import TableError, UnsupportedError
from nlscore.flags import SortFlags
from nlscore.protocol import BaseCollator, Match, Trace
from nlscore.tables.source import read_source
from nlscore.uca import keys, tracing
from nlscore.uca.data.characters import UNICODE_VERSION
from nlscore.uca.data.table import ElementTable, ducet
from nlscore.uca.searching.asymmetric import AsymmetricFinder
from nlscore.uca.searching.search import Extent, Search, Weighed, places, weighed
from nlscore.uca.settings import Settings, Strength, Variable, apply_sort_flags, check_choice
from nlscore.uca.spans import Spanner
from nlscore.uca.weighting import Weighting


class UcaCollator(BaseCollator):
    """The order of UTS #10, version 17, with Unicode's default table (DUCET) or the `allkeys` file given.

    - `strength`: 1 tells base letters apart, 2 accents, 3 case and width, 4 shifted punctuation, and
      "identical" the code points after NFD.
    - `variable`: spaces, punctuation and symbols count as letters ("non-ignorable"), only at strength 4
      ("shifted"), or not at all ("blanked").
    - `backwards`: the last accent decides, as in Canadian French, so `côte` sorts before `coté`.
    - `upper_first`: `A` sorts before `a`, and full-size kana before small ones.
    - `case_level`: case counts even at strength 1 or 2.
    - `numeric`: a run of decimal digits, of any script and length, weighs as its value. So `2` sorts before
      `10`, and `007` equals `7` below identical strength.
    - `allkeys`: a table in the format of the standard's section 12.1, which may be packed with gzip or xz.

    The standard leaves `upper_first`, `case_level` and `numeric` to implementations, and they follow ICU.
    In a trace the levels are `primary`, `diacritic`, `case`, `quaternary` and `identical`. With a case
    level, that one is `case` and the third is `tertiary`.

    With `allkeys`, normalization and the ranges of ideographs stay at Unicode 17, and `caveats` says so for
    a table of another version. Write entries in NFD: one for a precomposed character never matches, and
    gets a `TableWarning` if its decomposition weighs differently. An entry may have 32 characters and 255
    collation elements, and a file 4,194,304 elements and 256 ranges of implicit weights. A pickle holds the
    path, and fails to load if the table has changed.
    """

    def __init__(
        self,
        strength: Strength = 3,
        variable: Variable = "non-ignorable",
        backwards: bool = False,
        *,
        upper_first: bool = False,
        case_level: bool = False,
        numeric: bool = False,
        allkeys: "str | os.PathLike[str] | None" = None,
    ) -> None:
        self._settings = Settings(strength, variable, backwards, upper_first, case_level, numeric)
        self._allkeys = None if allkeys is None else str(Path(allkeys).absolute())
        self._table = ducet() if allkeys is None else _load(allkeys)
        self._weighting = Weighting(self._settings)
        self._spanner = Spanner(self._table, self._weighting)
        self._sort_key = keys.key_function(self._table, self._weighting)

    @classmethod
    def from_sort_flags(cls, flags: int = 0, variable: Variable = "non-ignorable") -> "UcaCollator":
        """The collator nearest to Win32's flags. A flag without a counterpart is an `UnsupportedError`.

        | Flags | Settings |
        |---|---|
        | `IGNORE_CASE`, `LINGUISTIC_IGNORE_CASE` | Strength 2 |
        | `IGNORE_NONSPACE`, `LINGUISTIC_IGNORE_DIACRITIC` | Strength 1, and a case level if case counts |
        | `IGNORE_WIDTH`, `IGNORE_KANA_TYPE` | Refused, unless case or accents are ignored |
        | `IGNORE_SYMBOLS` | Shifted, at strength 3 or less; currency signs count in DUCET, and not in ICU |
        | `DIGITS_AS_NUMBERS` | Numeric |
        | `STRING_SORT` | No change, since punctuation counts already; refused for a shifted order |
        | `LINGUISTIC_CASING` | Refused for DUCET; no change for ICU, whose locale settles it |

        Below strength 3, width, kana type and shifted characters are ignored too.
        """
        # Windows, too, lets a hyphen break a tie.
        settings = apply_sort_flags(Settings(4 if variable == "shifted" else 3, variable), flags)
        if flags & SortFlags.LINGUISTIC_CASING:
            raise UnsupportedError("DUCET knows no language, so it has no counterpart of LINGUISTIC_CASING")
        return cls(**attrs.asdict(settings))

    @property
    def label(self) -> str:
        name = f"UCA {self._table.version}" if self._allkeys is None else f"UCA, {Path(self._allkeys).name}"
        return ", ".join([name, *self._settings.describe(Settings())])

    @property
    def version(self) -> str:
        settings = (word.replace(" ", "-") for word in self._settings.describe(Settings()))
        return "/".join([f"uca-{UNICODE_VERSION}", f"keys-{keys.FORMAT}", self._table.digest, *settings])

    @property
    def table_title(self) -> str:
        return self._allkeys or f"DUCET {self._table.version}"

    @property
    def caveats(self) -> tuple[str, ...]:
        if self._table.version in (UNICODE_VERSION, ""):
            return ()
        return (
            f"The table is for Unicode {self._table.version}, but normalization and the implicit weights "
            f"of ideographs follow Unicode {UNICODE_VERSION}.",
        )

    def sort_key(self, text: str) -> bytes:
        """The standard's own key: each level's 16-bit weights, big-endian, and then `0000`.

        No key is the start of another, so the keys of several fields can be concatenated. An accent in the
        first field then outweighs a letter in the second, which `merged_key` avoids.
        """
        return self._sort_key(text)

    def sort_keys(self, texts: Iterable[str]) -> list[bytes]:
        return list(map(self._sort_key, texts))

    def merged_key(self, fields: Iterable[str]) -> bytes:
        """One key for several fields, in which a letter of any field outweighs an accent of any other."""
        if isinstance(fields, str):
            raise TypeError("expected several fields, not one str")
        return keys.merge_keys(self.sort_keys(fields), len(self._settings.levels()))

    def trace(self, text: str) -> Trace:
        limits.check_value(text)
        return tracing.trace(text, self._spanner)

    def find(
        self, text: str, needle: str, *, asymmetric: bool = False, extent: Extent = "minimal"
    ) -> Match | None:
        """The first span of `text` that equals `needle`.

        A match never parts a character from its combining marks, and never cuts a Hangul syllable, a
        contraction, an expansion or, under `numeric`, a number. A needle without weights matches the empty
        text at either end.

        With `asymmetric`, a letter that the needle leaves without an accent or a capital matches the letter
        with any (section 11.2), and full-size kana count as unmarked. A needle that starts with a bare accent
        is then missed after an ignorable character. The search adds one pass over a bit for each letter of
        the text, for each accent or capital of the needle, until no candidate is left.

        `extent` says which ignorable neighbours the span takes in: none ("minimal"), those that the needle
        has too ("medial"), or all ("maximal").
        """
        check_choice("extent", extent, get_args(Extent))
        return self._search(text, needle, asymmetric).first(extent)

    def rfind(
        self, text: str, needle: str, *, asymmetric: bool = False, extent: Extent = "minimal"
    ) -> Match | None:
        """The last span of `text` that equals `needle`. The options are those of `find`."""
        check_choice("extent", extent, get_args(Extent))
        return self._search(text, needle, asymmetric).last(extent)

    def startswith(self, text: str, prefix: str, *, asymmetric: bool = False) -> bool:
        return self._search(text, prefix, asymmetric).at_start()

    def endswith(self, text: str, suffix: str, *, asymmetric: bool = False) -> bool:
        return self._search(text, suffix, asymmetric).at_end()

    def _search(self, text: str, needle: str, asymmetric: bool) -> Search:
        finder = AsymmetricFinder(self._weighting) if asymmetric else places
        return Search(self._weighed(text), self._weighed(needle), finder)

    def _weighed(self, text: str) -> Weighed:
        limits.check_value(text)
        attaches = self._table.characters.attaches
        return weighed(
            text,
            self._spanner.spans(text),
            lambda index: not attaches(text[index]),
            self._settings.strength == "identical",
        )

    def _arguments(self) -> dict[str, Any]:
        return self._settings.changes(Settings()) | ({"allkeys": self._allkeys} if self._allkeys else {})

    def __repr__(self) -> str:
        return f"UcaCollator({', '.join(f'{name}={value!r}' for name, value in self._arguments().items())})"

    def __eq__(self, other: object) -> bool:
        return self.version == other.version if isinstance(other, UcaCollator) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.version)

    def __getstate__(self) -> tuple[dict[str, Any], str]:
        return self._arguments(), self._table.digest

    def __setstate__(self, state: tuple[dict[str, Any], str]) -> None:
        arguments, digest = state
        UcaCollator.__init__(self, **arguments)
        if self._allkeys and self._table.digest != digest:
            raise TableError(f"{self._allkeys}: the table has changed since this collator was pickled")


def _load(path: "str | os.PathLike[str]") -> ElementTable:
    from nlscore.uca.data.compiler import table_from_text

    return table_from_text(read_source(path), os.fspath(path))
