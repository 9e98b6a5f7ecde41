"""Writing ICU's rules (UTS #35, part 5, section 3).

The rules first rank the atoms, each under the name of a character that is just that atom, or else of a
private-use one. Then they spell every other character and sequence with those names.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import count, groupby, pairwise
from typing import NamedTuple

from nlscore.protocol import BaseCollator
from nlscore.sides import collator_for
from nlscore.tailoring.atoms import Atom, Atoms, Kind, Weigher
from nlscore.tailoring.coverage import HANGUL, SYLLABLES, UNTAILORABLE, Coverage, nfc, nfd

_NOTHING = "[last tertiary ignorable]"
_STARTS = {
    Kind.TIE: "[last secondary ignorable]",
    Kind.ACCENT: "[last primary ignorable]",
    Kind.LETTER: "[last regular]",
}
_SYNTAX = re.compile(r"[!-/:-@\[-`{-~]")
_BLANKS = re.compile(r"[\x00- \x7f\x85\u200e\u200f\u2028\u2029]+")
# A range names a line break by its neighbours, so that no tool that converts line ends can harm the rules.
_LINE_BREAKS = {"\n": "'\t'-'\v'", "\r": "'\f'-'\x0e'"}
_VOWEL_JAMO = range(0x1161, 0x1176)
_TRAILING_JAMO = range(0x11A8, 0x11C3)
_LAST_PRIVATE_USE = 0x10FFFD
_END_OF_ROOT_CONTRACTIONS = "\u2000"


class Tailoring(NamedTuple):
    coverage: Coverage
    rules: str
    overruled: frozenset[str]
    """The texts that ICU must weigh as a canonical equivalent, which the collator weighs otherwise."""


def tailor(side: BaseCollator | str, values: Iterable[str | None] | None = None) -> Tailoring:
    coverage = Coverage(Weigher(collator_for(side)), values)
    wanted, overruled = _one_of_each_equivalent(coverage)
    return Tailoring(coverage, "\n".join(_Writer(coverage, wanted).lines()) + "\n", overruled)


def _one_of_each_equivalent(coverage: Coverage) -> tuple[dict[str, Atoms], frozenset[str]]:
    """The atoms for each decomposed text. Of canonical equivalents, the usual spelling decides them."""
    weighed, stored = coverage.characters | coverage.sequences, coverage.weigher.stored
    wanted: dict[str, Atoms] = {}
    overruled = set()
    for text in sorted(weighed, key=lambda text: (stored(text) != text, nfc(text) != text, len(text))):
        is_free = not UNTAILORABLE.search(text) and not HANGUL.search(text)
        if is_free and wanted.setdefault(nfd(text), weighed[text]) != weighed[text]:
            overruled.add(text)
    return wanted, frozenset(overruled)


def _quoted(text: str) -> str:
    """Blanks go between quotes, where an editor that trims lines leaves them alone."""
    return _BLANKS.sub(r"'\g<0>'", _SYNTAX.sub(r"\\\g<0>", text))


class _Writer:
    def __init__(self, coverage: Coverage, wanted: dict[str, Atoms]) -> None:
        self._coverage, self._wanted = coverage, wanted
        self._settings = coverage.weigher.settings
        self._spare = (c for n in count() if (c := chr(_LAST_PRIVATE_USE - n)) not in coverage.characters)
        self._gap = next(self._spare)
        self._joined = {pair for text in wanted for pair in pairwise(text)}
        self._syllables = self._syllable_names()
        self._names = self._name_atoms()
        self._has_case = len({atom.case for atom in self._names if atom.case}) > 1

    def _syllable_names(self) -> dict[Atom, str]:
        weigher = self._coverage.weigher
        if not any(ord(c) in SYLLABLES for c in self._coverage.characters):
            return {}
        # A Hanja weighs as a syllable with an accent, even one that the code page lacks.
        held = (c for c in map(chr, SYLLABLES) if weigher.settings or weigher.stored(c) == c)
        return {atoms[0]: c for c in held if len(atoms := weigher.atoms(c, convert=False)) == 1}

    def _name_atoms(self) -> dict[Atom, str]:
        names = dict(self._syllables)
        # ICU takes an atom's case from its name. `Aa` is of mixed case, and so falls between `aa` and `AA`.
        for text in sorted(self._wanted, key=lambda text: text in (text.lower(), text.upper())):
            atoms = self._wanted[text]
            # ICU would reorder or join a name that starts with a mark.
            if len(atoms) == 1 and text >= " " and not unicodedata.combining(text[0]):
                names.setdefault(atoms[0], text)
        unnamed = {atom for atoms in self._wanted.values() for atom in atoms} - names.keys()
        return names | dict(zip(sorted(unnamed), self._spare, strict=False))

    def lines(self) -> Iterator[str]:
        yield from self._options()
        yield f"&{_NOTHING}={self._gap}"
        for kind, start in _STARTS.items():
            if atoms := sorted(atom for atom in self._names if atom.kind is kind):
                yield f"&{start}"
                yield from self._letters(atoms) if kind is Kind.LETTER else self._ranks(atoms, "<" * kind)
        yield from self._spellings()

    def _options(self) -> Iterator[str]:
        yield "[normalization on]"
        if self._settings and self._settings.order.reverse_diacritics:
            yield "[backwards 2]"
        if self._has_case:
            # A level of its own lets case decide before the hyphens do.
            yield "[caseLevel on]"
        # The root order has contractions of its own, such as Thai's swapped vowels.
        codes = sorted({ord(text[0]) for text in self._wanted if text < _END_OF_ROOT_CONTRACTIONS})
        runs = ([code for _, code in run] for _, run in groupby(enumerate(codes), lambda at: at[1] - at[0]))
        ranges = ("-".join(f"\\u{code:04X}" for code in sorted({run[0], run[-1]})) for run in runs)
        yield f"[suppressContractions [{''.join(ranges)}]]"

    def _ranks(self, atoms: Iterable[Atom], relation: str) -> Iterator[str]:
        return (relation + _quoted(nfc(self._names[atom])) for atom in atoms)

    def _letters(self, atoms: list[Atom]) -> Iterator[str]:
        leading_jamo = set()
        for _, variants in groupby(atoms, lambda atom: atom.weight):
            first, *others = variants
            if first not in self._syllables:
                yield "".join([*self._ranks([first], "<"), *self._ranks(others, "<<<")])
            elif (jamo := nfd(self._syllables[first])[0]) not in leading_jamo:
                leading_jamo.add(jamo)
                yield f"<{jamo}"
        if self._syllables:
            # A final consonant outweighs all that can follow an open syllable.
            yield "".join(f"<{chr(code)}" for code in (*_VOWEL_JAMO, *_TRAILING_JAMO))
            for _, variants in groupby(atoms, lambda atom: atom.weight):
                first, *others = variants
                if first in self._syllables and others:
                    yield "".join([f"&{self._syllables[first]}", *self._ranks(others, "<<<")])

    def _spellings(self) -> Iterator[str]:
        for character, neighbours in _LINE_BREAKS.items():
            yield f"&{self._spelt(self._wanted[character])}=*{neighbours}"
        ruled: dict[str, Atoms] = {name: (atom,) for atom, name in self._names.items()}
        spellings: dict[tuple[int, Atoms], list[str]] = {}
        for text in sorted(sorted(self._wanted.keys() - ruled.keys() - _LINE_BREAKS.keys()), key=len):
            if not _follows(text, atoms := self._wanted[text], ruled):
                ruled[text] = atoms
                spellings.setdefault((len(text), atoms), []).append(_quoted(nfc(text)))
        # Short texts come first, since ICU drops a rule that changes nothing at the time when it is read.
        for (_, atoms), texts in sorted(spellings.items()):
            if self._has_case and atoms:
                # ICU takes the case of `x` in `&a=x` from its root order, but leaves that of an extension.
                yield f"&{_NOTHING}" + "".join(f"={text}/{self._spelt(atoms)}" for text in texts)
            else:
                yield "=".join([f"&{self._spelt(atoms)}", *texts])

    def _spelt(self, atoms: Atoms) -> str:
        spelt = ""
        for name in map(self._names.__getitem__, atoms):
            # The weightless gap keeps two names from being read as a contraction.
            spelt += self._gap * ((spelt[-1:], name[0]) in self._joined) + name
        return _quoted(nfc(spelt)) or _NOTHING


def _follows(text: str, atoms: Atoms, ruled: dict[str, Atoms]) -> bool:
    """Whether ICU, by the longest match among the rules so far, already gives a decomposed text its atoms."""
    if sum(map(bool, map(unicodedata.combining, text))) > 1:
        return False  # a match may then skip a mark
    found: Atoms = ()
    while text:
        end = next((end for end in range(len(text), 0, -1) if text[:end] in ruled), 0)
        if not end:
            return False
        found, text = found + ruled[text[:end]], text[end:]
    return found == atoms
