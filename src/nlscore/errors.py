"""The errors and warnings that every subject shares."""

from collections.abc import Iterable


class NlsError(Exception):
    """The base of every error that nlscore raises on purpose."""


class UnknownNameError(NlsError, LookupError, ValueError):
    """No release, locale, code page or collation has this name."""


class UnsupportedError(NlsError, ValueError):
    """The release lacks this flag or feature, or the arguments do not go together."""


class ApproximateTableError(NlsError, ValueError):
    """Exact results were asked for, and the table or the locale's order is approximate."""


class DoubtfulValueError(ApproximateTableError):
    """Under `exact="values"`, a value is not known to be weighed as the release weighs it."""


class TableError(NlsError, ValueError):
    """A table is malformed, truncated or not the expected one."""


class InputError(NlsError, ValueError):
    """A file of values is malformed, or can be read in more than one way."""


class LimitError(NlsError, ValueError):
    """The input is past one of the limits in `nlscore.limits`."""


class StorageError(NlsError, OSError):
    """A file could not be read, written or downloaded."""


class PluginError(NlsError, RuntimeError):
    """A plugin failed to load, gave a wrong answer or claimed a name that is taken."""


class MissingExtraError(NlsError, ImportError):
    """An optional dependency is not installed."""


class ApproximateTableWarning(UserWarning):
    """Results come from a stand-in, and may differ from those of the release itself."""


class TableWarning(UserWarning):
    """A part of a table file was skipped or mended."""


def unknown_name(kind: str, name: object, valid: Iterable[str], hint: str = "") -> UnknownNameError:
    """The error for a name that is not among `valid`, with the nearest ones and a hint."""
    import difflib

    spellings = {candidate.casefold(): candidate for candidate in valid}
    typed = str(name)[:80].casefold()
    nearest = difflib.get_close_matches(typed, spellings, cutoff=0.6) or difflib.get_close_matches(
        typed, spellings, cutoff=0.2
    )
    message = f"unknown {kind} {name!r}"
    if nearest:
        message += f"; did you mean {' or '.join(spellings[match] for match in nearest)}?"
    return UnknownNameError(f"{message}{'' if nearest else '.'} {hint}" if hint else message)
