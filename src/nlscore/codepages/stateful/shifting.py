"""What the pages with a shift state share: they go one character, or one sequence of bytes, at a time.

Each step is worked out once, and from then on replayed from a memo.
"""

import threading
from abc import abstractmethod
from typing import TYPE_CHECKING

from nlscore._support.engine import has_kernel
from nlscore.codepages.schemes.scheme import Reading, Scheme, Step, Writing
from nlscore.codepages.stateful.memo import Memo
from nlscore.tables.compiled.code_page import UNMAPPED, CodePageTable

if not TYPE_CHECKING and has_kernel("codepages"):
    from nlscore.codepages import _kernel as replay
else:
    from nlscore.codepages.stateful import replay

_LONGEST_SEQUENCE = 4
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
    if not (0x21 <= pair[0] <= 0x7E and 0x21 <= pair[1] <= 0x7E):
        return invalid(1)
    code = int.from_bytes(pair, "big") | high_bits
    unit = table.pairs[code] if table.pairs else UNMAPPED
    return invalid(2) if unit >= UNMAPPED else Step(chr(unit), 2, state)


class _Memos(threading.local):
    def __init__(self) -> None:
        self.writing, self.reading = Memo(), Memo()


class Shifting(Scheme):
    def __init__(self) -> None:
        self._memos = _Memos()

    @abstractmethod
    def write_one(self, character: str, state: int) -> tuple[bytes, int] | None:
        """A character's bytes, with any shift before them, and the state after. None if it has none."""

    @abstractmethod
    def read_one(self, ahead: bytes, state: int, final: bool) -> Step:
        """The sequence at the start of `ahead`, or UNFINISHED if more bytes could change the answer."""

    def _write_default(self, data: bytes, state: int) -> tuple[bytes, int]:
        """The default is not encoded again, but needs the shift that ASCII does."""
        spelled, state = self.write_one("?", state) or (b"", state)
        return spelled[:-1] + data, state

    def write(self, text: str, state: int, how: Writing) -> tuple[bytes, int]:
        output, index = bytearray(), 0
        while True:
            data, index, state = self._replay_writing(text, index, state)
            output += data
            if index == len(text):
                return bytes(output), state
            refused = not how.best_fit and self._is_misread(text, index)
            written = None if refused else self._write_and_learn(text[index], state)
            data, state = written or self._write_default(how.default_for(text[index]), state)
            output += data
            index += 1

    def find_inexact(self, text: str, start: int, state: int) -> int:
        while True:
            _, index, state = self._replay_writing(text, start, state)
            written = self._write_and_learn(text[index], state) if index < len(text) else None
            if written is None or self._is_misread(text, index):
                return index
            start, state = index + 1, written[1]

    def _is_misread(self, text: str, index: int) -> bool:
        return self.has_best_fit(text[index])

    def _replay_writing(self, text: str, start: int, state: int) -> tuple[bytes, int, int]:
        memo = self._memos.writing
        data, index, node = replay.replay_writing(memo.entries, text, start, memo.root(state))
        return data, index, memo.states[node]

    def _write_and_learn(self, character: str, state: int) -> tuple[bytes, int] | None:
        written = self.write_one(character, state)
        # Only what is exact is learned, so that a replay passes no loss.
        if written and not self.has_best_fit(character):
            self._memos.writing.learn_writing(state, character, *written)
        return written

    def read(self, data: bytes, state: int, final: bool, how: Reading) -> Step:
        memo, parts, position = self._memos.reading, [], 0
        while True:
            text, position, node = replay.replay_reading(memo.entries, data, position, memo.root(state))
            parts.append(text)
            state = memo.states[node]
            if position == len(data):
                return Step("".join(parts), position, state)
            step = self._read_and_learn(data[position : position + _LONGEST_SEQUENCE], state, final)
            if not step.used:
                return Step("".join(parts), position, state, step.invalid or int(final))
            parts.append(step.text)
            position, state = position + step.used, step.state

    def _read_and_learn(self, ahead: bytes, state: int, final: bool) -> Step:
        for length in range(1, len(ahead) + 1):
            step = self.read_one(ahead[:length], state, False)
            if step.used:
                self._memos.reading.learn_reading(state, ahead[:length], step.used, step.text, step.state)
            if step.used or step.invalid:
                return step
        return self.read_one(ahead, state, final)
