"""Makes the pictures of the pages in docs/images/. It needs Chromium, and Pillow from the bench extra."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from PIL import Image

ROOT = Path(__file__).resolve().parent.parent
WIDTH = 1120

NAMES = "Ana Ștefan Ioana Radu Țiriac Irina tefan Sorin Stefan Șerban Tudor Zoe co-op c-oop"
LETTERS = "aAáÁäÄåÅæÆbBcCçÇoOóÓöÖøØzZ"


class Picture(NamedTuple):
    """`arguments` make the page, in a folder that holds the inputs."""

    name: str
    height: int
    arguments: str


PICTURES = [
    Picture("report", 1062, "diff names.txt --windows xp,10"),
    Picture("chart", 872, "chart letters.txt --locale en-US,da-DK"),
    Picture("audit", 1000, "audit shop.bacpac --to postgresql:C"),
]


def write_inputs(folder: Path) -> None:
    (folder / "names.txt").write_text("\n".join(NAMES.split()), encoding="utf-8")
    (folder / "letters.txt").write_text(LETTERS, encoding="utf-8")
    subprocess.run([sys.executable, ROOT / "examples/migration/shop.py"], cwd=folder, check=True)


def draw(picture: Picture, chromium: str, folder: Path) -> None:
    page, shot = folder / f"{picture.name}.html", folder / f"{picture.name}.png"
    command = [sys.executable, "-m", "nlscore", *picture.arguments.split(), "--html", str(page)]
    # Status 1 means that the report has findings.
    if subprocess.run(command, cwd=folder, stdout=subprocess.DEVNULL, check=False).returncode > 1:
        sys.exit(f"`nlscore {picture.arguments}` failed")
    options = [
        *("--headless", "--disable-gpu", "--hide-scrollbars", "--disable-lcd-text", "--no-first-run"),
        *("--disable-background-networking", "--disable-component-update"),
        *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
        f"--user-data-dir={folder / 'profile'}",
        f"--window-size={WIDTH},{picture.height}",
        f"--screenshot={shot}",
    ]
    subprocess.run([chromium, *options, page.as_uri()], capture_output=True, check=True, timeout=120)
    # The pages have few colours, so a palette cuts the file to a third.
    with Image.open(shot) as image:
        reduced = image.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    reduced.save(ROOT / "docs" / "images" / shot.name, optimize=True)


def main() -> None:
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        sys.exit("chromium is not on the path")
    with tempfile.TemporaryDirectory() as folder:
        write_inputs(Path(folder))
        for picture in PICTURES:
            draw(picture, chromium, Path(folder))


if __name__ == "__main__":
    main()
