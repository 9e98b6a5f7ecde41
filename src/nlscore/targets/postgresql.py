"""PostgreSQL's collations in a UTF-8 database. A deterministic one breaks ties by bytes."""

import re
import string
import warnings
from collections.abc import Callable

from nlscore.collation.composition import Call, Name
from nlscore.errors import ApproximateTableWarning, UnsupportedError
from nlscore.limits import checked
from nlscore.targets.code_points import CodePointCollator, Dialect, Ranking
from nlscore.targets.product import ProductCollator

_BY_CODE_POINT = ("c", "posix", "ucs_basic", "pg_c_utf8", "pg_unicode_fast")
_USUAL_LOCALE = "en_US.UTF-8"
_ASCII_LOWER = str.maketrans(string.ascii_uppercase, string.ascii_lowercase)
UNSTORABLE = re.compile("[\0\ud800-\udfff]")


def postgresql(collation: str) -> CodePointCollator | ProductCollator:
    """The order of a collation such as `C`, `en_US.UTF-8` or `en-US-x-icu`, or of the type `citext`.

    `citext:LOCALE` names the database's locale, which is otherwise taken to be en_US.UTF-8.
    `nondeterministic:LOCALE` is an ICU collation that was created with `deterministic = false`.
    """
    collation = collation.strip('"')
    kind, _, database = collation.partition(":")
    if kind.lower() == "nondeterministic":
        return _nondeterministic(database.strip("'\""))
    if kind.lower() == "citext":
        database = database or _USUAL_LOCALE
        ranking, library = _ranking(database)
        lower = _lower_case(database)
        label = f"citext in {database}"
        dialect = _DIALECT._replace(prepare=lambda text: lower(_storable(text)), version="citext")
    else:
        ranking, library = _ranking(collation)
        label, dialect = collation, _DIALECT
    name = Name(
        f"PostgreSQL {label}" + f" ({library})" * bool(library),
        Call(postgresql, collation),
        ranking.caveats if ranking else (),
    )
    return CodePointCollator(name, ranking, dialect)


def _nondeterministic(locale: str) -> ProductCollator:
    if not locale or "." in locale or locale.lower() in _BY_CODE_POINT:
        raise UnsupportedError(
            "only an ICU collation can be nondeterministic; name its locale, "
            "as in postgresql:nondeterministic:und-u-ks-level2"
        )
    from nlscore.targets.icu.collator import IcuCollator

    icu = IcuCollator(locale)
    name = Name(
        f"PostgreSQL nondeterministic {locale} ({icu.table_title})",
        Call(postgresql, f"nondeterministic:{locale}"),
    )
    why_no_like = "PostgreSQL refuses it before version 18, and nlscore does not reproduce that version's"
    return ProductCollator(name, icu, _storable, why_no_like, _DIALECT.product)


def _is_icu(collation: str) -> bool:
    return collation.lower().endswith("-x-icu") or collation.lower() == "unicode"


def _ranking(collation: str) -> tuple[Ranking | None, str]:
    """The order before the tie-break, and the library that gives it."""
    if collation.lower() in ("", "default"):
        raise UnsupportedError(
            "name the database's collation, as in postgresql:en_US.UTF-8; psql's \\l shows it as Collate "
            "where the provider is libc, and otherwise as Locale or ICU Locale (add -x-icu to ICU's)"
        )
    if collation.lower() in _BY_CODE_POINT:
        return None, ""
    if _is_icu(collation):
        from nlscore.targets.icu.collator import IcuCollator

        icu = IcuCollator("" if collation.lower() == "unicode" else collation.lower())
        return icu, icu.table_title
    from nlscore.targets.libc import libc_locale

    return libc_locale(collation), libc_locale(collation).release


def _lower_case(database: str) -> Callable[[str], str]:
    if database.lower() in ("c", "posix"):
        return lambda text: text.translate(_ASCII_LOWER)
    if _is_icu(database) or database.lower() in _BY_CODE_POINT:
        raise UnsupportedError(f"citext is covered only in a C library's locale, which {database} is not")
    from nlscore.targets.libc import libc_locale

    return libc_locale(database).lower


def _storable(text: str) -> str:
    if UNSTORABLE.search(checked(text)):
        warnings.warn(
            "PostgreSQL refuses text with NUL or a lone surrogate, so such values have no true place",
            ApproximateTableWarning,
            stacklevel=3,
        )
    return text


_DIALECT = Dialect(_storable, escape="\\", product="PostgreSQL")
