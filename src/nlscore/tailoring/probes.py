"""Made-up texts on which a difference between a collator and its rules would show."""

import random
from collections import defaultdict
from collections.abc import Iterator

from nlscore.tailoring.atoms import Atom, Kind
from nlscore.tailoring.coverage import Coverage, nfd

_FAMILIES = 700
_TEXTS_IN_A_FAMILY = 8
# Each known limit of ICU has a pair here, so that its example is a legible one.
KNOWN = (
    *("", "a", "a ", "a\t", "a\0", "a\ufffd", "a\u3000", "a \xad", "a\xad", "a -", "a-", "a--", "aa", "ab"),
    *("coop", "c-oop", "co-op", "Coop", "a-b", "aB", "2", "10", "02", "a/b", "a b", "a.b", "a\\b"),
)


def probes(coverage: Coverage) -> set[str]:
    """Every covered character and sequence, its other spellings, and families of texts that nearly tie."""
    covered = coverage.characters.keys()
    pieces = [*covered, *coverage.sequences]
    texts = {*KNOWN, *pieces, *map(nfd, pieces), *_families(coverage)}
    texts.update("a" + mark for mark in coverage.marks | coverage.repeat_marks)
    return {text for text in texts if covered >= set(text)}


def _families(coverage: Coverage) -> Iterator[str]:
    """The texts of a family have the same letters, and differ in accents, case, hyphens and the like."""
    weighed = coverage.characters | coverage.sequences
    spellings: dict[tuple[bytes, ...], list[str]] = defaultdict(list)
    for text, atoms in weighed.items():
        spellings[_letters(atoms)].append(text)
    unlettered = spellings[()]
    fillers = [["-"], ["-", "'", " "], unlettered or [""], sorted(coverage.repeat_marks) or [""]]
    # Half of the families come from the characters that the user is likely to have.
    likely = {*coverage.page_characters, *coverage.given} or set(weighed)
    pools = [list(weighed), [text for text in weighed if likely.issuperset(text)]]
    pools += [
        [text for text in pool if len(spellings[_letters(weighed[text])]) > 1] or pool for pool in pools
    ]
    chance = random.Random(0)

    def respelt(piece: str, usual: bool) -> str:
        if chance.random() < 0.2 and len(letters := _letters(weighed[piece])) > 1:
            return "".join(chance.choice(spellings.get((letter,)) or [""]) for letter in letters)
        parts = piece if chance.random() < 0.5 else [piece]
        chosen = ((part, chance.choice(spellings[_letters(weighed[part])])) for part in parts)
        return "".join(old if usual and not likely.issuperset(new) else new for old, new in chosen)

    for number in range(_FAMILIES):
        pieces = chance.choices(pools[number % len(pools)], k=chance.randint(1, 3))
        filler = chance.choice(fillers)
        for _ in range(_TEXTS_IN_A_FAMILY):
            parts = [respelt(piece, usual=bool(number % 2)) for piece in pieces]
            for _ in range(chance.randrange(3)):
                parts.insert(chance.randint(0, len(parts)), chance.choice(filler))
            yield "".join(parts)


def _letters(atoms: tuple[Atom, ...]) -> tuple[bytes, ...]:
    return tuple(atom.weight for atom in atoms if atom.kind is Kind.LETTER)
