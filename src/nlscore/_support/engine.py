"""The choice between the optional C kernels and pure Python."""

import os
from functools import cache
from importlib import import_module

_DISABLED = os.environ.get("NLSCORE_PURE_PYTHON", "") not in ("", "0")
_SUBJECTS = ("collation", "codepages", "databases", "files", "reports", "uca")


@cache
def _fault(subject: str) -> str | None:
    name = f"nlscore.{subject}._kernel"
    try:
        import_module(name)
    except ImportError as error:
        is_absent = isinstance(error, ModuleNotFoundError) and error.name == name
        return "was not built" if is_absent else f"failed to load: {error}"
    return None


def has_kernel(subject: str) -> bool:
    """Whether `nlscore.<subject>._kernel` was built, loads and may be used."""
    return not _DISABLED and _fault(subject) is None


def describe_engine() -> str:
    if _DISABLED:
        return "pure Python (NLSCORE_PURE_PYTHON is set)"
    if fault := _fault("collation"):
        return f"pure Python (the C kernel {fault})"
    faults = [f"the one for {subject} {fault}" for subject in _SUBJECTS if (fault := _fault(subject))]
    return f"C kernel ({'; '.join(faults)})" if faults else "C kernel"
