"""The choice between the optional C kernels and pure Python."""

import os
from importlib.util import find_spec

_DISABLED = os.environ.get("NLSCORE_PURE_PYTHON", "") not in ("", "0")


def has_kernel(subject: str) -> bool:
    """Whether `nlscore.<subject>._kernel` was built and may be used."""
    return not _DISABLED and find_spec(f"nlscore.{subject}._kernel") is not None


def describe_engine() -> str:
    if _DISABLED:
        return "pure Python (NLSCORE_PURE_PYTHON is set)"
    return "C kernel" if has_kernel("collation") else "pure Python (the C kernel was not built)"
