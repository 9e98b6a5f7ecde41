"""Upper-casing and ordinal comparison, both unit by unit (sections 3.1.5.3 and 3.1.5.5)."""

from codecs import utf_16_be_encode
from collections.abc import Mapping

from importlib_resources.abc import Traversable

from nlscore.profile import WindowsProfile, as_profile
from nlscore.protocol import sign
from nlscore.tables.compiled.upper_case import read_upcase, read_upper_case_table
from nlscore.tables.source import TablePath, read_source, remembered


class UpCase:
    """An NTFS volume's own `$UpCase` table, as bytes or a file. It goes where a profile would."""

    def __init__(self, source: "bytes | TablePath") -> None:
        is_content = isinstance(source, bytes | bytearray | memoryview)
        data = bytes(source) if is_content else read_source(source)  # type: ignore[arg-type]
        self._pairs = read_upcase(data, "$UpCase" if is_content else str(source))


@remembered
def _load(file: Traversable) -> dict[int, int]:
    return read_upper_case_table(read_source(file), str(file))


def upper_case_pairs(profile: WindowsProfile | UpCase | str) -> Mapping[int, int]:
    return (
        profile._pairs if isinstance(profile, UpCase) else _load(as_profile(profile).rules.upper_case_table)
    )


def to_upper(text: str, profile: WindowsProfile | UpCase | str) -> str:
    """Upper-case each UTF-16 unit by itself. The length never changes, so `ß` stays."""
    return str.translate(text, upper_case_pairs(profile))


def ordinal_key(text: str) -> bytes:
    """Bytes that order as the UTF-16 units do, so that U+10000 comes before U+FFFF."""
    return utf_16_be_encode(text, "surrogatepass")[0]


def compare_ordinal(a: str, b: str, profile: WindowsProfile | UpCase | str, ignore_case: bool = False) -> int:
    """-1, 0 or 1, as CompareStringOrdinal decides."""
    pairs = upper_case_pairs(profile)
    return sign(*(ordinal_key(str.translate(text, pairs) if ignore_case else text) for text in (a, b)))
