"""The options that several subcommands share."""

import functools
import re
from collections.abc import Callable
from typing import Any, TypeVar

import click
from attrs import frozen

from nlscore import presets
from nlscore._support.integers import parse_integer
from nlscore.cli import output
from nlscore.errors import UnsupportedError, unknown_name
from nlscore.flags import LCMAP_BYTEREV, LCMAP_SORTKEY, SortFlags
from nlscore.profile import DEFAULT_RELEASE, WindowsProfile
from nlscore.protocol import BaseCollator
from nlscore.sides import DEFAULT_LOCALE, all_sides, collator_for, options_of

Command = TypeVar("Command", bound=Callable[..., Any])

FLAG_OPTIONS = {
    SortFlags.IGNORE_CASE: (("--ignore-case", "-i"), "a equals A."),
    SortFlags.IGNORE_NONSPACE: (("--ignore-nonspace", "--ignore-accents"), "e equals é."),
    SortFlags.IGNORE_SYMBOLS: (("--ignore-symbols",), "Drop spaces, punctuation and symbols."),
    SortFlags.IGNORE_KANA_TYPE: (("--ignore-kana-type",), "Hiragana equals katakana."),
    SortFlags.IGNORE_WIDTH: (("--ignore-width",), "Full width equals half width."),
    SortFlags.DIGITS_AS_NUMBERS: (("--digits-as-numbers", "-n"), "2 sorts before 10."),
    SortFlags.STRING_SORT: (("--string-sort",), "Hyphen and apostrophe weigh as symbols."),
    SortFlags.LINGUISTIC_IGNORE_CASE: (("--linguistic-ignore-case",), "Ignore case in cased scripts only."),
    SortFlags.LINGUISTIC_IGNORE_DIACRITIC: (
        ("--linguistic-ignore-diacritic",),
        "Ignore accents, but not other scripts' vowel signs.",
    ),
    SortFlags.LINGUISTIC_CASING: (("--linguistic-casing",), "Case follows the language (Turkish i)."),
}

windows_option = click.option(
    "--windows",
    "-w",
    default=DEFAULT_RELEASE,
    show_default=True,
    metavar="RELEASE",
    help="The Windows release.",
)


def format_option(*others: str) -> Callable[[Command], Command]:
    """`--format text|json`, and any `others`, passed as `output_format`."""
    choices = click.Choice(["text", "json", *others], case_sensitive=False)
    return click.option(
        "--format", "output_format", type=choices, default="text", help="The form of the output."
    )


def parse_flags(text: str) -> int:
    """A Win32 number such as `0x30001`, or names joined by commas, Win32's own included."""
    if (number := parse_integer(text)) is not None:
        return number & ~LCMAP_SORTKEY
    known = {name.replace("_", ""): int(flag) for name, flag in SortFlags.__members__.items()}
    known |= {"LCMAPSORTKEY": 0, "LCMAPBYTEREV": LCMAP_BYTEREV}
    flags = 0
    for name in filter(None, re.split(r"[,|\s]+", text)):
        folded = re.sub(
            r"^(NORM|SORT)(LINGUISTICCASING|IGNORE|STRING|DIGITS)", r"\2", re.sub("[-_]", "", name.upper())
        )
        if folded not in known:
            raise unknown_name("flag", name, SortFlags.__members__)
        flags |= known[folded]
    return flags


def _split(values: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(part.strip() for value in values for part in value.split(","))


@frozen
class Choice:
    """What the collator options asked for. Releases, collations and locales may be several."""

    windows: tuple[str, ...]
    collations: tuple[str, ...]
    locales: tuple[str, ...]
    flags: int
    explorer: bool
    exact: bool
    table: str | None

    def default_release(self) -> str:
        """The release if none is named: the one that `--table` tells, if it does."""
        return WindowsProfile(table=self.table).name if self.table else DEFAULT_RELEASE

    def collators(self) -> list[BaseCollator]:
        """One collator for each side, in each locale."""
        sides = self.windows or ((self.default_release(),) if self.explorer or not self.collations else ())
        if self.explorer:
            sides = tuple(f"explorer:{side}" for side in sides)
        self._refuse_unused(sides)
        chosen = [
            collator_for(side, locale=locale, flags=self.flags, exact=self.exact, table=self.table)
            for side in sides
            for locale in (self.locales if "locale" in options_of(side) else ()) or (DEFAULT_LOCALE,)
        ]
        chosen += [
            (collator_for if ":" in name else presets.sql_server)(name, exact=self.exact)
            for name in self.collations
        ]
        for collator in chosen:
            if collator.caveats:
                output.warn(" ".join(collator.caveats))
        return chosen

    def _refuse_unused(self, sides: tuple[str, ...]) -> None:
        from nlscore.cli.inputs import encoding_needs_locale

        given = {
            "locale": self.locales and not encoding_needs_locale(),
            "flags": self.flags,
            "table": self.table,
        }
        for option, value in given.items():
            if value and not any(option in options_of(side) for side in sides):
                names = " or ".join((*sides, *self.collations))
                spelt = "flag options" if option == "flags" else f"--{option}"
                raise UnsupportedError(
                    f"{spelt} would have no effect on {names}, whose name settles its {option}"
                )

    def collator(self) -> BaseCollator:
        first, *others = self.collators()
        if others:
            raise UnsupportedError(
                "this command takes one release, locale or collation; `diff` compares several"
            )
        return first


class _SideOption(click.Option):
    """Its help names the sides, which are looked up only when the help is shown."""

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        sides = ", ".join(side.name + side.argument for side in all_sides())
        self.help = f"One of {sides}; see `nlscore sides`.  [default: {DEFAULT_RELEASE}]"
        return super().get_help_record(ctx)


def collator_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the options that choose collators, and pass them to the command as `choice`."""

    @functools.wraps(command)
    def with_choice(**given: Any) -> None:
        flags = parse_flags(given.pop("flags"))
        for flag in FLAG_OPTIONS:
            flags |= flag if given.pop(f"flag_{flag.value}") else 0
        lists = [_split(given.pop(name)) for name in ("windows", "collation", "locale")]
        choice = Choice(lists[0], lists[1], lists[2], flags, *map(given.pop, ("explorer", "exact", "table")))
        command(choice=choice, **given)

    options = [
        click.option(
            "--windows",
            "-w",
            multiple=True,
            metavar="SIDE",
            cls=_SideOption,
        ),
        click.option(
            "--locale",
            "-l",
            multiple=True,
            help=f"A name, an LCID or a sort GUID.  [default: {DEFAULT_LOCALE}]",
        ),
        click.option("--collation", multiple=True, metavar="NAME", help="A SQL Server collation."),
        click.option("--explorer", is_flag=True, help="File Explorer's order, for names and paths."),
        *(
            click.option(*names, f"flag_{flag.value}", is_flag=True, help=text)
            for flag, (names, text) in FLAG_OPTIONS.items()
        ),
        click.option("--flags", default="", metavar="FLAGS", help="Win32 flags, as a number or by name."),
        click.option(
            "--table", metavar="PATH", help="Use this sort table or Windows disk, without installing it."
        ),
        click.option("--exact", is_flag=True, help="Refuse to run on a stand-in table."),
    ]
    return functools.reduce(lambda inner, option: option(inner), reversed(options), with_choice)
