"""How the commands print what several sides answer."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

from nlscore._support.display import visible
from nlscore.cli import output
from nlscore.files.document import Cell
from nlscore.sides import Answers
from nlscore.sides.several import grouped

R = TypeVar("R")


def print_json(
    answers: Answers[R], as_data: Callable[[R], object] = lambda result: result, **more: object
) -> None:
    output.print_json(
        {
            **more,
            "groups": [{"sides": group.sides, "result": as_data(group.result)} for group in answers],
            "refused": [{"sides": refusal.sides, "reason": refusal.reason} for refusal in answers.refusals],
            "doubts": answers.doubts,
            "shared_stand_ins": answers.shared_stand_ins,
        }
    )


def print_lines(rows: Iterable[Sequence[str]], answers: Answers[Any]) -> None:
    """Rows whose last cell is a result, with the cells before it aligned, and then the refusals."""
    from rich.cells import cell_len

    cells = [list(map(visible, row)) for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    for *names, result in cells:
        padded = (name + " " * (width - cell_len(name)) for name, width in zip(names, widths, strict=False))
        print(*padded, result, sep="  ")
    print_refusals(answers)


def print_refusals(answers: Answers[Any]) -> None:
    for refusal in answers.refusals:
        print(visible(f"No answer from {refusal.label}: {refusal.reason}"))


def regrouped(answers: Answers[Any], names: Sequence[str], part: Callable[[Any], R]) -> list[tuple[str, R]]:
    """The label and the result of each group, where only a part of each result counts."""
    parts = {side: found for group in answers for found in [part(group.result)] for side in group.sides}
    return [(group.label, group.result) for group in grouped((n, parts[n]) for n in names if n in parts)]


def print_each(
    values: Sequence[Cell], answers: Answers[list[Cell]], names: Sequence[str], null: str | None
) -> None:
    """Each result is a list, with an item for each value. The sides are grouped anew for every value."""
    labels: dict[tuple[int, ...], list[tuple[str, int]]] = {}
    rows = []
    for value, *results in zip(values, *(group.result for group in answers), strict=True):
        # Few patterns of agreement occur in a file, so each is put into words only once.
        pattern = tuple(map(results.index, results))
        if pattern not in labels:
            first = {
                side: place for group, place in zip(answers, pattern, strict=True) for side in group.sides
            }
            groups = grouped((name, first[name]) for name in names if name in first)
            labels[pattern] = [(group.label, group.result) for group in groups]
        for label, place in labels[pattern]:
            row = [(null or "") if cell is None else cell for cell in (value, label, results[place])]
            rows.append(row if len(values) > 1 else row[1:])
    print_lines(rows, answers)
