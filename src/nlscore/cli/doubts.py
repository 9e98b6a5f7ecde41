"""The warnings of a command: only the doubts that its values meet, and each once."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from nlscore.cli import output
from nlscore.collation.doubts.watch import Watch, doubts_on_lines
from nlscore.protocol import BaseCollator

if TYPE_CHECKING:
    from nlscore.files.document import Batch
    from nlscore.files.joining import Inputs


def warn(sentences: Iterable[str]) -> None:
    for sentence in sentences:
        output.warn(sentence)


def check(collator: BaseCollator, values: Sequence[str | None], lines: Sequence[int] | None = None) -> None:
    """Warn of the doubts that the values meet. Under --exact-values, fail at the first."""
    warn(doubts_on_lines(collator, values, lines))


def watched(
    batches: Iterable["Batch"], collator: BaseCollator, inputs: "Inputs", unweighed: Collection[int] = ()
) -> Iterator["Batch"]:
    """The batches, each checked before it is given. The warning comes once they end, or are closed.

    `unweighed` are the places of the columns that the collator does not weigh.
    """
    watch = Watch(collator)

    def place(index: int) -> str:
        where = f"{inputs.current.unit} {batch.lines[index]}"
        return f"{where} of {inputs.current.name}" if len(inputs.paths) > 1 else where

    try:
        for batch in batches:
            for number, cells in enumerate(batch.columns):
                if number not in unweighed:
                    watch.see(cells, place)
            yield batch
    finally:
        warn(watch.sentences())
