"""A MkDocs hook. It makes the home page from the README, and the command's reference from its help."""

import re
from collections.abc import Iterator
from pathlib import Path

import click
import griffe
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

from nlscore.cli.main import nlscore

README = Path(__file__).parents[1] / "README.md"


def _home_page() -> str:
    """Files outside docs/ are not part of the site, so they are named and not linked."""
    text = re.sub(r"\[([^]]+)\]\((?!docs/|https?:)([^)]+)\)", r"\1 (`\2`)", README.read_text("utf-8"))
    return text.replace("](docs/", "](")


def _help_of(command: click.Command, name: str, parent: click.Context | None = None) -> Iterator[str]:
    context = click.Context(command, parent, name, terminal_width=100, **command.context_settings)
    yield f"## {context.command_path}\n\n```text\n{command.get_help(context)}\n```\n"
    if isinstance(command, click.Group):
        for subname in command.list_commands(context):
            yield from _help_of(command.get_command(context, subname), subname, context)


def on_files(files: Files, config: MkDocsConfig) -> Files:
    reference = "\n".join(["# Subcommands and options\n", *_help_of(nlscore, "nlscore")])
    files.append(File.generated(config, "index.md", content=_home_page()))
    files.append(File.generated(config, "reference/command.md", content=reference))
    return files


class WithoutFieldCalls(griffe.Extension):
    """`= field(eq=False)` is for attrs, and tells a reader nothing."""

    def on_attribute_instance(self, *, attr: griffe.Attribute, **_: object) -> None:
        if str(attr.value).startswith(("field(", "attrs.field(")):
            attr.value = None
