import sys

import click

from nlscore._support.display import visible
from nlscore.cli import output, texts
from nlscore.cli.inputs import Reading, input_options
from nlscore.cli.options import format_option, windows_option
from nlscore.collation import UpCase, to_upper
from nlscore.profile import WindowsProfile


@click.command("upper")
@click.argument("arguments", nargs=-1, metavar="[TEXT]...")
@texts.file_option
@texts.escapes_option
@windows_option
@click.option("--upcase", metavar="FILE", help="Use an NTFS volume's own $UpCase table.")
@input_options
@format_option()
def command(
    arguments: tuple[str, ...],
    file: str | None,
    escapes: bool,
    windows: str,
    upcase: str | None,
    reading: Reading,
    output_format: str,
) -> None:
    """Upper-case each text unit by unit, as NTFS does.

    Without TEXT, each line of --file or of standard input is one. The output is UTF-8.

    \b
    Examples:
      nlscore upper straße
      nlscore upper --windows xp --file names.txt
      nlscore upper --upcase '$UpCase' résumé.docx
    """
    profile = WindowsProfile(windows)
    table = UpCase(upcase) if upcase else profile
    values = texts.texts(arguments, escapes, file, reading)
    uppers = [to_upper(text, table) for text in values]
    if output_format == "json":
        rows = [{"text": text, "upper": upper} for text, upper in zip(values, uppers, strict=True)]
        output.print_json({"table": upcase or profile.title, "results": rows})
    else:
        shown = map(visible, uppers) if sys.stdout.isatty() else uppers
        sys.stdout.writelines(f"{upper}\n" for upper in shown)
