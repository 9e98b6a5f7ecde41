"""A Windows or SQL Server collator as ICU rules, and as PostgreSQL's CREATE COLLATION."""

# Every lookup of a side imports this package, so each function imports what it needs when it is called.

from collections.abc import Iterable
from typing import TYPE_CHECKING

from nlscore.protocol import BaseCollator

if TYPE_CHECKING:
    from nlscore.tailoring.checking import Departure

__all__ = ["create_collation", "departures", "icu_rules"]


def icu_rules(collator: BaseCollator | str, characters: Iterable[str | None] | None = None) -> str:
    """ICU rules that sort and compare as a Windows or SQL Server collator does. Writing them needs no ICU.

    For varchar the rules cover the code page. Otherwise they cover Latin, Greek, Cyrillic, the common
    symbols and the code page of the collator's locale. `characters` adds to those: it is a string, or the
    values of your data, whose sequences of combining marks are then covered too, as are its letters in
    any other case, width or kana type. Any other character keeps its place in ICU's root order.
    `departures` tells where the rules still differ from the collator.
    """
    from nlscore.tailoring.rules import tailor

    return tailor(collator, characters).rules


def create_collation(
    collator: BaseCollator | str, name: str, characters: Iterable[str | None] | None = None
) -> str:
    """The SQL that creates a collation of this name from `icu_rules`, in PostgreSQL 16 or later.

    The name is quoted, so its letter case counts. The SQL is plain ASCII, and needs no privilege but that
    of creating objects in the current schema.
    """
    from nlscore.tailoring import sql
    from nlscore.tailoring.rules import tailor

    return sql.create_collation(tailor(collator, characters), name)


def departures(
    collator: BaseCollator | str, characters: Iterable[str | None] | None = None
) -> list["Departure"]:
    """Each way in which `icu_rules` with these arguments differs from the collator, with an example.

    This runs the rules on thousands of made-up texts and on your own values, so it needs the `icu` extra.
    Those that change which values are equal come first, and `str` of each gives a sentence. Each also has its
    `cause`, the texts `a` and `b`, how they compare `before` and `after`, and the flags `changes_equality`
    and `is_in_data`.
    """
    from nlscore.tailoring.checking import check
    from nlscore.tailoring.rules import tailor

    return check(tailor(collator, characters))
