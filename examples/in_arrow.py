"""Sorting an Arrow array by its keys."""

import pyarrow as pa
import pyarrow.compute as pc

from nlscore import Collator
from nlscore.integrations.arrow import sort_keys

words = pa.array(["co-op", "coop", "coat"])
print(words.take(pc.sort_indices(sort_keys(words, Collator("10")))).to_pylist())
