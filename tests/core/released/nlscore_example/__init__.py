"""A made-up release: Windows 11, but with a table of its own and the old form of punctuation weights."""

from importlib_resources import files

from nlscore.hooks import Punctuation, Release, SortTableSource, hookimpl


@hookimpl
def nlscore_releases() -> list[Release]:
    # Every hook that this plugin leaves out is answered as for the release that it extends.
    return [Release("example", "Example release", aliases=("demo",), extends="11")]


@hookimpl
def nlscore_sort_table() -> SortTableSource:
    # A table in Microsoft's text format is compiled at its first use, and cached.
    return SortTableSource(files(__name__) / "weights.txt", title="Example table")


@hookimpl
def nlscore_punctuation() -> Punctuation:
    return Punctuation.OLD
