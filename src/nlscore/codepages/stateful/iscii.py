"""ISCII (section 3.1.5.1.4, IS 13194): ten scripts on the same bytes, chosen by EF and a script byte."""

from nlscore.codepages.schemes.scheme import Step
from nlscore.codepages.stateful.shifting import UNFINISHED, Shifting, invalid
from nlscore.tables.compiled.code_page import CodeSets, code_bytes

_FIRST_INDIC = 0xA0
_VIRAMA, _NUKTA, _DANDA, _ATTRIBUTE = 0xE8, 0xE9, 0xEA, 0xEF
_OWN_SCRIPT = (0x40, 0x41)

# After a virama, a second one stands for ZWNJ and a nukta for ZWJ.
_JOINER_BYTES = {"\u200c": _VIRAMA, "\u200d": _NUKTA}
_JOINERS = {byte: joiner for joiner, byte in _JOINER_BYTES.items()}

# A state is a script byte, or 0 for the page's own script, and this.
_AFTER_VIRAMA = 0x80


class Iscii(Shifting):
    family = "ISCII"
    settles_at_a_pause = True

    def __init__(self, title: str, scripts: CodeSets, own_script: int) -> None:
        super().__init__()
        self.title, self._own_script = title, own_script
        self.resumption = bytes([_ATTRIBUTE, own_script])
        # Assamese has Bengali's characters. Windows always writes them as Bengali, the lower script byte.
        self._codes = {
            chr(unit): (script, code)
            for script in sorted(scripts, reverse=True)
            for unit, code in scripts[script].items()
        }
        self._characters = {
            script: {bytes([_DANDA]): "\u0964"}
            | {code_bytes(code): chr(unit) for unit, code in codes.items()}
            for script, codes in scripts.items()
        }
        self._leads = {code >> 8 for _, code in self._codes.values() if code > 0xFF} | {_ATTRIBUTE}

    def write_one(self, character: str, state: int) -> tuple[bytes, int] | None:
        current = state & ~_AFTER_VIRAMA
        if ord(character) < _FIRST_INDIC:
            return bytes([ord(character)]), current
        if character in _JOINER_BYTES and state & _AFTER_VIRAMA:
            return bytes([_JOINER_BYTES[character]]), current
        if character not in self._codes:
            return None
        script, code = self._codes[character]
        switch = b"" if script == (current or self._own_script) else bytes([_ATTRIBUTE, script])
        return switch + code_bytes(code), script | (_AFTER_VIRAMA if code == _VIRAMA else 0)

    def read_one(self, ahead: bytes, state: int, final: bool) -> Step:
        byte, current = ahead[0], state & ~_AFTER_VIRAMA
        if byte < _FIRST_INDIC:
            return Step(chr(byte), 1, current)
        if byte in _JOINERS and state & _AFTER_VIRAMA:
            return Step(_JOINERS[byte], 1, current)
        if len(ahead) == 1 and byte in self._leads and not final:
            return UNFINISHED
        if byte == _ATTRIBUTE and len(ahead) > 1:
            return self._read_attribute(ahead[1])
        characters = self._characters[current or self._own_script]
        for sequence in (ahead[:2], ahead[:1]):
            if sequence in characters:
                after = _AFTER_VIRAMA if byte == _VIRAMA else 0
                return Step(characters[sequence], len(sequence), current | after)
        return invalid(1)

    def _read_attribute(self, attribute: int) -> Step:
        if attribute in _OWN_SCRIPT:
            return Step("", 2)
        return Step("", 2, attribute) if attribute in self._characters else invalid(1)
