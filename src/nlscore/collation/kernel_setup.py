"""The settings, spelt as the C kernel takes them: tables of bytes and a few numbers."""

from collections.abc import Mapping
from typing import Any

from nlscore.collation.reference import numbers
from nlscore.collation.settings import Settings
from nlscore.hooks.answers import Jamo, Punctuation
from nlscore.tables.weights import JamoRow, PackedRows

# These match the enums in kernel/weighing/rules.h and jamo.h.
_THREE_BYTES, _FLAT_CASE, _FLAT_DIACRITIC = 1, 2, 4
_BY_REFERENCE = 0
_PUNCTUATION_FORMS = {Punctuation.OLD: 1, Punctuation.NEW: 2, Punctuation.NEW_KEEPING_WIDTH: 3}
_JAMO_FORMS = {Jamo.STATE_MACHINE: 1, Jamo.STATE_MACHINE_SWAPPED: 2, Jamo.FLAT_TABLE: 3}


def kernel_options(settings: Settings) -> dict[str, Any]:
    traits = bytearray(256)
    for trait, scripts in (
        (_THREE_BYTES, settings.three_byte_scripts),
        (_FLAT_CASE, settings.flat_case_scripts),
        (_FLAT_DIACRITIC, settings.flat_diacritic_scripts),
    ):
        for script in scripts.intersection(range(256)):
            traits[script] |= trait
    order, form = settings.order, settings.punctuation
    lengths = {length for tried in set(settings.contraction_lengths.values()) for length in tried}
    return {
        "weights": order.weights,
        "expansions": "".join(order.expansions),
        "contractions": order.contractions.rows,
        "contraction_lengths": sum(1 << length for length in lengths),
        "script_traits": bytes(traits),
        "script_map": settings.script_map,
        "script5_prefix": settings.script5_prefix,
        "last_symbol_script": settings.last_symbol_script,
        "case_mask": settings.case_mask,
        "has_diacritics": settings.has_diacritics,
        "has_cases": settings.has_cases,
        "ignore_symbols": settings.ignore_symbols,
        "string_sort": settings.string_sort,
        "reverse_diacritics": order.reverse_diacritics,
        "double_contractions": order.double_contractions,
        "zeros": numbers.ZEROS if settings.numbers else "",
        "punctuation": _PUNCTUATION_FORMS[form] if isinstance(form, Punctuation) else _BY_REFERENCE,
        "jamo_form": _JAMO_FORMS[settings.jamo] if isinstance(settings.jamo, Jamo) else _BY_REFERENCE,
        "jamo": _packed(order.jamo),
    }


def _packed(jamo: Mapping[str, JamoRow]) -> dict[str, bytes]:
    return jamo.rows if isinstance(jamo, PackedRows) else {units: bytes(row) for units, row in jamo.items()}
