"""What `nlscore sort` shows in place of a file: rows on a terminal, a disorder, and several sides' orders."""

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from attrs import evolve

from nlscore._support.display import visible
from nlscore.cli import several
from nlscore.errors import UnsupportedError
from nlscore.files.document import Batch, Cell, Document
from nlscore.files.joining import Inputs
from nlscore.files.sorting import Disorder, Order
from nlscore.files.text.lines import TextDocument, split_lines
from nlscore.protocol import BaseCollator
from nlscore.sides import Sides


class Misplaced(NamedTuple):
    """The first row that is out of order, and its file."""

    document: Document
    disorder: Disorder

    def __str__(self) -> str:
        line, row, previous, equal = self.disorder
        relation = "equals" if equal else "belongs before"
        place = f"{self.document.name}, {self.document.unit} {line}"
        return f"{place}: {_quoted(row)} {relation} {_quoted(previous)}"


def _quoted(row: Sequence[Cell]) -> str:
    return ", ".join("null" if cell is None else f'"{cell[:80]}{"..." * (len(cell) > 80)}"' for cell in row)


def first_misplaced(order: Order, batches: Iterable[Batch], inputs: Inputs) -> Misplaced | None:
    disorder = order.first_disorder(batches)
    return disorder and Misplaced(inputs.current, disorder)


def check_as_data(found: Misplaced | None) -> dict[str, object]:
    if found is None:
        return {"sorted": True}
    line, row, previous, equal = found.disorder
    place = {"file": found.document.name, "line": line}
    return {"sorted": False, **place, "values": row, "previous": previous, "equal": equal}


def shown_lines(document: Document, records: Iterable[list[str]], advice: str) -> Iterator[str]:
    """The file's lines, whatever its encoding, with no character that a terminal would act on."""
    if not isinstance(document, TextDocument):
        raise UnsupportedError(f"{document.name} is {document.kind}, which no terminal shows: use {advice}")
    return (
        "\t".join(map(visible, line.split("\t")))
        for stored in document.stored_text(records)
        for line in split_lines(document.file.encoding.text(stored))
    )


class Held:
    """All the rows of the input, which may be a pipe and yet is wanted once for each side."""

    def __init__(self, batches: Iterable[Batch], inputs: Inputs, order: Order) -> None:
        self._inputs, self._order = inputs, order
        self._batches = [(inputs.current, batch) for batch in batches]
        self._values: list[Cell] = []
        self._lines: list[int] = []
        for _, batch in self._batches:
            for place, cells in enumerate(batch.columns):
                if place not in order.by_value:
                    self._values += cells
                    self._lines += batch.lines

    def _again(self) -> Iterator[Batch]:
        for document, batch in self._batches:
            self._inputs.current = document  # messages name the file of the latest batch
            yield batch

    def check(self, sides: Sides, as_json: bool) -> bool:
        """Print where each group of sides finds a row out of order, and say whether any does."""
        answers = sides.ask(
            lambda collator: first_misplaced(self._on(collator), self._again(), self._inputs),
            self._values,
            self._lines,
        )
        if as_json:
            several.print_json(answers, check_as_data)
        else:
            several.print_lines(([group.label, str(group.result or "sorted")] for group in answers), answers)
        return any(group.result for group in answers)

    def sort(self, sides: Sides, budget: int, as_json: bool) -> None:
        """Print the rows once for each group of sides that gives them the same order."""

        def records(collator: BaseCollator) -> list[str]:
            with self._on(collator).sort(self._again(), budget) as (_, slices):
                return list(chain.from_iterable(slices))

        answers = sides.ask(records, self._values, self._lines)
        if as_json:
            several.print_json(answers, lambda rows: list(map(json.loads, rows)))
            return
        for index, group in enumerate(answers):
            lines = shown_lines(self._inputs.first, [group.result], "--format json for several sides")
            print("\n" * bool(index) + f"{visible(group.label)}:")
            for line in lines:
                print(f"  {line}")
        several.print_refusals(answers)

    def _on(self, collator: BaseCollator) -> Order:
        return evolve(self._order, collator=collator)
