"""Sort, compare, upper-case and convert text as a chosen Windows release does."""

from importlib import import_module
from typing import TYPE_CHECKING

from nlscore._support.version import VERSION
from nlscore.errors import ApproximateTableWarning, NlsError
from nlscore.flags import MapFlags, SortFlags
from nlscore.profile import WindowsProfile

if TYPE_CHECKING:
    from nlscore import presets, reports, tailoring, uca
    from nlscore.codepages import CodePage, DecodeFlags, EncodeFlags, register_codecs
    from nlscore.collation import Collator, compare_ordinal, to_lower, to_upper
    from nlscore.idn import IdnFlags, idn_to_ascii, idn_to_nameprep, idn_to_unicode
    from nlscore.mapping import map_text

__version__ = VERSION
__all__ = [
    "ApproximateTableWarning",
    "CodePage",
    "Collator",
    "DecodeFlags",
    "EncodeFlags",
    "IdnFlags",
    "MapFlags",
    "NlsError",
    "SortFlags",
    "WindowsProfile",
    "compare_ordinal",
    "idn_to_ascii",
    "idn_to_nameprep",
    "idn_to_unicode",
    "map_text",
    "presets",
    "register_codecs",
    "reports",
    "tailoring",
    "to_lower",
    "to_upper",
    "uca",
]

# Each subject is imported at its first use, so that a program pays only for those it needs.
_SUBJECTS = {
    "codepages": ("CodePage", "DecodeFlags", "EncodeFlags", "register_codecs"),
    "collation": ("Collator", "compare_ordinal", "to_lower", "to_upper"),
    "idn": ("IdnFlags", "idn_to_ascii", "idn_to_nameprep", "idn_to_unicode"),
    "mapping": ("map_text",),
    **dict.fromkeys(
        ("files", "installing", "locales", "presets", "reports", "sides", "tailoring", "uca"), ()
    ),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for subject, names in _SUBJECTS.items():
            if name == subject or name in names:
                module = import_module(f"nlscore.{subject}")
                globals()[name] = module if name == subject else getattr(module, name)
                return globals()[name]
        raise AttributeError(f"module 'nlscore' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
