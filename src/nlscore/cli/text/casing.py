"""What `upper` and `lower` share."""

from collections.abc import Callable

import click
from click.core import ParameterSource

from nlscore.cli import output, texts
from nlscore.cli.inputs import Reading, input_options
from nlscore.cli.options import format_option, windows_option
from nlscore.cli.wildcards import one_file
from nlscore.collation import UpCase
from nlscore.errors import UnsupportedError
from nlscore.profile import WindowsProfile


def casing_command(name: str, change: Callable[..., str], description: str) -> click.Command:
    @click.command(name, help=description)
    @click.argument("arguments", nargs=-1, metavar="[TEXT]...")
    @texts.file_option
    @texts.escapes_option
    @windows_option
    @click.option("--locale", "-l", help="Use this locale's linguistic casing, as for Turkish i.")
    @click.option("--upcase", metavar="FILE", help="Use an NTFS volume's own $UpCase table.")
    @click.option("--table", metavar="PATH", help="Use the case tables of this Windows installation.")
    @input_options
    @format_option()
    def command(
        arguments: tuple[str, ...],
        file: str | None,
        escapes: bool,
        windows: str,
        locale: str | None,
        upcase: str | None,
        table: str | None,
        reading: Reading,
        output_format: str,
    ) -> None:
        if upcase and table:
            raise click.UsageError("--upcase and --table each name the case table; give one.")
        is_named = click.get_current_context().get_parameter_source("windows") is not ParameterSource.DEFAULT
        profile = WindowsProfile(windows, table=table) if is_named else WindowsProfile(table=table)
        if table and not profile.table.casing():
            raise UnsupportedError(f"{table} holds no l_intl.nls, so it has no case tables")
        cases = UpCase(one_file(upcase)) if upcase else profile
        change("", cases, locale)  # a wrong locale is refused before any input is waited for
        values = texts.texts(arguments, escapes, file, reading)
        results = texts.results(values, lambda present: (change(text, cases, locale) for text in present))
        if output_format == "json":
            rows = [{"text": text, name: result} for text, result in zip(values, results, strict=True)]
            output.print_json({"table": upcase or profile.title, "results": rows})
        else:
            texts.print_results(results, reading)

    return command
