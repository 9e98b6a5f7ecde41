"""`nlscore idn`: domain names to ASCII and back."""

from collections.abc import Iterator
from itertools import count

import click

from nlscore import limits
from nlscore._support.display import visible
from nlscore.cli import output
from nlscore.cli.options import format_option, windows_option
from nlscore.errors import InputError, LimitError
from nlscore.files.source import standard_input
from nlscore.idn import IdnError, IdnFlags, idn_to_ascii, idn_to_nameprep, idn_to_unicode
from nlscore.idn.functions import check_support
from nlscore.profile import WindowsProfile

FUNCTIONS = {"ascii": idn_to_ascii, "unicode": idn_to_unicode, "nameprep": idn_to_nameprep}

_LINE_BYTES = 4 * limits.DOMAIN_LENGTH + 8
_EXIT_REFUSED = 2


def _input_names() -> Iterator[tuple[str, str]]:
    """Each line of standard input that is not blank, after the words that place it in a message."""
    stream = standard_input()
    for number in count(1):
        place = f"line {number}: "
        if not (line := stream.readline(_LINE_BYTES)):
            return
        if len(line) == _LINE_BYTES:
            raise LimitError(f"{place}the name is past the limit of {limits.DOMAIN_LENGTH:,} characters")
        try:
            name = line.decode("utf-8-sig" if number == 1 else "utf-8").rstrip("\r\n")
        except UnicodeDecodeError as error:
            raise InputError(f"{place}the input is not UTF-8; `nlscore convert` can make it so") from error
        if name:
            yield place, name


def _refusal(error: IdnError | LimitError) -> dict[str, str]:
    if isinstance(error, LimitError):
        return {"message": str(error), "rule": "limit", "label": "", "character": ""}
    return {"message": str(error), "rule": error.rule, "label": error.label, "character": error.character}


@click.command()
@click.argument("names", nargs=-1, metavar="[NAME]...")
@click.option(
    "--to",
    "-t",
    type=click.Choice(list(FUNCTIONS)),
    default="ascii",
    show_default=True,
    help="Convert the names to this form.",
)
@windows_option
@click.option("--allow-unassigned", is_flag=True, help="Accept characters newer than the release.")
@click.option("--std3", is_flag=True, help="Of ASCII, accept only letters, digits and inner hyphens.")
@click.option("--email", is_flag=True, help="Take the names as email addresses.")
@click.option("--raw-punycode", is_flag=True, help="Decode without checking the result.")
@format_option()
def command(
    names: tuple[str, ...],
    to: str,
    windows: str,
    allow_unassigned: bool,
    std3: bool,
    email: bool,
    raw_punycode: bool,
    output_format: str,
) -> None:
    """Convert internationalised domain names, as Windows does.

    Without a NAME, each line of standard input is one. A refused name does not stop the others,
    but makes the exit status 2.

    \b
    Examples:
      nlscore idn bücher.de
      nlscore idn --to unicode xn--bcher-kva.de
      nlscore idn --windows 7 --std3 < domains.txt
    """
    profile = WindowsProfile(windows)
    flags = (
        IdnFlags.ALLOW_UNASSIGNED * allow_unassigned
        | IdnFlags.USE_STD3_ASCII_RULES * std3
        | IdnFlags.EMAIL_ADDRESS * email
        | IdnFlags.RAW_PUNYCODE * raw_punycode
    )
    check_support(profile, flags)
    records, refused = [], False
    for place, name in [("", name) for name in names] or _input_names():
        result, refusal = None, None
        try:
            result = FUNCTIONS[to](name, profile, flags)
        except (IdnError, LimitError) as error:
            output.error(f"{place}{error}")
            refused, refusal = True, _refusal(error)
        if output_format == "json":
            records.append({"name": name, "result": result, "error": refusal})
        elif result is not None:
            # Unchecked Punycode and local parts can hold controls, which must not forge a line.
            print(visible(result) if raw_punycode or email else result)
    if output_format == "json":
        output.print_json(records)
    if refused:
        raise click.exceptions.Exit(_EXIT_REFUSED)
