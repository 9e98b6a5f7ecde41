"""Ordering a Spark frame. `groupBy` and `join` take the same keys."""

import os
import sys

from pyspark.sql import SparkSession

from nlscore import Collator
from nlscore.integrations.spark import key_function

# The workers need a Python that has nlscore.
os.environ.setdefault("PYSPARK_PYTHON", sys.executable)

with SparkSession.builder.master("local[2]").config("spark.ui.enabled", "false").getOrCreate() as spark:
    windows_key = key_function(Collator("10"))
    frame = spark.createDataFrame([("co-op",), ("coop",), ("coat",)], "word string")
    print([row.word for row in frame.orderBy(windows_key("word")).collect()])
