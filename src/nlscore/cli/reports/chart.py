"""`nlscore chart`."""

import click

from nlscore.cli import doubts
from nlscore.cli.inputs import Reading, input_options
from nlscore.cli.options import Choice, format_option, several_sides_options
from nlscore.cli.progress import progress
from nlscore.cli.reports.reporting import check_page_path, print_report, warn_of_doubts, write_page
from nlscore.collation.doubts.warning import quietly
from nlscore.errors import UnsupportedError
from nlscore.files.document import Settings
from nlscore.reports.chart.layout import chart, chartable


@click.command("chart")
@click.argument("file", required=False)
@click.option("--html", metavar="FILE", help="Write the chart as one self-contained page, and print nothing.")
@click.option(
    "--code-page",
    "code_pages",
    multiple=True,
    metavar="PAGE",
    help="Chart the characters of this code page, such as 1250 or shift_jis. It may be repeated.",
)
@click.option(
    "--block",
    "blocks",
    multiple=True,
    metavar="NAME",
    help="Chart the characters of this Unicode block, such as Cyrillic. It may be repeated.",
)
@format_option()
@several_sides_options
@input_options
def command(
    file: str | None,
    html: str | None,
    code_pages: tuple[str, ...],
    blocks: tuple[str, ...],
    output_format: str,
    choice: Choice,
    reading: Reading,
) -> None:
    """Draw the order of one side, or what moved between two.

    Each row holds the characters that share a primary weight, with their accents and cases across it.
    The contractions of a Windows order, such as Czech ch, stand in their place.

    The chart covers the characters of FILE, --code-page and --block together, up to 50,000 of them. FILE may
    be - for standard input. With none of the three, it covers the code page of each side's locale or
    collation, or 1252 for sides that have neither.

    \b
    Examples:
      nlscore chart --windows xp,10 --html chart.html
      nlscore chart --locale en-US,cs-CZ --html czech.html
      nlscore chart --windows xp,10 --block 'Latin Extended-B' --html chart.html
      nlscore chart --collation Danish_Norwegian_CI_AS names.txt
    """
    collators = chartable(choice.collators())
    check_page_path(html, file)
    if file is None and reading.settings != Settings():
        raise UnsupportedError("there are options for reading a file, but no FILE; - is standard input")
    characters = None if file is None else _characters(reading, file)
    with progress("Drawing"), quietly():
        report = chart(collators, characters, code_pages=code_pages, blocks=blocks)
    if html is not None:
        write_page(report, html)
    if html is None or output_format == "json":
        warn_of_doubts(report.sides, output_format)
        print_report(report, output_format)
    else:
        doubts.warn(doubt for side in report.sides for doubt in side.doubts)


def _characters(reading: Reading, file: str) -> set[str]:
    found: set[str] = set()
    with reading.stream(file) as stream:
        for batch in stream:
            found.update(*(cell for cells in batch.cells for cell in cells if cell))
    return found
