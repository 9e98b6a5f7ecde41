"""Sorting, comparing and searching text (section 3.1.5.2), and upper-casing it (3.1.5.3 and 3.1.5.5)."""

from nlscore.collation.collator import Collator
from nlscore.collation.orders import distinct_orders
from nlscore.collation.ordinal import UpCase, compare_ordinal, to_lower, to_upper

__all__ = ["Collator", "UpCase", "compare_ordinal", "distinct_orders", "to_lower", "to_upper"]
