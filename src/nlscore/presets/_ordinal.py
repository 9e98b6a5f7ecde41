"""CompareStringOrdinal's order."""

from nlscore.collation.accelerated import AcceleratedCollator, compose
from nlscore.collation.composition import Call, Name
from nlscore.collation.ordinal.order import UnitOrder


def ordinal() -> AcceleratedCollator:
    """By UTF-16 unit, as .NET's `StringComparer.Ordinal`. U+10000 sorts before U+FFFF."""
    return compose(AcceleratedCollator, UnitOrder(), None, Name("ordinal", Call(ordinal)))
