"""The version of a collator: a digest of everything that decides its keys."""

import hashlib
import inspect
from enum import Enum

from nlscore.profile import WindowsProfile

# Raise this whenever a change to the algorithm alters any key.
ALGORITHM_REVISION = 1


def _strategy(answer: object) -> str:
    """A core strategy by its name, and a plugin's function by its source where that can be had."""
    if isinstance(answer, Enum):
        return answer.name
    answer = getattr(answer, "__wrapped__", answer)
    named = answer if hasattr(answer, "__qualname__") else type(answer)
    try:
        return inspect.getsource(named)  # type: ignore[arg-type]
    except (OSError, TypeError):
        return f"{named.__module__}.{getattr(named, '__qualname__', '')}"


def digest(*facts: object) -> str:
    return f"{ALGORITHM_REVISION}-{hashlib.sha256(repr(facts).encode()).hexdigest()[:16]}"


def version_of(profile: WindowsProfile, *facts: object) -> str:
    rules = profile.rules
    three_byte = rules.three_byte_weights
    return digest(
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
        *facts,
    )
