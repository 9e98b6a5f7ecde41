"""Reading values from files as people save them: lines, CSV, TSV, reports, xlsx, JSON Lines and Parquet."""

from nlscore.files.document import InputWarning
from nlscore.files.values import Values, read_values

__all__ = ["InputWarning", "Values", "read_values"]
