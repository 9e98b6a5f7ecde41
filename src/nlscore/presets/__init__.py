"""Collators for the orders of particular products."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from nlscore.presets._active_directory import active_directory
    from nlscore.presets._explorer import explorer
    from nlscore.presets._ntfs import ntfs
    from nlscore.presets._ordinal import ordinal
    from nlscore.presets._sql_server import sql_server
    from nlscore.presets._uniqueidentifier import uniqueidentifier

__all__ = ["active_directory", "explorer", "ntfs", "ordinal", "sql_server", "uniqueidentifier"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # Each is imported at its first use, so that looking up a side loads none of them.
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"{__name__}._{name}"), name)
        return globals()[name]


def __dir__() -> list[str]:
    return __all__
