"""Small sorting weight tables, and releases built on them."""

from types import SimpleNamespace

from nlscore.hooks import Release, hookimpl

LETTERS = "0x0061 14 2 2 2\n0x0062 14 9 2 2\n0x0063 14 10 2 2\n"
BACKWARDS = "0x0061 14 30 2 2\n0x0062 14 20 2 2\n0x0063 14 10 2 2\n"


def table_text(default=LETTERS, sections=""):
    return f"SORTKEY\nDEFAULT\n{default}ENDSORTKEY\nSORTTABLES\n{sections}ENDSORTTABLES\n"


def write_table(folder, default=LETTERS, sections="", name="table.txt"):
    path = folder / name
    path.write_text(table_text(default, sections), encoding="utf-8")
    return path


def release_plugin(name, extends="10", **answers):
    """A plugin with one release, and a fixed answer for each hook named."""

    def answering(answer):
        return hookimpl(lambda: answer)

    answers["releases"] = [Release(name, f"Release {name}", extends=extends)]
    return SimpleNamespace(**{f"nlscore_{hook}": answering(answer) for hook, answer in answers.items()})
