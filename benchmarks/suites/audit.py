"""The time and the peak memory of `audit`, on a generated .bacpac.

NLSCORE_PEER_READER may name a script that reads every row of the .bacpac that it is given, to race against.
"""

import os
import random
import runpy
import sys
import tempfile
from collections.abc import Iterator
from contextlib import redirect_stdout
from datetime import datetime, timedelta
from decimal import Decimal
from functools import partial
from pathlib import Path
from unittest import mock

from corpora import words
from harness import Figure, race
from suites.reports import _cost as cost

from nlscore.databases.bacpac import package, splitting
from nlscore.reports import audit

sys.path.append(str(Path(__file__).parents[2] / "examples" / "migration"))

from bacpac_writer import Column, ForeignKey, Key, Table, write

ROWS = 300_000
TO = "postgresql:C"


def shop(rows: int, suffix: str = "") -> list[Table]:
    """A third are customers, with a unique address each. The rest are orders, which refer to that."""
    chance, names = random.Random(1), [word.title() for word in words("Latin", 20_000)]
    emails = [f"{chance.choice(names).lower()}{number}@example.com" for number in range(rows // 3)]

    def moment() -> datetime:
        return datetime(2020, 1, 1) + timedelta(seconds=chance.randrange(10**8))

    def customer(number: int, email: str) -> tuple[object, ...]:
        forename, surname, city = (names[chance.randrange(among)] for among in (2000, 20_000, 500))
        return number, email, forename, surname, city, chance.choice(["DE", "FR", "US"]), moment(), True

    def order(number: int) -> tuple[object, ...]:
        email = chance.choice(emails) if number % 10_000 else chance.choice(emails).replace("@e", "@E")
        status, total = chance.choice(["open", "paid", "sent"]), Decimal(chance.randrange(10**5)) / 100
        return number, email, status, moment(), moment(), total, total / 4, chance.randrange(9)

    def columns(text: str) -> list[Column]:
        return [Column("Id", "int", null=False), *(Column(*each.split()) for each in text.split(","))]

    customers = Table(
        f"Customers{suffix}",
        columns(
            "Email nvarchar(80), Forename nvarchar(40), Surname nvarchar(40), City varchar(40), "
            "Country char(2), Joined datetime, Active bit"
        ),
        (customer(*pair) for pair in enumerate(emails)),
        [Key("PK", ["Id"], "primary"), Key("UQ", ["Email"])],
    )
    orders = Table(
        f"Orders{suffix}",
        columns(
            "Email nvarchar(80), Status varchar(8), Placed datetime, Due datetime, "
            "Total money, Tax money, Items int"
        ),
        map(order, range(rows - len(emails))),
        [Key("PK", ["Id"], "primary")],
        [ForeignKey("FK", ["Email"], customers.name, ["Email"])],
    )
    return [customers, orders]


def _read_in_python(path: Path) -> None:
    with mock.patch.object(package, "split", splitting.python_split), package.open_package(str(path)) as file:
        assert sum(1 for table in file.schema.tables for _ in file.rows(table, table.columns)) == ROWS


def _run(script: str, path: Path) -> None:
    with mock.patch.object(sys, "argv", [script, str(path)]), redirect_stdout(None):
        runpy.run_path(script, run_name="__main__")


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        path = write(Path(folder, "shop.bacpac"), shop(ROWS))
        script = os.environ.get("NLSCORE_PEER_READER")
        read = partial(_run, script, path) if script else partial(_read_in_python, path)
        ours, theirs = race(lambda: audit(path, TO), read, rounds=3)
        peer = "an independent reader in Python" if script else "nlscore's reader without its kernel"
        yield Figure(f"`audit` of {ROWS:,} rows towards {TO}", ours, "s")
        yield Figure(f"The same, over the time that {peer} takes to read them", ours / theirs, "×")
        sizes = {
            f"{ROWS:,} rows": lambda: shop(ROWS),
            "ten times the tables": lambda: [table for n in range(10) for table in shop(ROWS, str(n))],
            "ten times the rows in each table": lambda: shop(10 * ROWS),
        }
        for size, tables in sizes.items():
            _, peak = cost("audit", write(path, tables()), "--to", TO)
            yield Figure(f"Peak memory of the command, {size}", peak, "MB")
