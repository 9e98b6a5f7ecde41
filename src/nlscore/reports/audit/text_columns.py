"""What happens to the values of one text column."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, compress, count, islice

from nlscore.reports.audit.contents import Contents, Texts
from nlscore.reports.audit.findings import ALTERED, COLUMN, INCONSISTENT, UNSTORABLE, AuditFinding
from nlscore.reports.audit.moves import DESTINATION, SOURCE
from nlscore.reports.audit.reporting import Pair, Subject
from nlscore.reports.diff.findings import RELATIONS
from nlscore.reports.diff.orders import order_changes
from nlscore.reports.provenance import counted


def check_column(
    contents: Contents, name: str, is_compared: bool, most: int | None
) -> Iterator[AuditFinding]:
    """`is_compared` is false for a type that the source can neither sort nor group."""
    texts = contents.texts[name]
    subject = Subject(COLUMN, name, contents, (name,), (contents, (name,)), [texts.move], most)
    stored = texts.move.stored
    for change, flags in (
        (UNSTORABLE, texts.refused),
        (INCONSISTENT, texts.holding(lambda character: stored(SOURCE, character) != character)),
        (ALTERED, texts.holding(lambda character: stored(DESTINATION, character) != character)),
    ):
        if flags:
            marks = texts.marks(flags)
            yield subject.finding(change, marks.count(1), map(Pair, compress(count(), marks)))
    if is_compared:
        yield from _changes(subject, texts)


def _changes(subject: Subject, texts: Texts) -> Iterator[AuditFinding]:
    before, after = texts.rankings
    blank, refused = len(texts.values), texts.refused
    for change, pairs in order_changes(before, after, blank):
        kept = (
            (pair for pair in pairs if not (refused[pair[0]] or refused[pair[1]])) if refused else iter(pairs)
        )
        others, flags = dict(islice(kept, subject.most)), bytearray(blank + 1)
        for code, _ in chain(others.items(), kept):
            flags[code] = True
        if values := flags.count(1):
            marks = texts.marks(flags)
            rows = compress(count(), marks) if subject.most is None else None
            examples = _examples(texts, others, (before.ranks, after.ranks), rows)
            yield subject.finding(change.value, marks.count(1), examples, counted(values, "value"))


def _examples(
    texts: Texts, others: dict[int, int], ranks: Sequence[Sequence[int]], rows: Iterable[int] | None
) -> Iterator[Pair]:
    """These rows, or else the first of each value in `others`."""
    first_rows = _FirstRows(texts.codes)
    for row in rows or map(first_rows.of, others):
        code = texts.codes[row]
        if (other := others[code]) == len(texts.values):
            yield Pair(row)
        else:
            before, after = (RELATIONS[(of[code] > of[other]) - (of[code] < of[other])] for of in ranks)
            yield Pair(row, first_rows.of(other), before, after)


class _FirstRows:
    """Searches for a few codes, and makes a table once that would be quicker."""

    _SEARCHES = 64

    def __init__(self, codes: "array[int]") -> None:
        self._codes, self._bytes = codes, codes.tobytes()
        self._known: dict[int, int] = {}

    def of(self, code: int) -> int:
        if code not in self._known:
            if len(self._known) < self._SEARCHES:
                self._known[code] = self._search(code)
            else:
                self._known = dict(zip(reversed(self._codes), reversed(range(len(self._codes))), strict=True))
        return self._known[code]

    def _search(self, code: int) -> int:
        # Codes are given out in order, so none occurs before the row of its own number.
        size = self._codes.itemsize
        wanted, at = array("i", [code]).tobytes(), code * size - 1
        while (at := self._bytes.index(wanted, at + 1)) % size:
            pass
        return at // size
