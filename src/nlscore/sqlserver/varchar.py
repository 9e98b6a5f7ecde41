"""What becomes of text in a varchar column: the code page's best fit, or else a question mark."""

from functools import cache, cached_property

from nlscore._support.utf16 import pack_units
from nlscore.codepages import CodePage
from nlscore.profile import DEFAULT_RELEASE
from nlscore.sqlserver.names import UTF8
from nlscore.tables.compiled.container import pack_integers
from nlscore.tables.weights import UNIT_COUNT

_SURROGATES = range(0xD800, 0xE000)


class Varchar:
    """Conversion keeps the count of UTF-16 units, so a pair that the page lacks becomes two marks."""

    def __init__(self, number: int) -> None:
        self.page = CodePage(DEFAULT_RELEASE, number)
        self.is_utf8 = number == UTF8

    def stored(self, text: str) -> str:
        return text if text.isascii() else self.page.decode(self.page.encode(text))

    @cached_property
    def stored_units(self) -> str:
        """What each unit becomes when it stands alone."""
        units = [*range(_SURROGATES.start), *[_SURROGATES.start] * len(_SURROGATES)]
        packed = pack_integers("H", [*units, *range(_SURROGATES.stop, UNIT_COUNT)])
        return self.stored(packed.decode("utf-16-le", "surrogatepass"))

    def kernel_options(self) -> dict[str, object]:
        return {"stored": pack_units(self.stored_units), "keeps_pairs": self.is_utf8}


varchar_of = cache(Varchar)
