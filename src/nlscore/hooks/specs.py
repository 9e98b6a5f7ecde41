"""Every hook. Each difference between two releases is the answer to one of these.

A hook that takes `release` is asked only of the plugin that owns that release. Where the plugin
leaves it out or answers None, the question passes to the release that this one extends.
"""

# mypy: disable-error-code=empty-body

from collections.abc import Mapping, Sequence

import pluggy
from importlib_resources.abc import Traversable

from nlscore.flags import SortFlags
from nlscore.hooks import answers
from nlscore.hooks.mappings import CaseRules, KanaRules
from nlscore.hooks.sides import Side

hookimpl = pluggy.HookimplMarker("nlscore")
_hookspec = pluggy.HookspecMarker("nlscore")
_per_release = _hookspec(firstresult=True)


@_hookspec
def nlscore_releases() -> Sequence[answers.Release]:
    """The releases that this plugin owns, oldest first."""


@_hookspec
def nlscore_sql_server_versions() -> Sequence[answers.SqlServerVersion]:
    """The SQL Server collation versions that took their table from one of this plugin's releases."""


@_hookspec
def nlscore_sides() -> Sequence[Side]:
    """The orders that this plugin offers by name, wherever a side is taken."""


@_per_release
def nlscore_sort_table(release: str) -> answers.SortTableSource | None:
    """The sorting weight table to use while none is installed, and where Microsoft's is."""


@_per_release
def nlscore_sort_flags(release: str) -> SortFlags | None:
    """The sort flags that the release accepts."""


@_per_release
def nlscore_contraction_masks(release: str) -> Mapping[int, int] | None:
    """For each length of contraction that the release looks for, the case bits that announce it."""


@_per_release
def nlscore_max_special_case(release: str) -> int | None:
    """MAX_SPECIAL_CASE: the last script that holds symbols."""


@_per_release
def nlscore_three_byte_weights(release: str) -> answers.ThreeByteWeights | None:
    """The scripts and orders whose primary weights have three bytes."""


@_per_release
def nlscore_korean_remap(release: str) -> answers.KoreanRemap | None:
    """The orders that move Hangul and ideographs ahead of the other scripts."""


@_per_release
def nlscore_jamo(release: str) -> answers.Jamo | answers.JamoStrategy | None:
    """How Hangul Jamo are weighed: one of the core's ways, or a function."""


@_per_release
def nlscore_punctuation(release: str) -> answers.Punctuation | answers.PunctuationStrategy | None:
    """The form of a key's punctuation entries: one of the core's, or a function."""


@_per_release
def nlscore_script5_prefix(release: str) -> bytes | None:
    """The two primary bytes that go before each weight of script 5."""


@_per_release
def nlscore_weightless_characters(release: str) -> Sequence[range] | None:
    """The code points above U+FFFF that have no weight, although a surrogate of theirs has one alone.

    They are read as contractions of two units. The hook is optional, and by default there are none.
    """


@_per_release
def nlscore_upper_case_table(release: str) -> Traversable | None:
    """The upper-case table: compiled, a text file of pairs, or an NTFS `$UpCase`."""


@_per_release
def nlscore_lower_case_additions(release: str) -> Mapping[int, int] | None:
    """The units whose lower case is not what the inverse of the upper-case table gives."""


@_per_release
def nlscore_case_rules(release: str) -> CaseRules | None:
    """The letters above U+FFFF that have case, and those that only linguistic casing changes."""


@_per_release
def nlscore_kana_rules(release: str) -> KanaRules | None:
    """The kana and the other characters that the release leaves alone when it maps kana and widths."""


@_per_release
def nlscore_code_pages(release: str) -> Mapping[int, Traversable] | None:
    """Code pages to add or replace, by number, each a file in Microsoft's format."""


@_per_release
def nlscore_best_fit_additions(release: str) -> Sequence[Traversable] | None:
    """Best fits beyond those in the code page files: compiled, or CSV of `codepage,unit,bytes`."""


@_per_release
def nlscore_utf8_rules(release: str) -> answers.Utf8Rules | None:
    """What UTF-8 conversion does with lone surrogates and invalid bytes."""


@_per_release
def nlscore_lead_byte_rule(release: str) -> answers.LeadByteRule | None:
    """What a double-byte page makes of a lead byte with no trail byte."""


@_per_release
def nlscore_idn_rules(release: str) -> answers.IdnRules | None:
    """The IDNA standard, mapping table and flags for domain names."""
