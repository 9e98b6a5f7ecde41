"""Sorting, comparing and searching text (section 3.1.5.2), and upper-casing it (3.1.5.3 and 3.1.5.5)."""

from importlib import import_module
from typing import TYPE_CHECKING

from nlscore.collation.collator import Collator
from nlscore.collation.orders import distinct_orders

if TYPE_CHECKING:
    from nlscore.collation.ordinal import UpCase, compare_ordinal, to_lower, to_upper

__all__ = ["Collator", "UpCase", "compare_ordinal", "distinct_orders", "to_lower", "to_upper"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # Casing is imported at its first use, since a collator needs none of it.
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"{__name__}.ordinal"), name)
        return globals()[name]


def __dir__() -> list[str]:
    return __all__
