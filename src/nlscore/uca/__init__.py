"""The Unicode Collation Algorithm (UTS #10), and ICU's orders, to compare Windows' with."""

from nlscore.uca.collator import UcaCollator

__all__ = ["UcaCollator"]
