"""Which of a collator's doubts some values meet."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice

from nlscore._support.engine import has_kernel
from nlscore._support.utf16 import to_units
from nlscore.collation.doubts.concerns import Concern, Concerns, cleared
from nlscore.collation.doubts.wording import Sighting, on_characters, on_every_value, refusal
from nlscore.limits import checked
from nlscore.protocol import BaseCollator

Place = Callable[[int], str]
"""Given a value's index, where it stands, such as `line 4 of names.txt`."""

_USE_KERNEL = has_kernel("collation")
_BATCH = 1 << 15
_NAMED_IN_A_WARNING = 4
_NAMED_ON_REQUEST = 12


class Watch:
    """Looks at values, batch by batch, and then says what may be wrong for them.

    A sentence names the first `most` characters. Each is looked for only until it is found, so text
    that is full of them costs no more than text that has none.
    """

    def __init__(
        self, collator: BaseCollator, label: str | None = None, most: int = _NAMED_IN_A_WARNING
    ) -> None:
        self._label, self._most = label or collator.label, most
        # A `Collator` shows its doubts unit by unit. Any other kind is asked, and gives no places.
        concerns: Concerns | None = getattr(collator, "_concerns", None)
        self._concerns = concerns or Concerns(())
        self._asked = collator if concerns is None else None
        self._refuses: bool = getattr(collator, "_refuses", False)
        self._sought = bytearray(self._concerns.marks if self._concerns else b"")
        self._by_remedy: dict[str, list[Sighting]] = {}
        self._sentences: dict[str, None] = {}

    @property
    def is_looking(self) -> bool:
        """Whether further values could add anything."""
        asked = self._asked
        can_doubt = asked is not None and (asked.caveats or type(asked).doubts is not BaseCollator.doubts)
        return bool(self._sought or can_doubt)

    def see(self, values: Sequence[str | None], place: Place | None = None) -> None:
        """Under `exact="values"` this raises at the first doubtful value, and names its place."""
        if self._asked is not None:
            self._sentences.update(dict.fromkeys(self._asked.doubts(values)))
        for index in self._suspects(values) if self._sought else ():
            text = _text(values[index])
            for character, concern in self._concerns.met_in(text, self._sought):
                sighting = Sighting(character, place(index) if place else "", self._concerns.whole or concern)
                if self._refuses:
                    raise refusal(self._label, text, sighting)
                self._note(sighting)
                if not self._sought:
                    return

    def sentences(self) -> list[str]:
        on_units = (on_characters(self._label, each, self._most) for each in self._by_remedy.values())
        return [*self._sentences, *on_units]

    def _suspects(self, values: Sequence[str | None]) -> Iterator[int]:
        """The index of each value that may hold a sought character, or is not text."""
        if _USE_KERNEL:
            from nlscore.collation._kernel import first_marked

            texts, index = values if isinstance(values, list | tuple) else list(values), -1
            while (index := first_marked(self._sought, texts, index + 1)) < len(texts):
                yield index
        else:
            search = self._concerns.suspects.search
            for index, value in enumerate(values):
                if search(value) if isinstance(value, str) else value is not None:
                    yield index

    def _note(self, sighting: Sighting) -> None:
        concern = sighting.concern
        if concern.marks is None:
            self._sentences[on_every_value(self._label, concern)] = None
            self._sought.clear()
            return
        sightings = self._by_remedy.setdefault(concern.remedy, [])
        sightings.append(sighting)
        for unit in to_units(sighting.character):
            self._sought[ord(unit)] = 0
        if len(sightings) > self._most:
            self._give_up(each for each in self._concerns.each if each.remedy == concern.remedy)

    def _give_up(self, concerns: Iterable[Concern]) -> None:
        for concern in concerns:
            self._sought[:] = cleared(self._sought, concern.marks or b"")
        if not self._sought.strip(b"\0"):
            self._sought.clear()


def _text(value: object) -> str:
    return checked(os.fspath(value) if isinstance(value, os.PathLike) else value)  # type: ignore[arg-type]


def doubts_on_lines(
    collator: BaseCollator, values: Sequence[str | None], lines: Sequence[int] | None
) -> list[str]:
    """What a command warns of. Under `exact="values"`, the first doubtful value raises."""
    watch = Watch(collator)
    watch.see(values, (lambda index: f"line {lines[index]}") if lines else None)
    return watch.sentences()


def doubts_of(collator: BaseCollator, values: Iterable[str | None]) -> list[str]:
    """`Collator.doubts`, which tells and never refuses."""
    watch = Watch(collator, most=_NAMED_ON_REQUEST)
    watch._refuses = False
    if isinstance(values, list | tuple):
        watch.see(values)
    else:
        remaining = iter([values] if isinstance(values, str | os.PathLike) else values)
        while batch := list(islice(remaining, _BATCH)):
            watch.see(batch)
    return watch.sentences()
