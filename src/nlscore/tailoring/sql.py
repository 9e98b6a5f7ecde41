"""PostgreSQL's SQL for a collation.

All of it is printable ASCII and escapes no quote with a backslash, so it means the same in every client
encoding, with or without `standard_conforming_strings`, and to psql's own scanner.
"""

import re
import textwrap

from nlscore.errors import UnsupportedError
from nlscore.tailoring.rules import Tailoring
from nlscore.targets.postgresql import UNSTORABLE

LONGEST_NAME = 63
"""In bytes. The server cuts a longer name short, so that two may become one."""

_UNPRINTABLE = re.compile("[^ -~]")
_ESCAPED = re.compile(r"[^ -~]|\\")
_CHARACTERS_IN_A_LINE = 50
_COMMENT_WIDTH = 100


def _escape(match: re.Match[str]) -> str:
    code = ord(match[0])
    return {"\n": r"\n", "\\": r"\\"}.get(match[0]) or (
        f"\\u{code:04X}" if code <= 0xFFFF else f"\\U{code:08X}"
    )


def literal(text: str) -> str:
    """A string constant. The server joins its lines again."""
    lines = (text[at : at + _CHARACTERS_IN_A_LINE] for at in range(0, len(text), _CHARACTERS_IN_A_LINE))
    return "E'" + "'\n    '".join(_ESCAPED.sub(_escape, line).replace("'", "''") for line in lines) + "'"


def quoted(*names: str) -> str:
    """A name, perhaps after its schema's, with its own characters."""
    return ".".join('"' + name.replace('"', '""') + '"' for name in names)


def identifier(*names: str) -> str:
    """The same in ASCII."""
    parts = []
    for name in names:
        if not name or UNSTORABLE.search(name):
            raise UnsupportedError(
                f"a name in PostgreSQL cannot be empty, or hold NUL or a lone surrogate: {name!a}"
            )
        escaped = "U&" + _ESCAPED.sub(lambda match: f"\\+{ord(match[0]):06X}", quoted(name))
        parts.append(escaped if _UNPRINTABLE.search(name) else quoted(name))
    return ".".join(parts)


def comment(text: str) -> str:
    lines = textwrap.wrap(_UNPRINTABLE.sub(_escape, text), _COMMENT_WIDTH, break_on_hyphens=False)
    return "".join(f"-- {line}\n" for line in lines)


def is_deterministic(tailoring: Tailoring) -> bool:
    """A binary order loses nothing by it, and keeps LIKE and regular expressions."""
    return tailoring.coverage.weigher.is_binary


def create_collation(tailoring: Tailoring, name: str) -> str:
    created, weigher = identifier(name), tailoring.coverage.weigher
    if len(name.encode()) > LONGEST_NAME:
        raise UnsupportedError(
            f"a name in PostgreSQL has at most {LONGEST_NAME} bytes, and {name!r} has more"
        )
    collator = weigher.collator
    about = f"{collator.label} for PostgreSQL 16 or later. The version of its order is {collator.version}."
    padding = "Trailing spaces are ignored only in a column of type bpchar or char(n)."
    return (
        comment(about)
        + comment(str(tailoring.coverage))
        + comment(padding) * bool(weigher.column)
        + f"CREATE COLLATION {created} (\n"
        f"  provider = icu, locale = 'und', deterministic = {str(is_deterministic(tailoring)).lower()},\n"
        f"  rules = {literal(tailoring.rules)}\n);\n"
    )
