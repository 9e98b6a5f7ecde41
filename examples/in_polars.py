"""Sorting a Polars frame."""

import polars as pl

from nlscore import Collator
from nlscore.integrations.polars import sort_key

frame = pl.DataFrame({"word": ["co-op", "coop", "coat"]})
print(frame.sort(sort_key("word", Collator("10")))["word"].to_list())
