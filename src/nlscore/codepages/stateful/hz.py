"""HZ (RFC 1843): page 20936 in seven bits, between `~{` and `~}`."""

from nlscore.codepages.schemes.scheme import Step
from nlscore.codepages.stateful.shifting import UNFINISHED, Shifting, exact_code, invalid, read_pair
from nlscore.tables.compiled.code_page import CodePageTable

_ASCII, _CHINESE = range(2)


class Hz(Shifting):
    title = "HZ-GB2312"
    family = "HZ"
    # No shift is valid in both modes, so text can be appended only where the last write was closed.
    closes_each_write = True

    def __init__(self, table: CodePageTable) -> None:
        super().__init__()
        self._table = table

    def has_best_fit(self, character: str) -> bool:
        return 0x80 <= (exact_code(self._table, character) or 0) <= 0xFF

    def write_one(self, character: str, state: int) -> tuple[bytes, int] | None:
        code = exact_code(self._table, character)
        if code is None:
            return None
        if code < 0x80:
            return self.finish(state) + (b"~~" if character == "~" else bytes([code])), _ASCII
        opening = b"~{" if state == _ASCII else b""
        if code <= 0xFF:
            # Windows takes a single high byte for Chinese, and never closes what it opened for it.
            return opening + bytes([code & 0x7F]), _ASCII
        return opening + (code & 0x7F7F).to_bytes(2, "big"), _CHINESE

    def finish(self, state: int) -> bytes:
        return b"~}" if state == _CHINESE else b""

    def read_one(self, ahead: bytes, state: int, final: bool) -> Step:
        if ahead.startswith(b"~"):
            meanings = {b"~{": ("", _CHINESE), b"~}": ("", _ASCII), b"~~": ("~", state), b"~\n": ("", state)}
            if ahead[:2] not in meanings:
                return UNFINISHED if ahead == b"~" else invalid(1)
            text, state = meanings[ahead[:2]]
            return Step(text, 2, state)
        if state == _CHINESE and ahead[0] > 0x20:
            return read_pair(self._table, ahead[:2], 0x8080, state)
        return Step(chr(ahead[0]), 1, state) if ahead[0] < 0x80 else invalid(1)
