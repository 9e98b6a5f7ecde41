"""Sorting a pandas frame."""

import pandas as pd

from nlscore import Collator
from nlscore.integrations.pandas import key

frame = pd.DataFrame({"word": ["co-op", "coop", "coat"]})
print(frame.sort_values("word", key=key(Collator("10")), kind="stable")["word"].tolist())
