"""The order that ICU builds from rules."""

import hashlib
from pathlib import Path
from typing import Any

from nlscore._support.utf16 import pack_units, to_units
from nlscore.errors import InputError, StorageError, UnsupportedError
from nlscore.targets.icu.collator import IcuCollator
from nlscore.targets.icu.locales import pyicu
from nlscore.targets.icu.weights import IcuWeights


class RulesCollator(IcuCollator):
    """Rules over ICU's root order, as on a `text` column under a nondeterministic collation."""

    product = "PostgreSQL"

    def __init__(self, rules: str, name: str = "rules") -> None:
        icu = pyicu()
        self._rules, self._name = rules, name
        # It stands where the locale's tag does: in the version, and when collators are compared.
        self._tag = "rules-" + hashlib.sha256(pack_units(rules)).hexdigest()[:16]
        try:
            self._collator = icu.RuleBasedCollator(to_units(rules))
        except icu.ICUError as error:
            raise InputError(f"{name}: ICU does not take this as collation rules ({error})") from error
        self._weights = IcuWeights(self._collator, "")

    @classmethod
    def from_file(cls, path: str) -> "RulesCollator":
        if not path:
            raise UnsupportedError("the side icu-rules takes a file, as in icu-rules:legacy.txt")
        try:
            data = Path(path).read_bytes()
            # Windows PowerShell redirects output as UTF-16.
            rules = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        except OSError as error:
            raise StorageError(f"cannot read the rules in {path}: {error.strerror}") from error
        except ValueError as error:
            raise InputError(f"cannot read the rules in {path}, which must be UTF-8: {error}") from error
        if not rules.strip():
            raise InputError(f"{path} holds no rules; `nlscore export --as icu` writes some")
        return cls(rules, path)

    @property
    def label(self) -> str:
        return f"icu-rules:{self._name} ({self.table_title})"

    @property
    def caveats(self) -> tuple[str, ...]:
        return ()

    def compare_directly(self, a: str, b: str) -> int:
        """By ICU's own comparison, which is other code than its keys. PostgreSQL uses both."""
        return int(self._collator.compare(to_units(a), to_units(b)))

    def __repr__(self) -> str:
        return f"<RulesCollator {self._name!r}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._rules, self._name)
