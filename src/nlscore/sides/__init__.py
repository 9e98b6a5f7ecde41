"""Orders by their short names, as the command takes them, one at a time or side by side."""

from nlscore.sides.lookup import DEFAULT_LOCALE as DEFAULT_LOCALE
from nlscore.sides.lookup import all_sides, collator_for
from nlscore.sides.lookup import options_of as options_of
from nlscore.sides.several import Agreement, Answers, Refusal, Sides

__all__ = ["Agreement", "Answers", "Refusal", "Sides", "all_sides", "collator_for"]
