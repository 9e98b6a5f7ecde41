"""The version of a collator: a digest of everything that decides its keys."""

import hashlib
from enum import Enum

from nlscore.hooks.guarding import PluginFunction
from nlscore.profile import WindowsProfile

# Raise this whenever a change to the algorithm alters any key or comparison.
ALGORITHM_REVISION = 2


def _strategy(answer: object) -> str:
    assert isinstance(answer, Enum | PluginFunction)
    return answer.name if isinstance(answer, Enum) else answer.fingerprint


def digest(*facts: object) -> str:
    return f"{ALGORITHM_REVISION}-{hashlib.sha256(repr(facts).encode()).hexdigest()[:16]}"


def facts_of(profile: WindowsProfile) -> tuple[object, ...]:
    """All that a release gives to keys."""
    rules = profile.rules
    three_byte = rules.three_byte_weights
    return (
        [layer.sha256 for layer in profile.table.layers()],
        sorted(rules.contraction_masks.items()),
        rules.max_special_case,
        (
            three_byte.private_use,
            three_byte.ideographs,
            None if three_byte.lcids is None else sorted(three_byte.lcids),
        ),
        (sorted(rules.korean_remap.lcids), rules.korean_remap.scripts),
        _strategy(rules.jamo),
        _strategy(rules.punctuation),
        rules.script5_prefix,
    )


def order_facts(profile: WindowsProfile, locale: str, flags: int) -> tuple[object, ...]:
    return *facts_of(profile), locale, int(flags)
