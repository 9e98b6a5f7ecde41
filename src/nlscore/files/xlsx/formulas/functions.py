"""What Excel's functions do with their arguments."""

import re
from enum import Enum

from openpyxl.utils import FORMULAE

from nlscore.files.xlsx.formulas.syntax import OPERATION, SPAN, UNION, NotUnderstoodError


class Takes(Enum):
    VALUE = "v"
    """One value. Of a range, that is the cell in the formula's own row, unless arrays are at work."""
    SET = "s"
    """A range, in any order."""
    PAIRED = "p"
    """A range whose cells go with those of the other paired ranges, in any order."""
    SEQUENCE = "q"
    """A range whose order matters."""


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


# A letter for each parameter. Those after the space repeat.
_SIGNATURES = {
    name: signature
    for signature, names in {
        " s": """AND AVEDEV AVERAGE AVERAGEA COLUMNS COUNT COUNTA COUNTBLANK DEVSQ GEOMEAN HARMEAN KURT
            MAX MAXA MEDIAN MIN MINA OR PRODUCT ROWS SKEW STDEV STDEV.P STDEV.S STDEVA STDEVP STDEVPA
            SUM SUMSQ VAR VAR.P VAR.S VARA VARP VARPA XOR""",
        "s v": """COUNTIF LARGE PERCENTILE PERCENTILE.EXC PERCENTILE.INC PERCENTRANK PERCENTRANK.EXC
            PERCENTRANK.INC QUARTILE QUARTILE.EXC QUARTILE.INC SMALL TRIMMEAN""",
        "vs v": "RANK RANK.AVG RANK.EQ",
        "v s": "SUBTOTAL",
        "vvs v": "NETWORKDAYS WORKDAY",
        "vvvs v": "NETWORKDAYS.INTL WORKDAY.INTL",
        " p": "CORREL COVAR COVARIANCE.P COVARIANCE.S INTERCEPT PEARSON RSQ SLOPE SUMPRODUCT",
        "v p": "FORECAST FORECAST.LINEAR",
        " pv": "AVERAGEIF COUNTIFS SUMIF",
        "p pv": "AVERAGEIFS MAXIFS MINIFS SUMIFS",
        " q": "CONCAT MODE MODE.SNGL",
        "q v": "INDEX IRR OFFSET",
        "v q": "LOOKUP NPV XNPV",
        "vq v": "HLOOKUP MATCH VLOOKUP XMATCH",
        "vqq v": "XLOOKUP",
        "vv q": "TEXTJOIN",
    }.items()
    for name in names.split()
}

CHOOSERS = _names("CHOOSE IF IFERROR IFNA IFS SWITCH")
"""These go through an array item by item only in an array formula, and not just for being in SUMPRODUCT."""

ITEM_BY_ITEM = _names(
    f"""{OPERATION} ABS AVERAGEIF AVERAGEIFS CEILING CONCATENATE COUNTIF COUNTIFS DATE DATEDIF DATEVALUE
    DAY EXACT EXP FALSE FIND FLOOR HOUR INT ISBLANK ISERR ISERROR ISLOGICAL ISNA ISNONTEXT ISNUMBER
    ISTEXT LEFT LEN LN LOG LOG10 LOWER MID MINUTE MOD MONTH NA NOT NOW PI POWER PROPER REPLACE REPT
    RIGHT ROUND ROUNDDOWN ROUNDUP SEARCH SECOND SIGN SQRT SUBSTITUTE SUMIF SUMIFS TEXT TIME TODAY TRIM
    TRUE TRUNC UPPER VALUE WEEKDAY YEAR"""
)
"""Given an array for a value, these give an array in the same order."""

POSITIONAL = _names("CELL FORMULATEXT ROW")
"""These tell where a cell is."""

PICKERS = _names("FILTER SORT UNIQUE")
"""These give the same rows whatever order they come in, though not in the same order."""

FROM_ONE = _names("MATCH MONTH XMATCH")
"""These never give 0."""

STRETCHING = {"SUMIF": (0, 2), "AVERAGEIF": (0, 2), "LOOKUP": (1, 2)}
"""The second of these arguments is read at the size of the first, whatever its own."""

_BUILT_IN = (
    FORMULAE
    | ITEM_BY_ITEM
    | CHOOSERS
    | POSITIONAL
    | PICKERS
    | _SIGNATURES.keys()
    | _names(
        f"{SPAN} {UNION} AGGREGATE DAYS DBCS ECMA.CEILING FINDB ISO.CEILING LEFTB NUMBERSTRING USDOLLAR YEN"
    )
)
_NEWER_FUNCTION = "_XLFN."


def built_in(function: str, may_be_mistyped: bool = False) -> str:
    """The plain name of one of Excel's own functions. Any other is a program, and may read any cell.

    A mistyped one gives an error in any order of the rows, so it is as harmless as SUM.
    """
    name = function.removeprefix(_NEWER_FUNCTION).removeprefix("_XLWS.")
    if may_be_mistyped and name not in _BUILT_IN and re.fullmatch(r"(_XLUDF\.)?[^\W_][\w.]*", function):
        return "SUM"
    if name == "PY" or not (name in _BUILT_IN or function.startswith(_NEWER_FUNCTION)):
        raise NotUnderstoodError(f"calls {name[:40]}, which may read any cell")
    return name


def takes(function: str, index: int) -> Takes:
    first, repeated = _SIGNATURES.get(function, " v").split(" ")
    return Takes(first[index] if index < len(first) else repeated[(index - len(first)) % len(repeated)])


def gives_one_value(function: str) -> bool:
    """Whether single values in give a single value out."""
    return function in _SIGNATURES or function in ITEM_BY_ITEM or function in CHOOSERS
