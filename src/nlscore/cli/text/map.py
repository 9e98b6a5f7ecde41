"""`nlscore map`: kana, width, case and byte order."""

from collections.abc import Callable
from typing import Any

import click

from nlscore.cli import output, texts
from nlscore.cli.inputs import Reading, input_options
from nlscore.cli.options import format_option, windows_option
from nlscore.mapping import MapFlags, map_text
from nlscore.profile import WindowsProfile

# Each option's flag, its other spellings, and its help. Those with no help exist to say why they are refused.
_OPTIONS = {
    MapFlags.HIRAGANA: ("", "Turn full-width katakana into hiragana."),
    MapFlags.KATAKANA: ("", "Turn hiragana into katakana."),
    MapFlags.HALF_WIDTH: ("", "Give katakana, letters, digits and signs their half-width forms."),
    MapFlags.FULL_WIDTH: ("", "Give them their full-width forms, and join voicing marks to their kana."),
    MapFlags.UPPER_CASE: ("--uppercase --upper", "Upper-case the text."),
    MapFlags.LOWER_CASE: ("--lowercase --lower", "Lower-case the text."),
    MapFlags.LINGUISTIC_CASING: ("", "Case the text as --locale does, as for the Turkish i."),
    MapFlags.BYTE_REVERSAL: ("--byte-reverse", "Swap the two bytes of each UTF-16 unit."),
    MapFlags.TITLE_CASE: ("--titlecase", None),
    MapFlags.SIMPLIFIED_CHINESE: ("", None),
    MapFlags.TRADITIONAL_CHINESE: ("", None),
}


def _flag_options(function: Callable[..., Any]) -> Callable[..., Any]:
    for flag, (spellings, description) in reversed(_OPTIONS.items()):
        name = str(flag.name)
        names = f"--{name.lower().replace('_', '-')}", *spellings.split(), name
        function = click.option(*names, is_flag=True, help=description, hidden=not description)(function)
    return function


@click.command("map")
@click.argument("arguments", nargs=-1, metavar="[TEXT]...")
@_flag_options
@click.option("--locale", "-l", help="The locale for --linguistic-casing, and for --code-page ansi.")
@click.option("--code-page", metavar="PAGE", help="Pass the text through this page, as VB's StrConv does.")
@texts.file_option
@texts.escapes_option
@windows_option
@input_options
@format_option()
def command(
    arguments: tuple[str, ...],
    locale: str | None,
    code_page: str | None,
    file: str | None,
    escapes: bool,
    windows: str,
    reading: Reading,
    output_format: str,
    **chosen: bool,
) -> None:
    """Map kana, width and case, as LCMapStringEx and StrConv do.

    Without TEXT, each line of --file or of standard input is one. The output is UTF-8. Title case and the
    Chinese mappings are refused, because Microsoft has not published their tables.

    \b
    Examples:
      nlscore map --half-width --katakana がっこう
      nlscore map --full-width --file names.txt
      nlscore map --half-width --code-page 932 ＡＢＣ￥
    """
    profile, flags = WindowsProfile(windows), MapFlags(0)
    for name in filter(chosen.get, chosen):
        flags |= MapFlags[name]

    is_cased = flags & (MapFlags.UPPER_CASE | MapFlags.LOWER_CASE)
    if locale and is_cased and not flags & MapFlags.LINGUISTIC_CASING and not code_page:
        output.warn("--locale has no effect on case unless you add --linguistic-casing")

    def mapped(text: str) -> str:
        return map_text(text, profile, flags, locale, code_page)

    mapped("")  # wrong options are refused before any input is waited for
    values = texts.texts(arguments, escapes, file, reading)
    results = texts.results(values, lambda present: map(mapped, present))
    if output_format == "json":
        rows = [{"text": text, "result": result} for text, result in zip(values, results, strict=True)]
        output.print_json({"table": profile.title, "flags": int(flags), "results": rows})
    else:
        texts.print_results(results, reading)
