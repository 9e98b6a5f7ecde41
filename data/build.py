"""Compile data/sources/ into data/compiled/.

Usage: python data/build.py [--check] [SUBJECT ...]
"""

import argparse
import sys
from importlib import import_module
from pathlib import Path

from builders import Sources

from nlscore._support.atomic import atomic_write

DATA = Path(__file__).parent
SUBJECTS = sorted(path.stem for path in (DATA / "builders").glob("[!_]*.py"))


def main() -> int:
    parser = argparse.ArgumentParser(description="Compile data/sources/ into data/compiled/.")
    parser.add_argument(
        "--check", action="store_true", help="write nothing; fail if a compiled table is stale"
    )
    parser.add_argument("subjects", nargs="*", metavar="SUBJECT", help=f"any of {', '.join(SUBJECTS)}")
    arguments = parser.parse_args()
    if unknown := set(arguments.subjects) - set(SUBJECTS):
        parser.error(f"unknown subject {min(unknown)!r}")

    sources = Sources(DATA)
    tables = {
        DATA / "compiled" / name: content
        for subject in arguments.subjects or SUBJECTS
        for name, content in import_module(f"builders.{subject}").build(sources)
    }
    stale = [path for path, content in tables.items() if not path.exists() or path.read_bytes() != content]
    orphans = [] if arguments.subjects else sorted(set((DATA / "compiled").rglob("*.nls")) - set(tables))
    for path in stale + orphans:
        print(f"{'stale' if arguments.check else 'updating'}: {path.relative_to(DATA)}", file=sys.stderr)
    if arguments.check:
        print(f"{len(tables) - len(stale)} of {len(tables)} compiled tables rebuild byte for byte")
        return 1 if stale or orphans else 0
    for path in stale:
        path.parent.mkdir(exist_ok=True)
        with atomic_write(path) as stream:
            stream.write(tables[path])
    for path in orphans:
        path.unlink()
    return 0


if __name__ == "__main__":
    sys.exit(main())
