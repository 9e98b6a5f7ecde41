"""What `nlscore convert` says of the text that it changes or doubts."""

import json
import sys
from collections import Counter

from nlscore._support.display import code_points, named, visible
from nlscore.cli import output
from nlscore.codepages import CodePage
from nlscore.codepages.mail import meaning_in_mail
from nlscore.codepages.streaming.transcoding import InvalidBytes, PlacedLoss, PrivateUse, Problem
from nlscore.errors import InputError

_INVALID = "invalid bytes"
_PRIVATE_USE = "private use"
_TO_PUNCTUATION = "best fit to ASCII punctuation"


def _as_text(problem: Problem, source: CodePage) -> str:
    if isinstance(problem, InvalidBytes):
        fate = f"read as {named(problem.becomes)}" if problem.becomes else "dropped"
        return f"byte offset {problem.offset}: {_INVALID} {problem.data.hex(' ').upper()}, {fate}"
    place = f"line {problem.line}, column {problem.column}"
    if isinstance(problem, PrivateUse):
        meant = meaning_in_mail(source, problem.text)
        hint = f'; in mail it means "{meant}" ({code_points(meant)})' if meant else ""
        return f"{place}: {code_points(problem.text)} is a private-use character{hint}"
    loss = problem.loss
    change = f'{named(loss.text)} becomes "{visible(loss.becomes)}" ({loss.data.hex(" ").upper()})'
    alarm = ", yields ASCII punctuation" if loss.yields_punctuation else ""
    return f"{place}: {change}: {loss.kind.value}{alarm}"


def _as_json(problem: Problem, source: CodePage) -> str:
    if isinstance(problem, InvalidBytes):
        found = {"offset": problem.offset, "bytes": problem.data.hex(), "becomes": problem.becomes}
        return json.dumps({"kind": _INVALID} | found)
    place = {"line": problem.line, "column": problem.column}
    if isinstance(problem, PrivateUse):
        meanings = {"text": problem.text, "in_mail": meaning_in_mail(source, problem.text)}
        return json.dumps({"kind": _PRIVATE_USE, "index": problem.start, **place, **meanings})
    loss = problem.loss
    change = {"text": loss.text, "bytes": loss.data.hex(), "becomes": loss.becomes}
    alarm = {"yields_punctuation": loss.yields_punctuation}
    return json.dumps({"kind": loss.kind.value, "index": loss.start, **place, **change, **alarm})


class Ledger:
    """Counts the problems, and lists or refuses each if asked to."""

    def __init__(
        self, name: str, source: CodePage, target: CodePage, strict: bool, report: str | None
    ) -> None:
        self._name, self._source, self._target = name, source, target
        self._strict, self._report = strict, report
        self._changes: Counter[str] = Counter()
        self._private_use = 0

    def observe(self, problem: Problem) -> None:
        if isinstance(problem, PrivateUse):
            self._private_use += 1
        # A page with no default, which is Symbol, can only fail.
        elif self._strict or (isinstance(problem, PlacedLoss) and not problem.loss.data):
            raise InputError(f"{self._name}, {self._refusal(problem)}")
        elif isinstance(problem, InvalidBytes):
            self._changes[_INVALID] += 1
        else:
            loss = problem.loss
            self._changes[_TO_PUNCTUATION if loss.yields_punctuation else loss.kind.value] += 1
        # With standard error closed, `print` would write the report into the data.
        if self._report and sys.stderr is not None:
            print((_as_json if self._report == "json" else _as_text)(problem, self._source), file=sys.stderr)

    def _refusal(self, problem: InvalidBytes | PlacedLoss) -> str:
        if isinstance(problem, InvalidBytes):
            found = problem.data.hex(" ").upper()
            return f"byte offset {problem.offset}: {found} is not valid in code page {self._source.number}"
        place = f"line {problem.line}, column {problem.column} (character offset {problem.loss.start})"
        return f"{place}: {named(problem.loss.text)} is not in code page {self._target.number}"

    def warn(self) -> None:
        if self._changes and not self._report:
            counts = (f"{kind}: {count:,}" for kind, count in sorted(self._changes.items()))
            output.warn(f"the text changed ({', '.join(counts)}); --report lists each place")
        if self._private_use and not self._report:
            output.warn(
                f"code page {self._source.number} gave private-use characters ({self._private_use:,}), "
                "which the writer may have seen as others; --report lists each place"
            )
