"""One release's answers to all the hooks, checked and frozen."""

from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import Any

from attrs import field, fields, frozen
from importlib_resources.abc import Traversable

from nlscore.flags import SortFlags
from nlscore.hooks import answers
from nlscore.hooks.checks import A_PATH, PATHS, Validator, expect, is_number, is_path
from nlscore.hooks.mappings import CaseRules, KanaRules
from nlscore.tables.weights import LATIN, PUNCTUATION, UNIT_COUNT

DECIDES_KEYS = {"decides keys": True}
"""Marks an answer that `Collator.version` covers. If it has a default, only another answer counts."""
BY_BUILD = {"by build": True}
"""Marks an answer that stays with a system's build when the system is switched to another sort version."""


def _is_a(kind: type, *, or_function: bool = False) -> Validator:
    return expect(
        f"a {kind.__name__}{' or a function' * or_function}",
        lambda answer: isinstance(answer, kind) or (or_function and callable(answer)),
    )


def _frozen_mapping(answer: Mapping[int, Any]) -> Mapping[int, Any]:
    return MappingProxyType(dict(answer))


def _frozen_sequence(answer: Iterable[Any]) -> tuple[Any, ...]:
    # Given `tuple` itself, attrs would spend milliseconds of every start-up on parsing its signature.
    return tuple(answer)


def _are_masks(masks: Mapping[int, int]) -> bool:
    return all(
        is_number(length) and 2 <= length <= 8 and mask in (0x40, 0x80, 0xC0)
        for length, mask in masks.items()
    )


def _are_units(pairs: Mapping[int, int]) -> bool:
    return all(is_number(unit) and unit < UNIT_COUNT for pair in pairs.items() for unit in pair)


def _are_supplementary(spans: Iterable[object]) -> bool:
    return all(
        isinstance(span, range) and span.step == 1 and UNIT_COUNT <= span.start <= span.stop <= 0x110000
        for span in spans
    )


@frozen(eq=False, slots=False)
class Rules:
    """Each field holds the answer to the hook of that name, less the `nlscore_` prefix."""

    sort_table: answers.SortTableSource = field(validator=_is_a(answers.SortTableSource))
    sort_flags: SortFlags = field(
        converter=SortFlags,
        validator=expect("members of SortFlags", lambda flags: not int(flags) & ~sum(SortFlags)),
    )
    contraction_masks: Mapping[int, int] = field(
        converter=_frozen_mapping,
        validator=expect("lengths of 2 to 8 with masks in 0xC0", _are_masks),
        metadata=DECIDES_KEYS,
    )
    max_special_case: int = field(
        validator=expect(
            "a script from 6 to 13", lambda script: is_number(script) and PUNCTUATION <= script < LATIN
        ),
        metadata=DECIDES_KEYS,
    )
    three_byte_weights: answers.ThreeByteWeights = field(
        validator=_is_a(answers.ThreeByteWeights), metadata=DECIDES_KEYS
    )
    korean_remap: answers.KoreanRemap = field(validator=_is_a(answers.KoreanRemap), metadata=DECIDES_KEYS)
    jamo: answers.Jamo | answers.JamoStrategy = field(
        validator=_is_a(answers.Jamo, or_function=True), metadata=DECIDES_KEYS
    )
    punctuation: answers.Punctuation | answers.PunctuationStrategy = field(
        validator=_is_a(answers.Punctuation, or_function=True), metadata=DECIDES_KEYS
    )
    script5_prefix: bytes = field(
        validator=expect("two bytes", lambda prefix: isinstance(prefix, bytes) and len(prefix) == 2),
        metadata=DECIDES_KEYS,
    )
    upper_case_table: Traversable = field(validator=A_PATH)
    code_pages: Mapping[int, Traversable] = field(
        converter=_frozen_mapping,
        validator=expect(
            "paths by number", lambda pages: all(is_number(n) and is_path(p) for n, p in pages.items())
        ),
        metadata=BY_BUILD,
    )
    best_fit_additions: tuple[Traversable, ...] = field(
        converter=_frozen_sequence, validator=PATHS, metadata=BY_BUILD
    )
    utf8_rules: answers.Utf8Rules = field(validator=_is_a(answers.Utf8Rules), metadata=BY_BUILD)
    lead_byte_rule: answers.LeadByteRule = field(validator=_is_a(answers.LeadByteRule), metadata=BY_BUILD)
    idn_rules: answers.IdnRules = field(validator=_is_a(answers.IdnRules), metadata=BY_BUILD)
    lower_case_additions: Mapping[int, int] = field(
        default=MappingProxyType({}),
        converter=_frozen_mapping,
        validator=expect("pairs of units", _are_units),
    )
    case_rules: CaseRules = field(default=CaseRules(), validator=_is_a(CaseRules))
    kana_rules: KanaRules = field(default=KanaRules(), validator=_is_a(KanaRules))
    # This one becomes rows of the order, so the version covers it as it covers an amendment.
    weightless_characters: tuple[range, ...] = field(
        default=(),
        converter=_frozen_sequence,
        validator=expect("ranges of code points above U+FFFF", _are_supplementary),
    )

    def marked(self, mark: Mapping[str, bool]) -> dict[str, Any]:
        """The answers whose fields bear this mark."""
        return {each.name: getattr(self, each.name) for each in fields(Rules) if each.metadata == mark}
