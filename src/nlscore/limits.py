"""The sizes past which input is refused, each well above what real data needs."""

from nlscore.errors import LimitError

__all__ = [
    "CHART_CHARACTERS",
    "DOMAIN_LENGTH",
    "MODEL_BYTES",
    "PACKAGE_MEMBERS",
    "PACKAGE_RATIO",
    "ROW_BYTES",
    "ROW_LENGTH",
    "ROW_PIECES",
    "TABLE_FILE_BYTES",
    "UNPACKED_BYTES",
    "VALUE_LENGTH",
]

MIB = 1 << 20

VALUE_LENGTH = 16 * MIB
"""Characters in one value that is collated, and in one line or cell of a file."""

ROW_LENGTH = 64 * MIB
"""Characters in one row of a CSV file, which may run over many lines."""

ROW_PIECES = 2 * MIB
"""Line ends and delimiters, taken together, in a CSV row that runs over several lines."""

TABLE_FILE_BYTES = 128 * MIB
"""Bytes in a table file, after unpacking. Microsoft's largest has about 23 MB.

An expansion in such a table may have 32 members.
"""

UNPACKED_BYTES = 1024 * MIB
"""Bytes that a zip or xlsx file may unpack to. A shared string counts once for each cell that uses it.

Within a workbook, one row may have 128 MiB of XML, and one tag 16 MiB.
"""

DOMAIN_LENGTH = 4096
"""Characters in a domain name or email address, before mapping."""

CHART_CHARACTERS = 50_000
"""Characters in one chart."""

MODEL_BYTES = 256 * MIB
"""Bytes in the model.xml of a .bacpac or .dacpac, after unpacking."""

PACKAGE_MEMBERS = 1_000_000
"""Files in a .bacpac or .dacpac."""

PACKAGE_RATIO = 500
"""How many times its own size a .bacpac may unpack to, once that is more than `UNPACKED_BYTES`."""

ROW_BYTES = 512 * MIB
"""Bytes in one row of a .bacpac."""


def check_value(text: str) -> None:
    """Refuse anything but a `str` of at most `VALUE_LENGTH` characters."""
    if not isinstance(text, str):
        raise TypeError(f"expected str, not {type(text).__name__}")
    if len(text) > VALUE_LENGTH:
        raise LimitError(f"a value of {len(text):,} characters is past the limit of {VALUE_LENGTH:,}")


def checked(text: str) -> str:
    check_value(text)
    return text
