"""One module for each subject, whose `build(sources)` yields the name and bytes of each compiled table."""

import hashlib
import json
from pathlib import Path

from nlscore.errors import TableError
from nlscore.tables.source import read_source

TOOL = "data/build.py, revision 1"


class Sources:
    """The source tables, each checked against the manifest when it is read."""

    def __init__(self, data: Path) -> None:
        self._folder = data / "sources"
        self._manifest = json.loads((data / "manifest.json").read_text(encoding="utf-8"))

    def names(self, prefix: str) -> list[str]:
        return sorted(name for name in self._manifest if name.startswith(prefix))

    def read(self, name: str) -> bytes:
        """The content of a source, unpacked if it is xz."""
        path = self._folder / name
        if hashlib.sha256(path.read_bytes()).hexdigest() != self._manifest[name]["sha256"]:
            raise TableError(f"{path}: its SHA-256 is not the one in manifest.json")
        return read_source(path)

    def provenance(self, *names: str) -> dict[str, object]:
        """What a compiled table records of its making."""
        return {"tool": TOOL, "sources": {name: self._manifest[name]["sha256"] for name in names}}
