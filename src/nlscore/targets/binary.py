"""The order of Python, Spark, Snowflake and SQLite."""

from nlscore.collation.composition import Call, Name
from nlscore.targets.code_points import CodePointCollator


def binary() -> CodePointCollator:
    """By code point, with nothing ignored or padded."""
    return CodePointCollator(Name("binary", Call(binary)))
