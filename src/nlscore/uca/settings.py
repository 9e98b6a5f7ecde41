"""The parameters of a UCA order (UTS #10, section 8.1), and the nearest ones to Win32's flags."""

from collections.abc import Callable, Sequence
from typing import Any, Literal, TypeAlias, TypeVar, get_args

import attrs

from nlscore.errors import UnsupportedError
from nlscore.flags import SortFlags, flag_names

T = TypeVar("T")

Strength: TypeAlias = Literal[1, 2, 3, 4, "identical"]
Variable: TypeAlias = Literal["non-ignorable", "shifted", "blanked"]

LEVELS = ("primary", "secondary", "case", "tertiary", "quaternary", "identical")

_CASE = SortFlags.IGNORE_CASE | SortFlags.LINGUISTIC_IGNORE_CASE
_ACCENTS = SortFlags.IGNORE_NONSPACE | SortFlags.LINGUISTIC_IGNORE_DIACRITIC
_FORMS = SortFlags.IGNORE_WIDTH | SortFlags.IGNORE_KANA_TYPE


def check_choice(name: str, value: object, choices: tuple[object, ...]) -> None:
    if not any(value == choice and type(value) is type(choice) for choice in choices):
        raise UnsupportedError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")


def _one_of(*choices: object) -> Callable[[object, "attrs.Attribute[Any]", object], None]:
    return lambda _, attribute, value: check_choice(attribute.name, value, choices)


@attrs.frozen
class Settings:
    strength: Strength = attrs.field(default=3, validator=_one_of(*get_args(Strength)))
    variable: Variable = attrs.field(default="non-ignorable", validator=_one_of(*get_args(Variable)))
    backwards: bool = attrs.field(default=False, validator=_one_of(False, True))
    upper_first: bool = attrs.field(default=False, validator=_one_of(False, True))
    case_level: bool = attrs.field(default=False, validator=_one_of(False, True))
    numeric: bool = attrs.field(default=False, validator=_one_of(False, True))

    @property
    def depth(self) -> int:
        """The strength as a number."""
        return 5 if self.strength == "identical" else self.strength

    def levels(self) -> tuple[str, ...]:
        """The levels of a key in order, by their names in the standard."""
        present = {
            "secondary": self.depth >= 2,
            "case": self.case_level,
            "tertiary": self.depth >= 3,
            "quaternary": self.depth >= 4 and self.variable == "shifted",
            "identical": self.depth == 5,
        }
        return tuple(level for level in LEVELS if present.get(level, True))

    def in_key_order(self, items: Sequence[T], level: str) -> Sequence[T]:
        """S3.6: backward accents are read from the end of the text."""
        return items[::-1] if self.backwards and level == "secondary" else items

    def shown_name(self, level: str) -> str:
        """A level's name in a trace, which is Windows' name where Windows has such a level."""
        if level == "tertiary" and not self.case_level:
            return "case"
        return "diacritic" if level == "secondary" else level

    def changes(self, usual: "Settings") -> dict[str, Any]:
        """The settings that differ from the usual ones."""
        return {name: value for name, value in attrs.asdict(self).items() if value != getattr(usual, name)}

    def describe(self, usual: "Settings") -> list[str]:
        """The same in words, such as `strength 2` and `upper first`."""
        words = []
        for name, value in self.changes(usual).items():
            word = name.replace("_", " ")
            if isinstance(value, bool):
                words.append(word if value else f"no {word}")
            else:
                words.append(value if name == "variable" else f"{word} {value}")
        return words


def apply_sort_flags(settings: Settings, flags: int) -> Settings:
    """`settings`, changed to come as near to Win32's flags as UCA's parameters can."""
    if unknown := int(flags) & ~sum(SortFlags):
        raise UnsupportedError(f"unknown sort flags {unknown:#x}")
    if flags & _ACCENTS:
        settings = attrs.evolve(settings, strength=1, case_level=not flags & _CASE)
    elif flags & _CASE:
        settings = attrs.evolve(settings, strength=1 if settings.depth == 1 else 2, case_level=False)
    if flags & _FORMS and settings.depth >= 3:
        raise UnsupportedError(
            f"UCA has no counterpart of {' and '.join(flag_names(flags & _FORMS))} alone: width and kana "
            "type share a level with case, so ignore case or accents too"
        )
    if flags & SortFlags.IGNORE_SYMBOLS:
        strength = 3 if settings.depth > 3 else settings.strength
        settings = attrs.evolve(settings, variable="shifted", strength=strength)
    elif flags & SortFlags.STRING_SORT and settings.variable != "non-ignorable":
        raise UnsupportedError(
            f"STRING_SORT weighs punctuation, which a {settings.variable} order sets aside"
        )
    return attrs.evolve(settings, numeric=settings.numeric or bool(flags & SortFlags.DIGITS_AS_NUMBERS))
