"""`nlscore audit`."""

import gc
import sys
from pathlib import Path

import click

from nlscore._support.atomic import atomic_write
from nlscore.cli import doubts, output
from nlscore.cli.options import format_option
from nlscore.cli.progress import progress
from nlscore.cli.reports.reporting import print_report, write_page
from nlscore.databases.collations import quiet_collator
from nlscore.databases.opening import open_database
from nlscore.errors import DoubtfulValueError, UnsupportedError, unknown_name
from nlscore.reports.audit.auditing import DEFAULT_LISTED
from nlscore.reports.audit.auditor import Auditor
from nlscore.reports.audit.findings import CHANGES, Audit
from nlscore.reports.render.writing import DEFAULT_EXAMPLES

_FAILURES = ("breaks", "changes", "skipped", "any", *CHANGES)


@click.command()
@click.argument("source")
@click.option("--to", required=True, metavar="SIDE", help="The destination, such as postgresql:en_US.UTF-8.")
@click.option(
    "--collation", metavar="SIDE", help="The collation of columns on which the catalogue is silent."
)
@click.option(
    "--fail-on",
    multiple=True,
    metavar="KINDS",
    help="Also exit with status 1 on these, joined by commas: changes (any finding), skipped (anything not "
    f"checked), any (both), or one kind of finding: {', '.join(CHANGES)}.",
)
@click.option("--html", metavar="FILE", help="Also write the report as one self-contained page.")
@click.option(
    "--keep",
    metavar="FILE",
    help="Also write the SQL that keeps the source's collations in PostgreSQL 16 or later. It is never run.",
)
@click.option(
    "--examples",
    type=click.IntRange(min=0),
    default=DEFAULT_EXAMPLES,
    show_default=True,
    metavar="N",
    help=f"How many rows the text shows for each finding. The other formats list at least {DEFAULT_LISTED}, "
    "and JSON and CSV list every row that breaks.",
)
@click.option("--all", "everything", is_flag=True, help="List every row of every finding.")
@click.option(
    "--exact-values", is_flag=True, help="Fail if a value is not known to sort as it does on the real system."
)
@format_option("csv")
def command(
    source: str,
    to: str,
    collation: str | None,
    fail_on: tuple[str, ...],
    html: str | None,
    keep: str | None,
    examples: int,
    everything: bool,
    exact_values: bool,
    output_format: str,
) -> None:
    """Tell what breaks or changes when a whole database moves.

    SOURCE is a .bacpac, a .dacpac or a SQLAlchemy URL, and is only read. Every text column, unique key and
    foreign key is checked with its own type and collation. Something breaks if rows will not load, or lose
    their parent.

    \b
    Examples:
      nlscore audit shop.bacpac --to postgresql:en_US.UTF-8 --html audit.html
      nlscore audit shop.bacpac --to postgresql:nondeterministic:und-u-ks-level2 --fail-on split,skipped
      nlscore audit shop.bacpac --to postgresql:C --keep keep.sql
      nlscore audit sqlite:///copy.db --collation Latin1_General_CI_AS --to binary --format json

    Exit status: 0 nothing breaks, 1 something breaks, 2 error.
    """
    failures = _failures(fail_on)
    _check_outputs(source, {"--html": html, "--keep": keep})
    destination = quiet_collator(to)
    # Rows hold no cycles, and the collector would walk them over and over.
    gc.disable()
    with open_database(source) as database, progress("Auditing", database.stated_rows) as advance:
        most = None if everything else max(examples, DEFAULT_LISTED)
        report = Auditor(database, destination, collation, most).run(advance)
        if exact_values and report.doubts:
            raise DoubtfulValueError(report.doubts[0])
        if keep:
            from nlscore.tailoring import keeping

            script = keeping.keep(database, collation)
    if keep:
        with atomic_write(keep) as file:
            file.write(script.sql.encode())
        for note in script.notes:
            output.note(note)
    if html:
        write_page(report, html)
    if output_format != "text" or not sys.stdout.isatty():
        doubts.warn(report.doubts)
    print_report(report, output_format, None if everything else examples)
    click.get_current_context().exit(int(_fails(report, failures)))


def _failures(options: tuple[str, ...]) -> set[str]:
    kinds = {kind.strip().lower() for option in options for kind in option.split(",")}
    if unknown := kinds.difference(_FAILURES):
        raise unknown_name("kind for --fail-on", min(unknown), _FAILURES, "`nlscore audit --help` lists them")
    return kinds


def _fails(report: Audit, failures: set[str]) -> bool:
    found = {finding.change for finding in report.findings}
    if report.findings:
        found |= {"changes", "any"}
    if report.skipped:
        found |= {"skipped", "any"}
    return report.breaks or bool(found & failures)


def _check_outputs(source: str, outputs: dict[str, str | None]) -> None:
    # SQLite's URL holds a path.
    taken = {"the database": source.partition(":///")[2].partition("?")[0] or source}
    for option, path in outputs.items():
        if path in ("", "-"):
            raise UnsupportedError(f"{option} needs the name of a file")
        if path:
            for what, other in taken.items():
                if _is_same_file(Path(path), Path(other)):
                    raise UnsupportedError(f"{option} would overwrite {what}; name another file")
            taken[f"the file of {option}"] = path


def _is_same_file(a: Path, b: Path) -> bool:
    try:
        return a.samefile(b)
    except OSError:
        return a.absolute() == b.absolute()
