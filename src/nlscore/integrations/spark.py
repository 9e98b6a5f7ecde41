"""Sort keys as a PySpark Arrow function."""

from typing import Any

from nlscore._support.extras import needing
from nlscore.errors import TableError
from nlscore.protocol import BaseCollator

with needing("spark"):
    import pyarrow as pa
    from pyspark.sql.functions import arrow_udf
    from pyspark.sql.types import BinaryType

from nlscore.integrations import arrow

__all__ = ["key_function"]


def key_function(collator: BaseCollator) -> Any:
    """A function from a string column to its binary keys, to sort, group or join by.

    Each worker builds the collator again from its name. A table unlike the driver's is an error.
    """
    version = collator.version

    def sort_key(texts: pa.Array) -> pa.Array:
        if collator.version != version:
            raise TableError(
                f"{collator.label} has the version {collator.version} on this worker and {version} on the "
                "driver; install the same nlscore and tables on every machine"
            )
        return arrow.sort_keys(texts, collator)

    return arrow_udf(sort_key, BinaryType())
