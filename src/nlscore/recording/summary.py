"""Counting outcomes by subject and rule, and keeping the smallest failures of each."""

import json
from collections.abc import Callable, Iterable

from attrs import Factory, define

from nlscore.collation.reference.elements import Rule
from nlscore.recording.answers import Outcome, Refusal, answer_field
from nlscore.recording.checking import Case
from nlscore.recording.rows import Row

_SUBJECTS = {
    "keys": "sort_key sort_key_tail compare_keys",
    "comparison": "compare equal order index_order order_by is_defined",
    "search": "find rfind startswith endswith like replace",
    "casing": "upper lower compare_ordinal",
    "mappings": "map",
    "code pages": "encode decode",
    "IDN": "idn_to_ascii idn_to_unicode idn_to_nameprep",
}
_SUBJECT_OF = {op: subject for subject, ops in _SUBJECTS.items() for op in ops.split()}
_RANKS = {subject: rank for rank, subject in enumerate([*_SUBJECTS, "SQL Server"])}
# Of the rules that a text meets, the one that is listed last is the most particular.
_RULE_RANKS = {rule.value: rank for rank, rule in enumerate(Rule)}
_NOT_ASKED = ("releases", "open", "rule", "source", "succeeds", "end")


@define
class Tally:
    subject: str
    rule: str
    agree: int = 0
    differ: int = 0
    open: int = 0
    """Open results that differ, as they are known to."""
    smallest: list[tuple[int, Outcome]] = Factory(list)
    """Failures with their lines, the shortest question first."""


def tallies(cases: Iterable[Case], kept: int, advance: Callable[[int], None]) -> list[Tally]:
    """Check the cases. Each tally keeps its `kept` smallest failures."""
    found: dict[tuple[str, str], Tally] = {}
    for case in cases:
        outcome = case.check()
        subject = "SQL Server" if "sql_server" in case.row.get("via", ()) else _SUBJECT_OF[case.row["op"]]
        group = subject, case.row.get("rule") or _rule(subject, case, outcome)
        tally = found.get(group) or found.setdefault(group, Tally(*group))
        if outcome.holds:
            tally.agree += 1
        elif case.is_open:
            tally.open += 1
        else:
            tally.differ += 1
            tally.smallest.append((case.line, outcome))
        advance(1)
    for tally in found.values():
        tally.smallest = sorted(tally.smallest, key=_size)[:kept]
    return sorted(found.values(), key=lambda tally: (_RANKS[tally.subject], tally.rule.casefold()))


def question(row: Row) -> Row:
    """A row less its answer and its labels."""
    return {name: value for name, value in row.items() if name not in (*_NOT_ASKED, answer_field(row["op"]))}


def _size(failure: tuple[int, Outcome]) -> tuple[int, bool]:
    row = failure[1].row
    texts = [
        value for name, value in question(row).items() if name != "locale" and not isinstance(value, int)
    ]
    return len(json.dumps(texts, ensure_ascii=False)), bool(row.get("flags"))


def _rule(subject: str, case: Case, outcome: Outcome) -> str:
    """For a row that does not say what it is aimed at."""
    row = case.row
    if subject == "code pages":
        return f"{row['op']} {row['codepage']}"
    if subject == "mappings":
        return f"{'StrConv' if row.get('codepage') else 'map'} {row['flags']:#x}"
    if subject not in ("keys", "comparison") or isinstance(outcome.ours, Refusal):
        return str(row["op"])
    texts = row["sorted"] if "order" in row["op"] else [row.get(name) for name in ("text", "a", "b")]
    trace = case.checker.collator(row).trace
    rules = [step.rule for text in texts if isinstance(text, str) for step in trace(text).steps]
    return str(max(rules, key=lambda rule: _RULE_RANKS.get(rule, -1), default=Rule.NO_WEIGHT.value))
