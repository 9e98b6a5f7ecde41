"""Integers as Windows' files and users write them."""

import re


def parse_integer(text: str) -> int | None:
    """The value of `1033` or `0x409`, and None for anything else."""
    if re.fullmatch(r"0[xX][0-9a-fA-F]{1,8}", text):
        return int(text, 16)
    return int(text) if re.fullmatch(r"[0-9]{1,10}", text) else None
