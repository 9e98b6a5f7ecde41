"""`nlscore export`."""

import sys

import click

from nlscore.cli import doubts, output
from nlscore.cli.inputs import Reading, input_options
from nlscore.cli.options import Choice, collator_options
from nlscore.files.document import Settings
from nlscore.tailoring import sql
from nlscore.tailoring.checking import verdict
from nlscore.tailoring.rules import tailor


@click.command()
@click.option(
    "--as",
    "form",
    required=True,
    type=click.Choice(["icu", "postgresql"], case_sensitive=False),
    help="The rules alone, or the CREATE COLLATION that holds them, for PostgreSQL 16 or later.",
)
@click.option(
    "--name", help="The name of the collation in PostgreSQL. It is quoted, so its letter case counts."
)
@click.option(
    "--characters",
    metavar="FILE",
    help="Also cover the characters of these values, and check the rules on them. A - is standard input.",
)
@collator_options
@input_options
def command(form: str, name: str | None, characters: str | None, choice: Choice, reading: Reading) -> None:
    """Write an order as ICU rules, or as a collation for PostgreSQL.

    For varchar the rules cover the code page. Otherwise they cover Latin, Greek, Cyrillic, the common symbols
    and the locale's code page. Where the icu extra is installed, the rules are run against the order, and
    each difference that remains is told on standard error, with an example.

    \b
    Examples:
      nlscore export -w SQL_Latin1_General_CP1_CI_AS --as postgresql --name legacy | psql
      nlscore export -w varchar:Czech_CI_AS --as icu > czech.txt
      nlscore export -w 10:ja-JP --ignore-case --as icu --characters people.csv -k name

    Exit status: 0 written, even if differences remain; 2 error.
    """
    is_sql = form == "postgresql"
    if is_sql != (name is not None):
        raise click.UsageError("--as postgresql needs --name" if is_sql else "--name is for --as postgresql")
    if characters is None and reading.settings != Settings():
        raise click.UsageError("the options that say how to read a file need --characters")
    collator = choice.collator()
    values = set()
    if characters is not None:
        with reading.stream(characters) as stream:
            values = {cell for batch in stream for cells in batch.cells for cell in cells}
    tailoring = tailor(collator, values)
    doubts.check(collator, list(tailoring.coverage.characters))
    text = tailoring.rules if name is None else sql.create_collation(tailoring, name)
    outcome, found = verdict(tailoring, deterministic=is_sql and sql.is_deterministic(tailoring))
    sys.stdout.write(text)
    sys.stdout.flush()
    # The SQL says what is covered in a comment.
    for sentence in (*[tailoring.coverage] * (not is_sql), outcome, *found):
        output.note(str(sentence))
