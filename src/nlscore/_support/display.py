"""Users' text made safe and legible for a terminal or a report."""

import re
import unicodedata

# These print, by Python's test, and yet show nothing: fillers, joiners and variation selectors.
_BLANK = re.compile(
    "[\u034f\u115f\u1160\u17b4\u17b5\u180b-\u180f\u2800\u3164\ufe00-\ufe0f\uffa0\U000e0100-\U000e01ef]"
)


def visible(text: str) -> str:
    """Spell each control, bidi, invisible or unassigned character as `<U+XXXX>`."""
    if text.isprintable() and not _BLANK.search(text):
        return text
    return "".join(c if c.isprintable() and not _BLANK.match(c) else f"<{code_points(c)}>" for c in text)


def code_points(text: str) -> str:
    """`U+0063 U+0068` for `ch`."""
    return " ".join(f"U+{ord(character):04X}" for character in text)


def named(text: str) -> str:
    """`U+00DF LATIN SMALL LETTER SHARP S` for one character, and the code points for several."""
    name = unicodedata.name(text, "") if len(text) == 1 else ""
    return f"{code_points(text)} {name}".rstrip()


def json_text(value: object) -> str:
    """ASCII JSON, so that lone surrogates survive and no control character reaches a terminal."""
    import json

    return json.dumps(value, indent=2).replace("\x7f", "\\u007f")
