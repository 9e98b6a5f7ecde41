"""Searching (UTS #10, section 11): finding the needle's weights among the text's, on whole characters."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

from nlscore._support.matching import occurrences
from nlscore.protocol import Match
from nlscore.uca.data.characters import bundled_characters
from nlscore.uca.spans import AFTER_VARIABLE, IGNORABLE, Span
from nlscore.uca.weighting import Weights

Extent: TypeAlias = Literal["minimal", "medial", "maximal"]

Found: TypeAlias = range
"""The offsets of a match among the weights of a text."""

Finder: TypeAlias = Callable[[Sequence[Weights], Sequence[Weights]], Iterable[Found]]


class Cluster(NamedTuple):
    """`text[start:end]`, which a match takes whole or not at all (DS1a)."""

    start: int
    end: int
    weights: Sequence[Weights]
    may_start: bool = True


class Weighed:
    """A text as one sequence of weights, and the offsets in it at which a match can start and end."""

    def __init__(self, text: str, clusters: Iterable[Cluster]) -> None:
        self.text = text
        self.weights: list[Weights] = []
        self.starts: dict[int, int] = {}
        self.ends: dict[int, int] = {}
        self.ignorable: dict[int, list[Match]] = {}
        """The clusters without weights that lie at each offset."""
        for start, end, weights, may_start in clusters:
            offset = len(self.weights)
            if not weights:
                self.ignorable.setdefault(offset, []).append(Match(start, end))
                continue
            self.weights += weights
            self.ends[len(self.weights)] = end
            if may_start:
                self.starts[offset] = start

    def minimal(self, found: Found) -> Match:
        """DS4."""
        return Match(self.starts[found.start], self.ends[found.stop])


def places(sequence: Sequence[Hashable], pattern: Sequence[Hashable]) -> Iterator[Found]:
    return (range(start, start + len(pattern)) for start in occurrences(sequence, pattern))


class Search:
    """The matches of one needle in one text. A needle without weights matches the empty text at each end."""

    def __init__(
        self,
        text: Weighed,
        needle: Weighed,
        finder: Finder = places,
        confirm: Callable[[Match], bool] = lambda match: True,
    ) -> None:
        self._text = text
        self._needle = needle
        self._confirm = confirm
        candidates = finder(text.weights, needle.weights) if needle.weights else ()
        self._found = [
            found for found in candidates if found.start in text.starts and found.stop in text.ends
        ]

    def first(self, extent: Extent = "minimal") -> Match | None:
        """DS6."""
        return self._match(self._found, extent) if self._needle.weights else Match(0, 0)

    def last(self, extent: Extent = "minimal") -> Match | None:
        """DS7."""
        end = len(self._text.text)
        return self._match(reversed(self._found), extent) if self._needle.weights else Match(end, end)

    def at_start(self) -> bool:
        found = (found for found in self._found if found.start == 0)
        return not self._needle.weights or self._match(found, "minimal") is not None

    def at_end(self) -> bool:
        found = (found for found in self._found if found.stop == len(self._text.weights))
        return not self._needle.weights or self._match(found, "minimal") is not None

    def _match(self, candidates: Iterable[Found], extent: Extent) -> Match | None:
        for found in candidates:
            match = self._text.minimal(found)
            if self._confirm(match):
                return match if extent == "minimal" else self._widened(found, match, extent)
        return None

    def _widened(self, found: Found, minimal: Match, extent: Extent) -> Match:
        """DS4b takes in all ignorable neighbours, and DS4a those that the needle has too."""
        before = self._text.ignorable.get(found.start, [])[::-1]
        after = self._text.ignorable.get(found.stop, [])
        if extent == "medial":
            before = self._shared(before, self._needle.ignorable.get(0, [])[::-1])
            after = self._shared(after, self._needle.ignorable.get(len(self._needle.weights), []))
        return Match(before[-1].start if before else minimal.start, after[-1].end if after else minimal.end)

    def _shared(self, in_text: list[Match], in_needle: list[Match]) -> list[Match]:
        nfd = bundled_characters().nfd
        shared = []
        for ours, theirs in zip(in_text, in_needle, strict=False):
            if nfd(self._text.text[slice(*ours)]) != nfd(self._needle.text[slice(*theirs)]):
                break
            shared.append(ours)
        return shared


def weighed(text: str, spans: Iterable[Span], is_boundary: Callable[[int], bool], identical: bool) -> Weighed:
    return Weighed(text, (_cluster(text, group, identical) for group in _grouped(spans, is_boundary)))


def _grouped(spans: Iterable[Span], is_boundary: Callable[[int], bool]) -> Iterator[list[Span]]:
    """Join each span to the one before it, unless a whole character starts there."""
    group: list[Span] = []
    for span in spans:
        if group and is_boundary(span.start):
            yield group
            group = []
        group.append(span)
    if group:
        yield group


def _cluster(text: str, group: list[Span], identical: bool) -> Cluster:
    start, end = group[0].start, group[-1].end
    if identical:
        return Cluster(start, end, [(ord(part),) for part in bundled_characters().nfd(text[start:end])])
    if len(group) == 1:
        return Cluster(start, end, group[0].weights, group[0].rule != AFTER_VARIABLE)
    # Cut off from the variable before it, an accent would count again.
    leading = next((span.rule for span in group if span.rule != IGNORABLE), None)
    return Cluster(start, end, [row for span in group for row in span.weights], leading != AFTER_VARIABLE)
