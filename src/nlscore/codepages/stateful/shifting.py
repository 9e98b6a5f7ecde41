"""What the pages with a shift state share: they go one character, or one sequence of bytes, at a time."""

from abc import abstractmethod

from nlscore.codepages.schemes.scheme import Reading, Scheme, Step, Writing
from nlscore.tables.compiled.code_page import UNMAPPED, CodePageTable

UNFINISHED = Step("", 0)


def invalid(length: int) -> Step:
    return Step("", 0, invalid=length)


def exact_code(table: CodePageTable, character: str) -> int | None:
    code = table.exact[ord(character)] if character <= "\uffff" else UNMAPPED
    return None if code == UNMAPPED else code


def read_pair(table: CodePageTable, pair: bytes, high_bits: int, state: int) -> Step:
    """Two 7-bit bytes, as the character that `table` has for them once `high_bits` are set."""
    if len(pair) < 2:
        return UNFINISHED
    if not all(0x21 <= byte <= 0x7E for byte in pair):
        return invalid(1)
    code = int.from_bytes(pair, "big") | high_bits
    unit = table.pairs[code] if table.pairs else UNMAPPED
    return invalid(2) if unit >= UNMAPPED else Step(chr(unit), 2, state)


class Shifting(Scheme):
    @abstractmethod
    def write_one(self, character: str, state: int) -> tuple[bytes, int] | None:
        """A character's bytes, with any shift before them, and the state after. None if it has none."""

    @abstractmethod
    def read_one(self, ahead: bytes, state: int, final: bool) -> Step:
        """The sequence at the start of `ahead`, which is the next four bytes or all that is left."""

    def _write_default(self, data: bytes, state: int) -> tuple[bytes, int]:
        """The default is not encoded again, but needs the shift that ASCII does."""
        spelled, state = self.write_one("?", state) or (b"", state)
        return spelled[:-1] + data, state

    def write(self, text: str, state: int, how: Writing) -> tuple[bytes, int]:
        output = bytearray()
        for index, character in enumerate(text):
            refused = not how.best_fit and self._is_misread(text, index)
            written = None if refused else self.write_one(character, state)
            data, state = written or self._write_default(how.default_for(character), state)
            output += data
        return bytes(output), state

    def find_inexact(self, text: str, start: int, state: int) -> int:
        for index in range(start, len(text)):
            written = self.write_one(text[index], state)
            if written is None or self._is_misread(text, index):
                return index
            state = written[1]
        return len(text)

    def _is_misread(self, text: str, index: int) -> bool:
        return self.has_best_fit(text[index])

    def read(self, data: bytes, state: int, final: bool, how: Reading) -> Step:
        parts: list[str] = []
        position = 0
        while position < len(data):
            step = self.read_one(data[position : position + 4], state, final)
            if not step.used:
                return Step("".join(parts), position, state, step.invalid or int(final))
            parts.append(step.text)
            position, state = position + step.used, step.state
        return Step("".join(parts), position, state)
