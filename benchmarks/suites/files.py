"""The command on a large CSV file, against DuckDB with an ICU collation. Each side is a whole process."""

import csv
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from corpora import words
from harness import Result, race

ROWS = 1_000_000
# ICU is built into the wheel, so nothing is downloaded.
DUCKDB = """import sys, duckdb
config = {"autoinstall_known_extensions": False, "autoload_known_extensions": False}
duckdb.connect(config=config).execute(sys.argv[1])"""
SORT = "COPY (FROM 'people.csv' ORDER BY name COLLATE en_us) TO 'theirs.csv'"
DUPLICATES = """COPY (SELECT list(name), list(id) FROM 'people.csv'
GROUP BY name COLLATE nocase.en_us HAVING count(*) > 1) TO 'theirs.csv'"""


def write_people(path: Path, count: int) -> None:
    """Four columns as Excel saves them: CRLF, and quotes only around the few cells that need them."""
    chance = random.Random(1)
    cities = [*words("Latin", 98), "Washington, D.C.", "Halle, Saale"]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["id", "name", "city", "amount"])
        for number, name in enumerate(words("Latin", count), 1):
            writer.writerow([number, name, chance.choice(cities), f"{chance.uniform(0, 1000):.2f}"])


def measure() -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as folder:
        write_people(Path(folder, "people.csv"), ROWS)

        def run(*arguments: str, status: int = 0) -> None:
            with Path(folder, "ours.csv").open("wb") as output:
                done = subprocess.run([sys.executable, *arguments], cwd=folder, stdout=output, check=False)
            if done.returncode != status:
                raise SystemExit(f"{arguments} ended with status {done.returncode}")

        times = race(
            lambda: run("-m", "nlscore", "sort", "-k", "name", "people.csv"),
            lambda: run("-c", DUCKDB, SORT),
            rounds=5,
        )
        yield Result("`sort -k`, 1,000,000 rows of CSV", "DuckDB, ORDER BY with ICU", *times, ROWS)
        times = race(
            lambda: run("-m", "nlscore", "duplicates", "-i", "-k", "name", "people.csv", status=1),
            lambda: run("-c", DUCKDB, DUPLICATES),
            rounds=5,
        )
        yield Result("`duplicates` on that file", "DuckDB, GROUP BY with ICU", *times, ROWS)
