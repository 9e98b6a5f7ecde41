"""The move that a sort asks for."""

import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from nlscore.files.xlsx.areas import Area
from nlscore.files.xlsx.sheets import Sheet


class Move(NamedTuple):
    sheet: Sheet
    block: Area
    """The cells that move: whole rows, unless there is a table or a cell beside the list."""
    places: Mapping[int, int]
    """The new number of each row of the block that is kept."""

    @property
    def drops_rows(self) -> bool:
        return len(self.places) < len(self.block.rows)

    def swapped_twins(self, texts: Mapping[int, str]) -> tuple[int, int] | None:
        """Two rows that change their order, though a lookup may take their texts for equal."""
        latest: dict[str, int] = {}
        for row, text in texts.items():
            if row in self.places:
                key = unicodedata.normalize("NFKC", text).casefold()
                if key in latest and self.places[latest[key]] > self.places[row]:
                    return latest[key], row
                latest[key] = row
        return None
