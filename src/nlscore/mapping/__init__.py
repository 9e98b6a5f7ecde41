"""The mappings of LCMapStringEx that give text: case, kana, width and byte order."""

from nlscore.flags import MapFlags
from nlscore.mapping.mapper import map_text

__all__ = ["MapFlags", "map_text"]
