"""What goes unit by unit: casing, and the order of UTF-16 units (sections 3.1.5.3 and 3.1.5.5)."""

from nlscore.collation.ordinal.casing import UpCase, compare_ordinal, ordinal_key, to_upper, upper_case_pairs

__all__ = ["UpCase", "compare_ordinal", "ordinal_key", "to_upper", "upper_case_pairs"]
