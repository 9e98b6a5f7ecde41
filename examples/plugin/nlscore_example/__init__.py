"""A made-up release: Windows 11, with a few corrected weights and the old form of punctuation weights."""

from importlib_resources import files

from nlscore.hooks import Doubt, Punctuation, Release, SortTableSource, hookimpl


@hookimpl
def nlscore_releases() -> list[Release]:
    # Every hook that this plugin leaves out is answered as for the release that it extends.
    return [Release("example", "Example release", aliases=("demo",), extends="11")]


@hookimpl
def nlscore_sort_table() -> SortTableSource:
    # None stands for the table of Windows 11. If you have a whole table, give its path there instead.
    # A file in Microsoft's text format is compiled at its first use, and cached.
    return SortTableSource(
        None,
        title="Example table",
        overlays=(files(__name__) / "corrections.txt",),
        doubts=(Doubt("0174-0175", "the corrected weights are a guess"),),
    )


@hookimpl
def nlscore_punctuation() -> Punctuation:
    return Punctuation.OLD
