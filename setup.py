"""What pyproject.toml cannot say: where the packages lie, and the optional C kernels."""

import sys
from pathlib import Path

from setuptools import Extension, find_packages, setup

PLUGINS = {
    f"nlscore_{init.parent.name}": init.parent.as_posix() for init in Path("plugins").glob("*/__init__.py")
}
SOURCE = Path("src/nlscore")
# SQL Server's C is built on the weighing rules of collation's kernel, and so is linked into that module.
GUESTS = {"collation": ["sqlserver"]}


def kernel(subject: str) -> Extension:
    """A subpackage's C files under `kernel/`, with those of its guests, become its `_kernel` module."""
    folders = [SOURCE / name / "kernel" for name in (subject, *GUESTS.get(subject, ()))]
    return Extension(
        f"nlscore.{subject}._kernel",
        sources=sorted(path.as_posix() for folder in folders for path in folder.rglob("*.c")),
        depends=sorted(path.as_posix() for path in SOURCE.rglob("*.h")),
        extra_compile_args=[] if sys.platform == "win32" else ["-O3", "-g0", "-fvisibility=hidden"],
        optional=True,
    )


setup(
    package_dir={"nlscore": "src/nlscore", "nlscore_data": "data/compiled", **PLUGINS},
    packages=[*find_packages("src"), "nlscore_data", *sorted(PLUGINS)],
    package_data={"": ["py.typed", "*.pyi", "templates/*"], "nlscore_data": ["**/*.nls", "**/*.csv"]},
    include_package_data=False,
    ext_modules=[kernel(path.parents[1].name) for path in sorted(SOURCE.glob("*/kernel/module.c"))],
)
