"""The values that hooks answer with."""

from collections.abc import Callable
from enum import Enum
from typing import NamedTuple, TypeAlias
from urllib.parse import quote

from attrs import field, frozen, validators
from importlib_resources.abc import Traversable

from nlscore.hooks import checks
from nlscore.hooks.doubts import DOUBTS, Doubts
from nlscore.tables.weights import Order, Weight
from nlscore.tables.windows_files.layout import SortFiles

_DOWNLOAD_CENTER = "https://download.microsoft.com/download/C/F/7/CF713A5E-9FBC-4FD6-9246-275F65C0E498/"


@frozen(eq=False, repr=False, slots=False)
class Release(checks.Answer):
    """A Windows release. With `extends`, each hook that its plugin leaves out is answered as for that one.

    `year` orders the list of releases. The last four fields are the marks by which a release is recognised:
    its sort version, the kind of its sort files and its build numbers. They are not inherited.
    """

    name: str = field(validator=checks.NAME)
    title: str = field(validator=checks.TEXT)
    aliases: tuple[str, ...] = field(default=(), validator=checks.TEXTS)
    extends: str | None = field(default=None, validator=checks.optional(str))
    year: int | None = field(default=None, validator=checks.optional(int))
    sort_version: int | None = field(default=None, validator=checks.optional(int))
    sort_files: SortFiles | None = field(default=None, validator=checks.optional(SortFiles))
    client_builds: range = field(default=range(0), validator=checks.instance(range))
    server_builds: range = field(default=range(0), validator=checks.instance(range))


@frozen(eq=False, repr=False, slots=False)
class PublishedTable(checks.Answer):
    """Where Microsoft publishes a release's table. `exact` is false if the release really ran another."""

    url: str = field(validator=checks.TEXT)
    sha256: str | None = field(default=None, validator=checks.SHA256)
    exact: bool = field(default=True, validator=checks.instance(bool))

    @classmethod
    def from_microsoft(cls, name: str, sha256: str | None = None, exact: bool = True) -> "PublishedTable":
        """The file `<name> Sorting Weight Table.txt` in Microsoft's Download Center."""
        return cls(_DOWNLOAD_CENTER + quote(f"{name} Sorting Weight Table.txt"), sha256, exact)


@frozen(eq=False, repr=False, slots=False)
class SortTableSource(checks.Answer):
    """A sorting weight table, compiled or in Microsoft's text, with `overlays` of rows to lay over it.

    If `file` is None, the overlays correct the table that the extended release runs on, and the result
    is no more exact than that table.

    `stand_in` is empty for the release's own table; otherwise it says how near this one is. `doubts`
    lists all that may be wrong in a stand-in that was measured. With None, it is doubtful as a whole.
    `published` tells `nlscore tables fetch` where the release's own table is. `locale_orders` completes
    the sentence "The order for sv-SE ...", for a locale that has one. A stand-in whose orders were
    measured lists all its `faults`: each is a locale or a language, and an end to that sentence.

    `amendments` are overlays that came after the table was first shipped. The file and its overlays
    count towards every collator's version, but an amendment counts only where it changes the order.
    """

    file: Traversable | None = field(validator=validators.optional(checks.A_PATH))
    title: str = field(default="", validator=checks.TEXT)
    overlays: tuple[Traversable, ...] = field(default=(), validator=checks.PATHS)
    stand_in: str = field(default="", validator=checks.TEXT)
    published: PublishedTable | None = field(default=None, validator=checks.optional(PublishedTable))
    locale_orders: str = field(default="", validator=checks.TEXT)
    faults: tuple[tuple[str, str], ...] = field(default=(), validator=checks.PAIRS_OF_TEXTS)
    doubts: Doubts | None = field(default=None, validator=DOUBTS)
    amendments: tuple[Traversable, ...] = field(default=(), validator=checks.PATHS)


