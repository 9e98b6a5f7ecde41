"""`IcuCollator`, where programs import it from. It lives in `nlscore.targets`."""

from nlscore.targets.icu.collator import IcuCollator

__all__ = ["IcuCollator"]
