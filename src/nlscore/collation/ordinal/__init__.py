"""What goes unit by unit: casing, and the order of UTF-16 units (sections 3.1.5.3 and 3.1.5.5)."""

from nlscore.collation.ordinal.case_tables import UpCase, upper_case_pairs
from nlscore.collation.ordinal.casing import compare_ordinal, ordinal_key, to_lower, to_upper

__all__ = ["UpCase", "compare_ordinal", "ordinal_key", "to_lower", "to_upper", "upper_case_pairs"]
