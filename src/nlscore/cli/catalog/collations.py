"""`nlscore collations`: SQL Server's collations, and how exactly each is reproduced."""

from collections.abc import Callable
from fnmatch import fnmatchcase
from functools import cache

import click

from nlscore.cli import output
from nlscore.cli.options import format_option
from nlscore.errors import NlsError, UnknownNameError, unknown_name
from nlscore.profile import WindowsProfile
from nlscore.sqlserver.names import Collation, all_collations
from nlscore.sqlserver.orders import byte_order_number, inferences, known_version, order_of, require_code_page

EXACT, UNKNOWN, NO_VARCHAR = "exact", "unknown", "none"
Verdict = tuple[str, str]
"""A word for how exact an order is, and the reason if there is one to give."""


def _on_nvarchar(collation: Collation, profile_of: Callable[[str], WindowsProfile], in_full: bool) -> Verdict:
    """The reasons in full take in the locale's, whose order is too slow to load for a long list."""
    if collation.is_binary:
        return EXACT, ""
    try:
        table = profile_of(known_version(collation).release).table
        inferred = inferences(collation)
        reasons = order_of(collation, None, exact=False).caveats if in_full else (table.caveat, *inferred)
    except NlsError as error:
        return UNKNOWN, str(error)
    fidelity = "inferred" if inferred and not table.caveat else table.fidelity.value
    return fidelity, " ".join(filter(None, reasons))


def _on_varchar(collation: Collation, on_nvarchar: Verdict) -> Verdict:
    try:
        require_code_page(collation)
        return (EXACT, "") if byte_order_number(collation) else on_nvarchar
    except NlsError as error:
        return UNKNOWN if collation.code_page else NO_VARCHAR, str(error)


def _named(pattern: str) -> list[Collation]:
    collations, wanted = all_collations(), pattern.lower()
    glob = wanted if "*" in wanted or "?" in wanted else f"*{wanted}*"
    found = [c for c in collations if c.name.lower() == wanted]
    found = found or [c for c in collations if fnmatchcase(c.name.lower(), glob)]
    if not found:
        raise unknown_name("SQL Server collation", pattern, (collation.name for collation in collations))
    return found


@click.command("collations")
@click.argument("pattern", default="")
@click.option("--code-page", type=int, metavar="NUMBER", help="Keep those whose varchar has this page.")
@click.option("--version", type=int, metavar="NUMBER", help="Keep those of this version; 80 has no number.")
@format_option()
def command(pattern: str, code_page: int | None, version: int | None, output_format: str) -> None:
    """List SQL Server's collations, and how exact each one is.

    PATTERN is a name, a part of one, or a whole one with * and ?. For a single collation the reasons
    are given too.

    \b
    Examples:
      nlscore collations turkish
      nlscore collations 'SQL_*_CI_AS' --code-page 1252
      nlscore collations Latin1_General_100_CI_AS --format json
    """
    chosen = [c for c in _named(pattern) if code_page in (None, c.code_page) and version in (None, c.version)]
    if not chosen:
        raise UnknownNameError("no collation has that name, code page and version together")
    profile_of, rows = cache(WindowsProfile), []
    for collation in chosen:
        nvarchar = _on_nvarchar(collation, profile_of, in_full=len(chosen) == 1)
        varchar = _on_varchar(collation, nvarchar)
        rows.append((collation, nvarchar, varchar))
    if output_format == "json":
        output.print_json([_as_json(*row) for row in rows])
        return
    output.print_table(
        ["Collation", "Version", "LCID", "Code page", "nvarchar", "varchar"],
        (
            [c.name, c.version, f"{c.lcid:#06x}", c.code_page or "", wide[0], narrow[0]]
            for c, wide, narrow in rows
        ),
    )
    if len(rows) == 1:
        for reason in filter(None, dict.fromkeys(reason for _, reason in (nvarchar, varchar))):
            output.note(reason)


def _as_json(collation: Collation, nvarchar: Verdict, varchar: Verdict) -> dict[str, object]:
    return collation._asdict() | {
        "code_page": collation.code_page or None,
        "nvarchar": nvarchar[0],
        "nvarchar_caveat": nvarchar[1],
        "varchar": varchar[0],
        "varchar_caveat": varchar[1],
    }