@frozen(eq=False, repr=False, slots=False)
class ThreeByteWeights(checks.Answer):
    """The scripts whose diacritic weight is a third primary byte.

    `ideographs` applies in the orders of `lcids`, or, where that is None, in those that the table flags.
    """

    private_use: range = field(default=range(0), validator=checks.SCRIPTS)
    ideographs: range = field(default=range(0), validator=checks.SCRIPTS)
    lcids: frozenset[int] | None = field(
        default=None, converter=checks.as_set, validator=validators.optional(checks.LCIDS)
    )


@frozen(eq=False, repr=False, slots=False)
class KoreanRemap(checks.Answer):
    """In the orders of `lcids`, `scripts` move ahead of Latin (section 3.1.5.2.26)."""

    lcids: frozenset[int] = field(default=frozenset(), converter=checks.as_set, validator=checks.LCIDS)
    scripts: range = field(default=range(0), validator=checks.SCRIPTS)


class Jamo(Enum):
    """The ways of weighing Hangul Jamo that the core offers."""

    STATE_MACHINE = "state machine"
    STATE_MACHINE_SWAPPED = "state machine, fields swapped"
    FLAT_TABLE = "flat table"


class JamoWeights(NamedTuple):
    """What a run of Jamo adds to the first three levels, and the index after the run."""

    end: int
    primary: bytes
    diacritic: bytes = b"\x02"
    case: bytes = b"\x02"


JamoStrategy: TypeAlias = Callable[[str, int, Order], JamoWeights]
"""Given the text as UTF-16 units, the index of a Jamo and the locale's order, weigh what starts there."""


class Punctuation(Enum):
    """The forms of a key's punctuation entry that the core offers."""

    OLD = "old form"
    NEW = "new form"
    NEW_KEEPING_WIDTH = "new form; keys keep the width bit under IGNORE_WIDTH"


PunctuationStrategy: TypeAlias = Callable[[int, Weight], bytes]
"""Given the count of primary byte pairs so far and the character's masked weight, make its entry."""


@frozen(eq=False, repr=False, slots=False)
class SqlServerVersion(checks.Answer):
    """A version in SQL Server's collation names ("" for none), and the release whose table it took.

    `overlays` are laid over that release's table, whichever it runs on. `doubts` lists what may be wrong
    beyond the release's own doubts. With None, a `caveat` puts every value in doubt.
    """

    version: str = field(validator=checks.TEXT)
    release: str = field(validator=checks.NAME)
    weightless: tuple[range, ...] = field(default=(), validator=checks.UNIT_RANGES)
    caveat: str = field(default="", validator=checks.TEXT)
    overlays: tuple[Traversable, ...] = field(default=(), validator=checks.PATHS)
    doubts: Doubts | None = field(default=None, validator=DOUBTS)


class Utf8Rules(Enum):
    """What code page 65001 does with ill-formed input."""

    LENIENT = "surrogates pass through, other invalid bytes are dropped, and strict encoding is refused"
    REPLACING = "lone surrogates and invalid bytes become U+FFFD"


class LeadByteRule(Enum):
    """What a lead byte gives before NUL or at the end of the input."""

    NUL = "one U+0000"
    DEFAULT_CHARACTER = "the default character, and the NUL is kept"


class IdnStandard(Enum):
    """The standards by which a release may map domain names."""

    NONE = "none"
    IDNA2003 = "IDNA2003"
    UTS46 = "IDNA2008 with UTS #46"


@frozen(eq=False, repr=False, slots=False)
class IdnRules(checks.Answer):
    """The standard that maps domain names, its UTS #46 table, and the Win32 flags accepted.

    The table is compiled, or in the format of Unicode's IdnaMappingTable.txt.
    """

    standard: IdnStandard = field(validator=checks.instance(IdnStandard))
    mapping: Traversable | None = field(default=None, validator=validators.optional(checks.A_PATH))
    flags: int = field(
        default=0,
        validator=checks.expect("Win32's IDN flags", lambda flags: checks.is_number(flags) and flags <= 0xF),
    )

    def __attrs_post_init__(self) -> None:
        if self.standard is IdnStandard.UTS46 and self.mapping is None:
            raise ValueError("IdnRules.mapping must be a path object, since UTS #46 maps by a table")
