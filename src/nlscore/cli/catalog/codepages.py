"""`nlscore codepages`: the pages of a release, and their best fits."""

import click

from nlscore._support.display import named
from nlscore.cli import output
from nlscore.cli.options import format_option, windows_option
from nlscore.codepages import CodePage, Loss, LossKind, all_code_pages
from nlscore.codepages.names import NAMES
from nlscore.profile import WindowsProfile


def _print_pages(pages: list[CodePage], output_format: str) -> None:
    rows = [
        (page.number, page.family, page.title, [name for name in NAMES if NAMES[name] == page.number])
        for page in pages
    ]
    if output_format == "json":
        output.print_json(
            [dict(zip(("number", "family", "title", "names"), row, strict=True)) for row in rows]
        )
    else:
        output.print_table(
            ("Page", "Family", "Title", "Names"), ((*row[:3], ", ".join(row[3])) for row in rows)
        )


def _best_fits(page: CodePage) -> list[Loss]:
    plane = "".join(map(chr, range(0x10000)))
    return [loss for loss in page.losses(plane) if loss.kind is LossKind.BEST_FIT]


def _print_best_fits(pages: list[CodePage], output_format: str) -> None:
    fits = [(page.number, loss) for page in pages for loss in _best_fits(page)]
    if output_format == "json":
        keys = ("number", "text", "bytes", "becomes", "yields_punctuation")
        values = ((number, f.text, f.data.hex(), f.becomes, f.yields_punctuation) for number, f in fits)
        output.print_json([dict(zip(keys, row, strict=True)) for row in values])
    else:
        rows = (
            (number, named(f.text), f.data.hex(" ").upper(), f.becomes, "punctuation" * f.yields_punctuation)
            for number, f in fits
        )
        output.print_table(("Page", "Character", "Bytes", "Becomes", "Note"), rows)


@click.command()
@click.argument("names", nargs=-1, metavar="[PAGE]...")
@windows_option
@click.option("--locale", "-l", help="Show this locale's ANSI page, then its OEM page.")
@click.option("--best-fits", is_flag=True, help="List the characters that each PAGE turns into look-alikes.")
@format_option()
def command(
    names: tuple[str, ...], windows: str, locale: str | None, best_fits: bool, output_format: str
) -> None:
    """List the code pages, or the best fits of some.

    \b
    Examples:
      nlscore codepages
      nlscore codepages --locale ru-RU
      nlscore codepages shift_jis --best-fits
    """
    profile = WindowsProfile(windows)
    names = names or (("ansi", "oem") if locale is not None else ())
    if best_fits and not names:
        raise click.UsageError("--best-fits needs a PAGE or a --locale")
    pages = [CodePage(profile, name, locale) for name in names] or all_code_pages(profile)
    (_print_best_fits if best_fits else _print_pages)(list(dict.fromkeys(pages)), output_format)
