"""Every hook. Each difference between two releases is the answer to one of these.

A hook that takes `release` is asked only of the plugin that owns that release. Where the plugin
leaves it out or answers None, the question passes to the release that this one extends. An implementation
may leave out the `release` parameter. A path is a `pathlib.Path`, or what `importlib_resources.files` gives.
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
    """The releases that this plugin owns, oldest first.

    A name, title or alias that two plugins claim is an error until one of them is removed.
    """


@_hookspec
def nlscore_sql_server_versions() -> Sequence[answers.SqlServerVersion]:
    """The SQL Server collation versions that took their table from one of this plugin's releases.

    A version is the number in a collation's name, such as the 100 of `Latin1_General_100_CI_AS`.
    """


@_hookspec
def nlscore_sides() -> Sequence[Side]:
    """The orders that this plugin offers by name, wherever the command or a report takes a side.

    A side's `build` gets a `SideRequest`, and may give any `nlscore.protocol.BaseCollator`.
    """


@_per_release
def nlscore_sort_table(release: str) -> answers.SortTableSource | None:
    """The sorting weight table to use while none is installed, and where Microsoft's is.

    It may be a whole table, or corrections to the table of the release that this one extends. A file in
    Microsoft's text format is compiled at its first use, and cached.
    """


@_per_release
def nlscore_sort_flags(release: str) -> SortFlags | None:
    """The sort flags that the release accepts. Asking it for any other is an error."""


@_per_release
def nlscore_contraction_masks(release: str) -> Mapping[int, int] | None:
    """For each length of contraction that the release looks for, the case bits that announce it.

    A contraction is a run of two to eight units that weighs as one character. Each mask is 0x40, 0x80 or
    0xC0. The bits only narrow the look-up, and it is the lengths that decide keys.
    """


@_per_release
def nlscore_max_special_case(release: str) -> int | None:
    """MAX_SPECIAL_CASE: the last script that holds symbols. The next script holds the digits."""


@_per_release
def nlscore_three_byte_weights(release: str) -> answers.ThreeByteWeights | None:
    """The scripts and orders whose primary weights have three bytes."""


@_per_release
def nlscore_korean_remap(release: str) -> answers.KoreanRemap | None:
    """The orders that move Hangul and ideographs ahead of the other scripts."""


@_per_release
def nlscore_jamo(release: str) -> answers.Jamo | answers.JamoStrategy | None:
    """How Hangul Jamo are weighed: a member of `Jamo`, or a function.

    The function gets the text as UTF-16 units, the index of a Jamo and the locale's `Order`, and gives
    `JamoWeights`. A member that does not suit the fields of the plugin's table is a `PluginError`.
    """


@_per_release
def nlscore_punctuation(release: str) -> answers.Punctuation | answers.PunctuationStrategy | None:
    """The form of a key's punctuation entries: a member of `Punctuation`, or a function.

    The function gets the count of primary byte pairs so far and the character's `Weight`, less what the
    flags ignore. It gives the bytes of one entry.
    """


@_per_release
def nlscore_script5_prefix(release: str) -> bytes | None:
    """The two primary bytes that go before each weight of script 5, which holds ideographs."""


@_per_release
def nlscore_weightless_characters(release: str) -> Sequence[range] | None:
    """The code points above U+FFFF that have no weight, although a surrogate of theirs has one alone.

    They are read as contractions of two units. The hook is optional, and by default there are none.
    """


@_per_release
def nlscore_upper_case_table(release: str) -> Traversable | None:
    """The path of the upper-case table: compiled, lines of two hexadecimal units, or an NTFS `$UpCase`."""


@_per_release
def nlscore_lower_case_additions(release: str) -> Mapping[int, int] | None:
    """The lower case of each unit for which the inverse of the upper-case table does not give it.

    The hook is optional, and by default there are none.
    """


@_per_release
def nlscore_case_rules(release: str) -> CaseRules | None:
    """The letters above U+FFFF that have case, and those that only linguistic casing changes."""


@_per_release
def nlscore_kana_rules(release: str) -> KanaRules | None:
    """The kana and the other characters that the release leaves alone when it maps kana and widths."""


@_per_release
def nlscore_code_pages(release: str) -> Mapping[int, Traversable] | None:
    """Code pages to add or replace, by number: each a file in Microsoft's text format, or a `c_NNN.nls`."""


@_per_release
def nlscore_best_fit_additions(release: str) -> Sequence[Traversable] | None:
    """Best fits beyond those in the code page files: compiled, or CSV of `codepage,unit,bytes`.

    The unit and the bytes are hexadecimal. A best fit never displaces a character that the page has.
    """


@_per_release
def nlscore_utf8_rules(release: str) -> answers.Utf8Rules | None:
    """What UTF-8 conversion does with lone surrogates and invalid bytes."""


@_per_release
def nlscore_lead_byte_rule(release: str) -> answers.LeadByteRule | None:
    """What a double-byte page makes of a lead byte with no trail byte."""


@_per_release
def nlscore_idn_rules(release: str) -> answers.IdnRules | None:
    """The IDNA standard, mapping table and flags for domain names.

    The table may be in the format of Unicode's IdnaMappingTable.txt, whose opening comments name its
    version. Characters that are newer than the running Python's Unicode data are then mapped, but not
    normalised.
    """
