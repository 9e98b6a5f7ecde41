"""What pyproject.toml cannot say: where the packages lie, and the optional C kernels."""

import sys
from pathlib import Path

from setuptools import Extension, find_packages, setup

PLUGINS = {
    f"nlscore_{init.parent.name}": init.parent.as_posix() for init in Path("plugins").glob("*/__init__.py")
}


def kernel(folder: Path) -> Extension:
    """A subpackage's C files under `kernel/` become its `_kernel` module."""
    return Extension(
        f"nlscore.{folder.parent.name}._kernel",
        sources=sorted(path.as_posix() for path in folder.rglob("*.c")),
        depends=sorted(path.as_posix() for path in folder.rglob("*.h")),
        extra_compile_args=[] if sys.platform == "win32" else ["-O3", "-g0", "-fvisibility=hidden"],
        optional=True,
    )


setup(
    package_dir={"nlscore": "src/nlscore", "nlscore_data": "data/compiled", **PLUGINS},
    packages=[*find_packages("src"), "nlscore_data", *sorted(PLUGINS)],
    package_data={"": ["py.typed", "*.pyi", "templates/*"], "nlscore_data": ["**/*.nls"]},
    include_package_data=False,
    ext_modules=[kernel(folder) for folder in sorted(Path("src/nlscore").glob("*/kernel"))],
)
