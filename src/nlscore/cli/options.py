"""The options that several subcommands share."""

import functools
import re
from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeVar

import click
from attrs import frozen

from nlscore._support.integers import parse_integer
from nlscore.errors import UnsupportedError, unknown_name
from nlscore.flags import LCMAP_BYTEREV, LCMAP_SORTKEY, SortFlags
from nlscore.profile import DEFAULT_RELEASE, WindowsProfile
from nlscore.protocol import BaseCollator, Exact
from nlscore.sides import DEFAULT_LOCALE, Sides, all_sides, options_of
from nlscore.sides.naming import expanded, split_names

Command = TypeVar("Command", bound=Callable[..., Any])
Decorator = Callable[[Callable[..., None]], Callable[..., None]]

FLAG_OPTIONS = {
    SortFlags.IGNORE_CASE: (("--ignore-case", "-i"), "Hold a equal to A."),
    SortFlags.IGNORE_NONSPACE: (("--ignore-nonspace", "--ignore-accents"), "Hold e equal to é."),
    SortFlags.IGNORE_SYMBOLS: (("--ignore-symbols",), "Ignore spaces, punctuation and symbols."),
    SortFlags.IGNORE_KANA_TYPE: (("--ignore-kana-type",), "Hold hiragana equal to katakana."),
    SortFlags.IGNORE_WIDTH: (("--ignore-width",), "Hold full width equal to half width."),
    SortFlags.DIGITS_AS_NUMBERS: (("--digits-as-numbers", "-n"), "Sort 2 before 10."),
    SortFlags.STRING_SORT: (("--string-sort",), "Weigh hyphens and apostrophes as other symbols."),
    SortFlags.LINGUISTIC_IGNORE_CASE: (("--linguistic-ignore-case",), "Ignore case in cased scripts only."),
    SortFlags.LINGUISTIC_IGNORE_DIACRITIC: (
        ("--linguistic-ignore-diacritic",),
        "Ignore accents, but not other scripts' vowel signs.",
    ),
    SortFlags.LINGUISTIC_CASING: (
        ("--linguistic-casing",),
        "Let case follow the language, as for Turkish i.",
    ),
}

windows_option = click.option(
    "--windows",
    "-w",
    default=DEFAULT_RELEASE,
    show_default=True,
    metavar="RELEASE",
    help="Answer as this Windows release does.",
)


