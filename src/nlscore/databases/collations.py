"""The collator that each text column has in its source."""

import string

from nlscore.collation.composition import Call, Name
from nlscore.collation.doubts import warning
from nlscore.databases.schema import NARROW_TYPES, SQL_SERVER, Column, Schema
from nlscore.errors import NlsError, UnknownNameError
from nlscore.limits import checked
from nlscore.protocol import BaseCollator
from nlscore.sides import collator_for
from nlscore.targets.code_points import CodePointCollator, Dialect

NOCASE = "SQLite NOCASE"
_ASCII_LOWER = str.maketrans(string.ascii_uppercase, string.ascii_lowercase)


def nocase() -> CodePointCollator:
    """SQLite's collation that folds the case of ASCII letters, and of no others."""
    dialect = Dialect(lambda text: checked(text).translate(_ASCII_LOWER), "nocase")
    return CodePointCollator(Name(NOCASE, Call(nocase)), None, dialect)


def quiet_collator(side: str | BaseCollator) -> BaseCollator:
    """With no warning about its table, since whoever has the values can ask for the doubts about those."""
    with warning.quietly():
        return nocase() if side == NOCASE else collator_for(side)


class Collations:
    """`given` is the side for the columns on which the catalogue is silent.

    SQL Server always names a collation. Elsewhere a default says little, since the data may be a copy.
    """

    def __init__(self, schema: Schema, given: str | None = None) -> None:
        self._is_sql_server = schema.dialect == SQL_SERVER
        self._built: dict[str, BaseCollator | NlsError] = {given: quiet_collator(given)} if given else {}
        self.default = (schema.collation or given) if self._is_sql_server else (given or schema.collation)

    def side_of(self, column: Column) -> str | None:
        """Such as `varchar:Latin1_General_CI_AS`, or None where nothing tells."""
        side = column.collation or self.default
        is_narrow = self._is_sql_server and column.type in NARROW_TYPES
        if side and self._is_sql_server and hasattr(self._build(side), "collation"):
            return "varchar:" * is_narrow + side.removeprefix("varchar:")
        return side

    def collator_of(self, column: Column) -> BaseCollator:
        """An `UnknownNameError` says why there is none."""
        if (side := self.side_of(column)) is None:
            raise UnknownNameError("the catalogue names no collation for it; give one with --collation")
        if isinstance(built := self._build(side), NlsError):
            raise UnknownNameError(f"its collation, {side}, cannot be reproduced: {built}")
        return built

    def _build(self, side: str) -> BaseCollator | NlsError:
        if side not in self._built:
            try:
                self._built[side] = quiet_collator(side)
            except NlsError as error:
                self._built[side] = error
        return self._built[side]
