"""A side is an order by its name, as the command line and the reports take it."""

from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from nlscore.errors import UnsupportedError
from nlscore.protocol import BaseCollator, Exact
from nlscore.tables.source import TablePath


class SideRequest(NamedTuple):
    """A side as typed, `NAME` or `NAME:ARGUMENT`, and the options that came with it."""

    text: str
    locale: str | int = "en-US"
    flags: int = 0
    exact: Exact = False
    table: "TablePath | None" = None

    @property
    def name(self) -> str:
        return self.text.partition(":")[0]

    @property
    def argument(self) -> str:
        """What follows the first colon, or "" if there is none."""
        return self.text.partition(":")[2]

    def locale_in(self, place: int) -> str | int:
        """The rest of the text after that many colons or, if it has fewer, the option."""
        parts = self.text.split(":", place)
        return parts[place] if len(parts) > place else self.locale

    def refuse_argument(self) -> None:
        """For a side that takes none."""
        if ":" in self.text:
            raise UnsupportedError(f"the side {self.name} takes nothing after a colon, as in {self.text!r}")


class Side(NamedTuple):
    """Serves `name` and `name:ARGUMENT`, in any letter case, with the collator that `build` gives."""

    name: str
    summary: str
    build: Callable[[SideRequest], BaseCollator]
    argument: str = ""
    """How the help shows what may follow the name, such as `[:LOCALE]`."""
    options: Collection[str] = ("locale", "flags")
    """Which of `locale`, `flags` and `table` it heeds. The command refuses an option that no side heeds."""
    accepts: Callable[[str], bool] | None = None
    """For a family of names, whether this one belongs to it. `name` is then only shown."""
    spellings: Callable[[], Iterable[str]] = tuple
    """Further names to suggest for a mistyped one."""

    def heeds(self, text: str) -> set[str]:
        """The options that are left open. A locale in the place that `argument` shows is not."""
        shown, has_locale, _ = self.argument.partition("LOCALE")
        names_locale = has_locale and text.count(":") >= shown.count(":")
        return set(self.options) - ({"locale"} if names_locale else set())