def format_option(*others: str) -> Callable[[Command], Command]:
    """`--format text|json`, and any `others`, passed as `output_format`."""
    choices = click.Choice(["text", "json", *others], case_sensitive=False)
    return click.option(
        "--format", "output_format", type=choices, default="text", help="Write the output in this form."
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
    return tuple(part for value in values for part in split_names(value))


@frozen(slots=False)
class Choice:
    """What the options that choose sides asked for. `windows` has every side but those of `--collation`."""

    windows: tuple[str, ...]
    collations: tuple[str, ...]
    locales: tuple[str, ...]
    flags: int = 0
    explorer: bool = False
    exact: Exact = False
    table: str | None = None

    def default_release(self) -> str:
        """The release if none is named: the one that `--table` tells, if it does."""
        return WindowsProfile(table=self.table).name if self.table else DEFAULT_RELEASE

    @cached_property
    def sides(self) -> Sides:
        """Each side, in each locale."""
        names = self.windows or ((self.default_release(),) if self.explorer or not self.collations else ())
        names = (*(f"explorer:{name}" if self.explorer else name for name in names), *self.collations)
        self._refuse_unused(names)
        return Sides(names, locale=self.locales, flags=self.flags, exact=self.exact, table=self.table)

    @property
    def is_several(self) -> bool:
        return len(self.sides.names) > 1

    def collators(self) -> list[BaseCollator]:
        """The collator of each side. A release that refuses the options is an error, also under `all`."""
        return self.sides.collators()

    def collator(self) -> BaseCollator:
        if self.is_several:
            raise UnsupportedError(
                "this command takes one release, locale or collation; `diff` compares several"
            )
        return self.collators()[0]

    def _refuse_unused(self, names: tuple[str, ...]) -> None:
        from nlscore.cli.inputs import encoding_needs_locale

        heeded = {option for name in names for option in options_of(expanded(name)[0])}
        given = {
            "locale": self.locales and not encoding_needs_locale(),
            "flags": self.flags,
            "table": self.table,
        }
        for option, value in given.items():
            if value and option not in heeded:
                spelt = "flag options" if option == "flags" else f"--{option}"
                raise UnsupportedError(
                    f"{spelt} would have no effect on {' or '.join(names)}, whose name settles its {option}"
                )


def _known_collations(names: tuple[str, ...]) -> tuple[str, ...]:
    """A mistyped name gets the nearest collations, and not the nearest of all sides."""
    for name in names:
        if ":" not in name:
            from nlscore.sqlserver.names import find_collation

            find_collation(name)
    return names


def exact_of(always: bool, for_values: bool) -> Exact:
    return "values" if for_values and not always else always


def chosen(given: dict[str, Any]) -> Choice:
    """Take the options that choose sides out of a command's arguments."""
    flags = parse_flags(given.pop("flags", ""))
    for flag in FLAG_OPTIONS:
        flags |= flag if given.pop(f"flag_{flag.value}", False) else 0
    windows = (*given.pop("from_side", ()), *_split(given.pop("windows")), *given.pop("side"))
    collations, last = _known_collations(_split(given.pop("collation"))), given.pop("to_side", ())
    return Choice(
        windows if collations else (*windows, *last),
        (*collations, *last) if collations else (),
        _split(given.pop("locale")),
        flags,
        given.pop("explorer", False),
        exact_of(given.pop("exact", False), given.pop("exact_values", False)),
        given.pop("table"),
    )


def with_choice(*options: Decorator) -> Decorator:
    """Add these options, and pass them to the command as `choice`."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @functools.wraps(command)
        def choosing(**given: Any) -> None:
            choice = chosen(given)
            command(choice=choice, **given)

        decorated: Callable[..., None] = choosing
        for option in reversed(options):
            decorated = option(decorated)
        return decorated

    return decorate


class _SideOption(click.Option):
    """Its help names the sides, which are looked up only when the help is shown."""

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        sides = ", ".join(side.name + side.argument for side in all_sides())
        self.help = (self.help or "").replace("{sides}", sides)
        return super().get_help_record(ctx)


def naming_options(windows_help: str, several: bool) -> list[Decorator]:
    """The ways to name sides."""
    more = " Join several with commas; `all` is every release." * several
    repeats = " It may be repeated, and its sides follow those of --windows." * several
    ends = [
        click.option("--from", "from_side", multiple=True, metavar="SIDE", help="Put this side first."),
        click.option("--to", "to_side", multiple=True, metavar="SIDE", help="Put this side last."),
    ]
    return [
        click.option(
            "--windows",
            "-w",
            multiple=True,
            metavar="SIDE",
            cls=_SideOption,
            help=f"{windows_help}{more}  [default: {DEFAULT_RELEASE}]",
        ),
        click.option(
            "--side",
            multiple=True,
            metavar="SIDE",
            help=f"Use this side, whose name is taken whole, with any commas in it.{repeats}",
        ),
        *(ends if several else ()),
        click.option(
            "--collation",
            multiple=True,
            metavar="NAME",
            help="Use this collation of SQL Server, or varchar:NAME. It settles the locale and the flags.",
        ),
    ]


def _order_options(several: bool) -> list[Decorator]:
    return [
        *naming_options("Use this side, which is one of {sides}. `nlscore sides` describes them.", several),
        click.option(
            "--locale",
            "-l",
            multiple=True,
            help="Use the order of this locale, given by its name, LCID or sort GUID."
            f"{' Join several with commas.' * several}  [default: {DEFAULT_LOCALE}]",
        ),
        click.option("--explorer", is_flag=True, help="Use File Explorer's order of names and paths."),
        *(
            click.option(*names, f"flag_{flag.value}", is_flag=True, help=text)
            for flag, (names, text) in FLAG_OPTIONS.items()
        ),
        click.option(
            "--flags",
            default="",
            metavar="FLAGS",
            help="Set these Win32 flags, given as a number such as 0x30001 or by their names.",
        ),
        click.option(
            "--table",
            metavar="PATH",
            help="Use this sort table or Windows disk without installing it. A disk also tells the release.",
        ),
        click.option("--exact", is_flag=True, help="Refuse to run on a stand-in table, whatever the values."),
        click.option(
            "--exact-values",
            is_flag=True,
            help="Fail at a value that is not known to sort as it does on the real system.",
        ),
    ]


collator_options = with_choice(*_order_options(several=False))
"""For a command that takes one order."""

several_sides_options = with_choice(*_order_options(several=True))
"""For a command that takes one order or more."""
